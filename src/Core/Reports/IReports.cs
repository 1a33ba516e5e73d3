namespace LiveInsight.Core;

/// <summary>One report for one reader, in each form that it is sent in.</summary>
/// <param name="Spreadsheet">An xlsx workbook with every row.</param>
internal sealed record WrittenReport(
    string Subject, string Text, string Html, string Json, string FileName, byte[] Spreadsheet);

/// <summary>The scheduled reports. <c>daily</c> and <c>weekly</c> can be written without being scheduled.</summary>
internal interface IReports
{
    /// <param name="recipient">Limits it to their stores. Null is for all stores.</param>
    Task<WrittenReport> WriteAsync(string name, string? recipient, CancellationToken cancel);

    /// <summary>Sends it now, apart from its schedule. Gives each recipient with why it failed, or null.</summary>
    /// <param name="recipient">Null is each of them.</param>
    Task<IReadOnlyList<(string Recipient, string? Failure)>> SendAsync(
        string name, string? recipient, CancellationToken cancel);
}

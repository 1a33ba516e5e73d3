namespace LiveInsight.Core;

internal interface ISpreadsheets
{
    const string MediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    /// <summary>An xlsx workbook. Text stays text, and never becomes a formula.</summary>
    Task<byte[]> WriteAsync(IReadOnlyList<Sheet> sheets, CancellationToken cancel);
}

internal sealed record Sheet(string Name, ResultTable Table);

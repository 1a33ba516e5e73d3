namespace LiveInsight.Reports;

/// <summary>One report for one reader, in each form that it is sent in.</summary>
/// <param name="Spreadsheet">An xlsx workbook with every row.</param>
internal sealed record WrittenReport(
    string Subject, string Text, string Html, string Json, string FileName, byte[] Spreadsheet);

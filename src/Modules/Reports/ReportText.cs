using System.Text.Json;

namespace LiveInsight.Reports;

/// <summary>A report for a terminal, a mail program that shows no HTML, or a webhook.</summary>
internal static class ReportText
{
    public static string Of(Report report)
    {
        static string FigureLine(Figure figure) =>
            $"{figure.Label}: {figure.Value}{(figure.Change is null ? "" : $" ({Spelling.Change(figure.Change)})")}";

        IEnumerable<string>[] paragraphs =
        [
            [report.Title, report.Period],
            report.Notes,
            report.Figures.Select(FigureLine),
            report.Why is null ? [] : [report.Why],
            .. report.Listings.Select(LinesOf),
        ];
        var texts = paragraphs.Select(lines => string.Join('\n', lines.Select(Spelling.OneLine)));
        return string.Join("\n\n", texts.Where(text => text.Length > 0));
    }

    /// <summary>
    /// Chat services show <c>text</c>, and take what stands in angle brackets for a mention or a link.
    /// </summary>
    public static string Json(Report report, string name, string fileName, byte[] spreadsheet) =>
        JsonSerializer.Serialize(
        new
        {
            Type = "report",
            Report = name,
            report.Subject,
            report.Period,
            report.Why,
            report.Notes,
            Text = Of(report).Replace('<', '‹').Replace('>', '›'),
            Mrkdwn = false,
            Tables = report.Sheets.ToDictionary(sheet => sheet.Name.ToLowerInvariant(), sheet => sheet.Table),
            Spreadsheet = new { Name = fileName, Base64 = spreadsheet },
        },
        ResultFormats.Json);

    private static IEnumerable<string> LinesOf(Listing listing)
    {
        List<string[]> rows = [[.. listing.Headings.Select(heading => heading.Title)], .. listing.Rows];
        var widths = listing.Headings.Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        string Padded(string cell, int column) =>
            listing.Headings[column].IsNumber ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);

        string[] more = listing.More > 0
            ? [FormattableString.Invariant($"And {listing.More:N0} more in the spreadsheet.")]
            : [];
        return [listing.Title, .. rows.Select(row => string.Join("  ", row.Select(Padded)).TrimEnd()), .. more];
    }
}

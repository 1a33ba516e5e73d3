using System.Net;

namespace LiveInsight.Reports;

/// <summary>
/// One narrow column of tables with their styles in the markup, which is what mail programs agree on.
/// </summary>
internal static class ReportHtml
{
    private const string Muted = "color:#5a6478";
    private const string Rule = "border-top:1px solid #e2e5ec";
    private const string Font = "font:15px/1.45 -apple-system,'Segoe UI',Roboto,Arial,sans-serif";
    private const string Box = "padding:20px;border-radius:12px;background:#ffffff;overflow-wrap:break-word";
    private const string Amber = "padding:8px 12px;border-radius:8px;background:#fdf3e1;color:#7a4700";
    private const string Table =
        """width="100%" cellspacing="0" cellpadding="0" style="border-collapse:collapse;font-size:14px" """;

    public static string Of(Report report) => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Text(report.Subject)}</title>
        </head>
        <body style="margin:0;padding:12px;background:#f4f5f8;color:#171c28;{Font}">
        <div role="main" style="max-width:560px;margin:0 auto;{Box}">
        <h1 style="margin:0;font-size:19px">{Text(report.Title)}</h1>
        <p style="margin:2px 0 16px;font-size:13px;{Muted}">{Text(report.Period)}</p>
        {string.Concat(report.Notes.Select(Note))}
        {string.Concat(report.Figures.Take(1).Select(Headline))}
        {(report.Why is null ? "" : $"""<p style="margin:8px 0 16px">{Text(report.Why)}</p>""")}
        <table role="presentation" {Table}>{string.Concat(report.Figures.Skip(1).Select(FigureRow))}</table>
        {string.Concat(report.Listings.Select(ListingOf))}
        <p style="margin:24px 0 0;font-size:12px;{Muted}">From LiveInsight. Its spreadsheet has every row.</p>
        </div>
        </body>
        </html>
        """;

    private static string Text(string text) => WebUtility.HtmlEncode(Spelling.OneLine(text));

    private static string Note(string note) =>
        $"""<p style="margin:0 0 12px;{Amber};font-size:13px">{Text(note)}</p>""";

    private static string Headline(Figure figure) => $"""
        <p style="margin:0;font-size:13px;{Muted}">{Text(figure.Label)}</p>
        <p style="margin:0 0 8px"><strong style="font-size:30px;line-height:1.2">{Text(figure.Value)}</strong>
        <strong style="white-space:nowrap">{ChangeOf(figure)}</strong></p>
        """;

    private static string ChangeOf(Figure figure) => figure.Change is null ? "" : Toned(Spelling.Change(figure.Change));

    private static string FigureRow(Figure figure) =>
        $"<tr>{Cell(Text(figure.Label), isNumber: false)}"
        + Cell($"<strong>{Text(figure.Value)}</strong>", isNumber: true)
        + $"{Cell(ChangeOf(figure), isNumber: true)}</tr>\n";

    private static string ListingOf(Listing listing)
    {
        var headings = listing.Headings.Select(heading =>
            $"""<th scope="col" align="{(heading.IsNumber ? "right" : "left")}" """
            + $"""style="padding:4px 0 4px {(heading.IsNumber ? "10px" : "0")};font-size:12px;{Muted}">"""
            + $"{Text(heading.Title)}</th>");
        var rows = listing.Rows.Select(row => string.Concat(
            row.Zip(listing.Headings, (cell, heading) =>
                Cell(heading.IsNumber ? Toned(cell) : Text(cell), heading.IsNumber))));
        var more = FormattableString.Invariant(
            $"""<p style="margin:6px 0 0;font-size:13px;{Muted}">{listing.More:N0} more in the spreadsheet.</p>""");
        return $"""
            <h2 style="margin:24px 0 4px;font-size:16px">{Text(listing.Title)}</h2>
            <table {Table}>
            <tr>{string.Concat(headings)}</tr>
            {string.Concat(rows.Select(row => $"<tr>{row}</tr>\n"))}</table>
            {(listing.More > 0 ? more : "")}
            """;
    }

    private static string Cell(string html, bool isNumber) => isNumber
        ? $"""<td align="right" style="padding:7px 0 7px 10px;white-space:nowrap;{Rule}">{html}</td>"""
        : $"""<td style="padding:7px 0;overflow-wrap:anywhere;{Rule}">{html}</td>""";

    private static string Toned(string number) => number switch
    {
        [Spelling.Up, ..] => $"""<span style="color:#0b7347">{Text(number)}</span>""",
        [Spelling.Down, ..] => $"""<span style="color:#bd2637">{Text(number)}</span>""",
        _ => Text(number),
    };
}

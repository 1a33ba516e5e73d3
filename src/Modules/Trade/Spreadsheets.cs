using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace LiveInsight.Trade;

internal sealed class Spreadsheets : ISpreadsheets
{
    // Excel's own limits.
    private const int MostRows = 1_048_575, LongestSheetName = 31, LongestText = 32_767;

    private const int RowsMeasured = 200, WidestColumn = 60;

    private static readonly string[] FractionEndings =
        ["_change", "_rate", "margin", "coverage", "share", "conversion", "against_target"];

    public async Task<byte[]> WriteAsync(IReadOnlyList<Sheet> sheets, CancellationToken cancel)
    {
        var file = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(file, cancellationToken: cancel))
        {
            var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
            foreach (var (name, table) in sheets)
            {
                if (table.Rows.Count > MostRows)
                {
                    throw new UsageException(
                        $"A worksheet holds {MostRows} rows, and this answer has {table.Rows.Count}. Take it as CSV.");
                }

                await WriteSheetAsync(book, Unique(name, names), table, cancel);
            }

            await book.FinishAsync(cancel);
        }

        return file.ToArray();
    }

    private static async Task WriteSheetAsync(
        Spreadsheet book, string name, ResultTable table, CancellationToken cancel)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        var styles = new StyleId[table.Columns.Count];
        foreach (var (index, column) in table.Columns.Index())
        {
            var cells = table.Rows.Take(RowsMeasured).Select(row => row[index]).ToList();
            var longest = cells.Select(cell => ResultFormats.Text(cell).Length).Append(column.Length).Max();
            options.Column(index + 1).Width = Math.Min(WidestColumn, longest + 4);
            styles[index] = book.AddStyle(new Style { Format = NumberFormat.Custom(FormatOf(column, cells)) });
        }

        await book.StartWorksheetAsync(name, options, cancel);
        await book.AddHeaderRowAsync(
            table.Columns.ToArray(), book.AddStyle(new Style { Font = { Bold = true } }), cancel);
        foreach (var row in table.Rows)
        {
            await book.AddRowAsync(row.Select((cell, index) => CellOf(cell, styles[index])).ToArray(), cancel);
        }
    }

    private static string FormatOf(string column, List<object?> cells)
    {
        if (cells.OfType<DateTimeOffset>().ToList() is { Count: > 0 } times)
        {
            return times.TrueForAll(time => time.TimeOfDay == TimeSpan.Zero) ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm";
        }

        var measure = column.Replace("_before", "", StringComparison.Ordinal);
        return Array.Exists(FractionEndings, ending => measure.EndsWith(ending, StringComparison.Ordinal)) ? "0.0%"
            : cells.Exists(cell => cell is double || (cell is decimal number && number % 1 != 0)) ? "#,##0.00"
            : "#,##0";
    }

    /// <summary>A time is written as the store's own clock showed it: a worksheet has no offsets.</summary>
    private static StyledCell CellOf(object? cell, StyleId style) => cell switch
    {
        decimal number => new(number, style),
        long number => new(number, style),
        int number => new(number, style),
        double number when double.IsFinite(number) => new(number, style),
        bool flag => new(flag, null),
        DateTimeOffset time => new(time.DateTime, style),
        string text => new(text.Length > LongestText ? text[..LongestText] : text, null),
        _ => new((string?)null, null),
    };

    private static string Unique(string wanted, HashSet<string> taken)
    {
        var letters = wanted.Select(letter => char.IsControl(letter) || @"/\?*[]:'".Contains(letter) ? ' ' : letter);
        var plain = string.Concat(letters.Take(LongestSheetName - 4)).Trim() is { Length: > 0 } text ? text : "Sheet";
        var name = plain;
        for (var number = 2; !taken.Add(name); number++)
        {
            name = FormattableString.Invariant($"{plain} {number}");
        }

        return name;
    }
}

using System.Globalization;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Core;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>Prints results in the format asked for.</summary>
internal static class Output
{
    public static void Write(ResultTable table, OutputFormat format, TextWriter output)
    {
        switch (format)
        {
            case OutputFormat.Csv:
                ResultFormats.WriteCsv(table, output);
                break;
            case OutputFormat.Json:
                output.Write('[');
                for (var row = 0; row < table.Rows.Count; row++)
                {
                    output.Write(row == 0 ? "\n" : ",\n");
                    output.Write(JsonObject(table.Columns, table.Rows[row]));
                }

                output.Write(table.Rows.Count == 0 ? "]\n" : "\n]\n");
                break;
            default:
                WriteAligned(table, output);
                break;
        }
    }

    public static void WriteOne(IReadOnlyList<string> columns, object?[] row, OutputFormat format, TextWriter output)
    {
        if (format == OutputFormat.Json)
        {
            output.Write(JsonObject(columns, row) + "\n");
        }
        else
        {
            Write(new ResultTable(columns, [row]), format, output);
        }
    }

    public static string JsonObject(IReadOnlyList<string> columns, object?[] row)
    {
        var buffer = new System.Buffers.ArrayBufferWriter<byte>(512);
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = ResultFormats.Json.Encoder }))
        {
            ResultFormats.WriteObject(json, columns, row);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>A cell for the eye: thousands are grouped, and a column's numbers share their decimal places.</summary>
    public static string Display(object? cell, int places) => cell switch
    {
        null => "-",
        int or long or decimal or double => ((IFormattable)cell).ToString($"N{places}", CultureInfo.InvariantCulture),
        DateTimeOffset time =>
            time.ToString(
                time.Second == 0 ? "yyyy-MM-dd HH:mm zzz" : "yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture),
        _ => Terminal.Printable(ResultFormats.Text(cell)),
    };

    private static void WriteAligned(ResultTable table, TextWriter output)
    {
        var columns = table.Columns.Select((name, index) =>
        {
            var cells = table.Rows.Select(row => row[index]).ToList();
            var places = Places(name, cells);
            var texts = cells
                .Select(cell => name is "id" or "delivery" ? Display(cell?.ToString(), 0) : Display(cell, places))
                .Prepend(name)
                .ToList();
            return (Texts: texts, Width: texts.Max(text => text.Length), IsNumber: cells.Exists(cell =>
                cell is int or long or decimal or double));
        }).ToList();

        for (var line = 0; line <= table.Rows.Count; line++)
        {
            var cells = columns.Select(column =>
                column.IsNumber ? column.Texts[line].PadLeft(column.Width) : column.Texts[line].PadRight(column.Width));
            output.Write(string.Join("  ", cells).TrimEnd() + "\n");
        }
    }

    /// <summary>Totals keep every digit; averages, which seldom end, are cut short.</summary>
    private static int Places(string column, List<object?> cells)
    {
        var needed = cells.Select(cell => cell switch
        {
            decimal exact => exact.Scale,
            double real => real == Math.Round(real) ? 0 : 2,
            _ => 0,
        }).DefaultIfEmpty(0).Max();
        var most = column.StartsWith("avg_", StringComparison.Ordinal)
            ? 2
            : column.EndsWith("_rate", StringComparison.Ordinal) || column == "growth" ? 4 : 6;
        return needed == 0 ? 0 : Math.Clamp(needed, 2, most);
    }
}

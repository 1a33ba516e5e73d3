using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace LiveInsight.Core;

/// <summary>How results are spelled, the same on the command line, over HTTP and in exports.</summary>
internal static class ResultFormats
{
    /// <summary>snake_case names and enum values.</summary>
    public static readonly JsonSerializerOptions Json = Configure(new JsonSerializerOptions());

    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\"\r\n\t");

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));
        options.Converters.Add(new TableConverter());
        return options;
    }

    public static string Text(object? cell) => cell switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        DateTimeOffset time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFzzz", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    public static void WriteCsv(ResultTable table, TextWriter output)
    {
        output.Write(CsvLine([.. table.Columns]));
        foreach (var row in table.Rows)
        {
            output.Write(CsvLine(row));
        }
    }

    public static string CsvLine(object?[] cells) => string.Join(',', cells.Select(CsvCell)) + "\n";

    public static void WriteObject(Utf8JsonWriter json, IReadOnlyList<string> columns, object?[] row)
    {
        json.WriteStartObject();
        for (var index = 0; index < columns.Count; index++)
        {
            json.WritePropertyName(columns[index]);
            switch (row[index])
            {
                case null or double.NaN or double.PositiveInfinity
                    or double.NegativeInfinity:
                    json.WriteNullValue(); break;
                case bool flag: json.WriteBooleanValue(flag); break;
                case int number: json.WriteNumberValue(number); break;
                case long number: json.WriteNumberValue(number); break;
                case decimal number: json.WriteNumberValue(number); break;
                case double number: json.WriteNumberValue(number); break;
                case DateTimeOffset time: json.WriteStringValue(time); break;
                case var other: json.WriteStringValue(Text(other)); break;
            }
        }

        json.WriteEndObject();
    }

    private static string CsvCell(object? cell)
    {
        // A spreadsheet would run text that starts like a formula; the apostrophe keeps it text.
        var text = cell is string and ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{cell}" : Text(cell);
        return text.AsSpan().ContainsAny(NeedsQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    private sealed class TableConverter : JsonConverter<ResultTable>
    {
        public override ResultTable Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Result tables are only written.");

        public override void Write(Utf8JsonWriter writer, ResultTable value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            foreach (var row in value.Rows)
            {
                WriteObject(writer, value.Columns, row);
            }

            writer.WriteEndArray();
        }
    }
}

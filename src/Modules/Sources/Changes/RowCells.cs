using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>
/// A row by column. Each value is null, text, a decimal or a flag, so it is the same after a round through JSON.
/// </summary>
internal sealed class RowCells() : OrderedDictionary<string, object?>(StringComparer.OrdinalIgnoreCase)
{
    private const double LargestDecimal = 7e28;

    public static RowCells Of(IEnumerable<KeyValuePair<string, object?>> cells)
    {
        var row = new RowCells();
        foreach (var (column, value) in cells)
        {
            row[column] = Plain(value);
        }

        return row;
    }

    public static RowCells Of(IEnumerable<string> columns, IEnumerable<object?> values) =>
        Of(columns.Zip(values, KeyValuePair.Create));

    public static RowCells Parse(string json) => Of(JsonElement.Parse(json).EnumerateObject().Select(cell =>
        KeyValuePair.Create(cell.Name, cell.Value.ValueKind switch
        {
            JsonValueKind.String => cell.Value.GetString(),
            JsonValueKind.Number => cell.Value.GetDecimal(),
            JsonValueKind.Null => null,
            _ => (object?)cell.Value.GetBoolean(),
        })));

    /// <summary>As keys are compared: 7, 7.0 and "7" are one.</summary>
    public string? Text(string column) => this.GetValueOrDefault(column) switch
    {
        decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        var other => (string?)other,
    };

    public RowCells Without(Func<string, bool> isLeftOut) => Of(this.Where(cell => !isLeftOut(cell.Key)));

    public string ToJson() => JsonSerializer.Serialize<IDictionary<string, object?>>(this);

    public NestedRecord ToRecord() => new(new RecordShape([.. Keys]), [.. Values]);

    public static object? Plain(object? value) => value switch
    {
        null or string or bool or decimal => value,
        double or float when Convert.ToDouble(value, CultureInfo.InvariantCulture) is var real
            && !(Math.Abs(real) < LargestDecimal) =>
            real.ToString(CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFK", CultureInfo.InvariantCulture),
        DateTimeOffset or DateOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        TimeOnly clock => clock.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
        char letter => letter.ToString(),
        IConvertible number => number.ToDecimal(CultureInfo.InvariantCulture),
        _ => null,
    };
}

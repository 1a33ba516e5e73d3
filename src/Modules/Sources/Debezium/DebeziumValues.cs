using System.Buffers.Text;
using System.Globalization;

namespace LiveInsight.Sources;

/// <summary>
/// Makes a row's cells mean what the database held, going by the columns' names where no schema tells.
/// </summary>
internal sealed class DebeziumValues(IColumnMeanings meanings, ReadOptions options)
{
    public const string Unavailable = "__debezium_unavailable_value";

    private const int MostColumns = 10_000;

    private readonly Dictionary<string, (bool IsNumber, bool IsTime)> kinds = [];

    /// <exception cref="InvalidDataException">An amount cannot be known.</exception>
    public RowCells Read(NestedRecord row, bool hasSchema, bool isDebeziums)
    {
        // Debezium uses Connect's timestamp only for columns without a zone.
        var values = row.Values.Select(
            value => isDebeziums && value is DateTime time ? DateTime.SpecifyKind(time, default) : value);
        var cells = RowCells.Of(row.Shape.Names, values);
        foreach (var (column, value) in cells.ToList())
        {
            var (isNumber, isTime) = KindOf(column);
            if (isNumber && value is string text)
            {
                cells[column] = Number(column, text, hasSchema);
            }
            else if (isTime && !hasSchema && value is decimal number && TypeOfBareTime(number) is { } type)
            {
                cells[column] = RowCells.Plain(ConnectTypes.TimeReader(type)!((long)number));
            }
        }

        return cells;
    }

    public bool NamesItem(string column) => meanings.FieldOf(column, options) is "sku" or "product";

    public bool NamesManyRows(string column) => meanings.FieldOf(column, options) is "transaction" or "store" or "till";

    public bool NamesStockOrSale(string column) => meanings.FieldOf(column, options) is "on_hand" or "transaction";

    private static object Number(string column, string text, bool hasSchema)
    {
        if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        return hasSchema || text.Length == 0 || !Base64.IsValid(text) || text is "NULL" or "null" or "None"
            ? text
            : throw new InvalidDataException(
                $"'{column}' is a decimal in base64, whose scale is only in the schema. "
                + "Set the connector's decimal.handling.mode=string, or value.converter.schemas.enable=true, "
                + "and take a new snapshot");
    }

    /// <summary>
    /// The unit shows in the size. Seconds and 20250303 are a till's own numbers, which are read as they are.
    /// </summary>
    private static string? TypeOfBareTime(decimal number) => number switch
    {
        _ when number % 1 != 0 => null,
        >= 10_000 and < 40_000 => "io.debezium.time.Date",
        >= 4e9m and < 864e8m => "io.debezium.time.MicroTime",
        >= 1e11m and < 1e13m => "io.debezium.time.Timestamp",
        >= 1e14m and < 1e16m => "io.debezium.time.MicroTimestamp",
        >= 1e17m and < 9e18m => "io.debezium.time.NanoTimestamp",
        _ => null,
    };

    private (bool IsNumber, bool IsTime) KindOf(string column)
    {
        if (kinds.Count >= MostColumns)
        {
            kinds.Clear();
        }

        if (!kinds.TryGetValue(column, out var kind))
        {
            var field = meanings.FieldOf(column, options);
            var soundsLikeTime =
                field is null && column.ToLowerInvariant().Split('_') is [.., "at" or "on" or "date" or "time"];
            var isTime = field is "time" or "date" or "updated_at" || soundsLikeTime;
            kinds[column] = kind = (field is not null && meanings.IsNumber(field), isTime);
        }

        return kind;
    }
}

namespace LiveInsight.Sources;

/// <summary>What a table's columns say about its part in a sale. The property names are stored.</summary>
/// <param name="Key">The columns of its primary key.</param>
/// <param name="IdColumns">Those of them that are not the store, the till or the date.</param>
/// <param name="Reference">The column that names an order or a receipt.</param>
internal sealed record TableShape(IReadOnlyList<string> Key, IReadOnlyList<string> IdColumns, string? Reference)
{
    /// <summary>Its rows are lines: they name an item, and how many or at what price.</summary>
    public bool HasItems { get; init; }

    public bool HasTime { get; init; }

    public bool HasMoney { get; init; }

    /// <summary>Its lines repeat what is stated for their whole order, such as its discount or shipping.</summary>
    public bool HasOrderSums { get; init; }

    /// <param name="fieldOf">What a column most likely means.</param>
    public static TableShape Of(TableRef table, RowCells row, IReadOnlyList<string> key, Func<string, string?> fieldOf)
    {
        var fields =
            row.Keys.Select(fieldOf).Concat(table.Options.Set.Keys).ToHashSet(StringComparer.OrdinalIgnoreCase);
        string[] ids = [.. key.Where(column => fieldOf(column) is not ("store" or "till" or "time" or "date"))];
        var namesItem =
            fields.Overlaps(["sku", "product"]) || (row.ContainsKey("name") && TableNames.NamesLines(table.Name));
        return new TableShape(key, ids.Length > 0 ? ids : key, ReferenceOf(table.Name, row, fieldOf))
        {
            HasItems = namesItem && (fields.Overlaps(["quantity", "unit_price"]) || TableNames.NamesLines(table.Name)),
            HasTime = fields.Overlaps(["time", "date"])
                || row.Any(cell => fieldOf(cell.Key) != "updated_at" && IsDated(cell.Value)),
            HasMoney = fields.Overlaps(["amount", "unit_price", "order_total"]),
            HasOrderSums = fields.Overlaps(["order_total", "order_discount", "order_tax", "refunded"]),
        };
    }

    public static bool IsDated(object? value) => value is string and [_, _, _, _, '-', _, _, '-', _, _, ..]
        && char.IsAsciiDigit(((string)value)[0])
        && ((string)value).AsSpan(10) is [] or ['T' or ' ', ..];

    public string IdOf(RowCells row) => string.Join('-', IdColumns.Select(row.Text));

    private static string? ReferenceOf(string table, RowCells row, Func<string, string?> fieldOf) =>
        row.Keys.FirstOrDefault(
            column => fieldOf(column) is null or "transaction" && TableNames.RefersToParent(table, column))
        ?? row.Keys.Where(column => fieldOf(column) == "transaction").OrderBy(TableNames.IsPaymentReference)
            .FirstOrDefault()
        ?? row.Keys.FirstOrDefault(
            column => TableNames.NamesLines(table) && TableNames.Stem(column) is "header" or "parent");
}

namespace LiveInsight.Inventory;

internal static class StockTables
{
    /// <summary>The levels at the edge of the retention period.</summary>
    public static readonly TableSchema Carried = new("stock_carried", StockMovement.Schema.Columns);

    private const string FirstColumns =
        "store BIGINT, sku BIGINT, product BIGINT, on_hand BIGINT, received BIGINT, reorder_level BIGINT";

    private static readonly string[] LaterColumns =
    [
        "bin BIGINT DEFAULT 0", "on_order BIGINT", "to_store BIGINT DEFAULT 0", "transferred BIGINT",
        "message_key BIGINT DEFAULT 0",
    ];

    public static Migrations Migrations => new(
        "inventory",
        Migration.History("stock_movements", FirstColumns),
        new Migration($"CREATE TABLE stock_carried ({Migration.EventColumnsSql}, {FirstColumns})"),
        new Migration($"{AddLaterColumns("stock_movements")}; {AddLaterColumns("stock_carried")}"),
        RemovedLines.Migration);

    private static string AddLaterColumns(string table) =>
        string.Join("; ", LaterColumns.Select(column => $"ALTER TABLE {table} ADD COLUMN {column}"));
}

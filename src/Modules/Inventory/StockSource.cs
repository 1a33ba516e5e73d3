namespace LiveInsight.Inventory;

/// <summary>A table whose rows count or move stock.</summary>
/// <param name="Units">Delivered, or for <see cref="Sales"/> sold.</param>
/// <param name="CountsAfterItsInstant">
/// A till reports what is left after its sale; a count comes before the sales of the same instant.
/// </param>
internal sealed record StockSource(
    TableSchema Table,
    Column Store,
    Column Sku,
    Column Product,
    Column OnHand,
    Column Units,
    Column? ReorderLevel,
    bool CountsAfterItsInstant)
{
    public static readonly StockSource Sales =
        new(
            SaleLine.Schema, SaleLine.Store, SaleLine.Sku, SaleLine.Product, SaleLine.OnHand, SaleLine.Quantity, null,
            CountsAfterItsInstant: true);

    public static readonly StockSource Movements = new(
        StockMovement.Schema, StockMovement.Store, StockMovement.Sku, StockMovement.Product, StockMovement.OnHand, StockMovement.Received,
        StockMovement.ReorderLevel, CountsAfterItsInstant: false);

    /// <summary>The levels at the edge of the retention period.</summary>
    public static readonly StockSource Carried =
        Movements with { Table = new("stock_carried", StockMovement.Schema.Columns), CountsAfterItsInstant = true };

    private const string OwnColumns = "store BIGINT, sku BIGINT, product BIGINT, on_hand BIGINT, received BIGINT, reorder_level BIGINT";
    private const long MostRowsAtOnce = 250_000;

    public static Migrations Migrations => new(
        "inventory", Migration.History("stock_movements", OwnColumns),
            new Migration($"CREATE TABLE stock_carried ({Migration.EventColumnsSql}, {OwnColumns})"));

    /// <summary>The sku's key, or with none the product's.</summary>
    public long ItemOf(ColumnBatch rows, int row) => rows[Sku, row] is not NameKey.Unknown and var sku ? sku : rows[Product, row];

    /// <summary>Reads the matching rows a few days at a time, so that memory does not follow the size of history.</summary>
    public IEnumerable<ColumnBatch> Read(IStoreReader store, string condition)
    {
        Column[] columns = [EventColumns.Time, EventColumns.Day, Store, Sku, Product, OnHand, Units,
            .. ReorderLevel is null ? Array.Empty<Column>() : [ReorderLevel]];
        var days = new Queue<(long Day, long Rows)>(
            store.Query($"SELECT local_day, count(*) FROM {Table.Table} WHERE {condition} GROUP BY 1 ORDER BY 1", row =>
                (row.Whole(0), row.Whole(1))));
        while (days.TryDequeue(out var first))
        {
            var (last, rows) = first;
            while (days.TryPeek(out var next) && rows + next.Rows <= MostRowsAtOnce)
            {
                (last, rows) = (days.Dequeue().Day, rows + next.Rows);
            }

            yield return store.Load(Table, $"{new DayRange(first.Day, last).Sql} AND {condition}", columns);
        }
    }
}

using static System.FormattableString;

namespace LiveInsight.Inventory;

/// <summary>
/// A journal of the sale lines that versions, voids and <c>undo</c> took out of history. Each process's book takes them
/// back from there, so a change costs what its lines cost.
/// </summary>
internal static class RemovedLines
{
    /// <summary>Past this many rows the journal is emptied, and the books are read again.</summary>
    public const long MostRows = 200_000;

    public static readonly Migration Migration = new("""
        CREATE TABLE stock_removed_lines (
            revision BIGINT, stored_revision BIGINT, occurred_at BIGINT, local_day BIGINT, store BIGINT, sku BIGINT,
            product BIGINT, moved BIGINT, sold BIGINT, is_count BIGINT)
        """)
    {
        Indexes = ["stock_removed_lines (revision)"],
    };

    private static readonly TableSchema Schema = SchemaOf(
        "revision", "stored_revision", "occurred_at", "local_day", "store", "sku", "product", "moved", "sold",
        "is_count");

    public static void Add(IStoreWriter store, ColumnBatch lines, long revision)
    {
        var rows = new ColumnBatch(Schema, lines.Count);
        for (var line = 0; line < lines.Count; line++)
        {
            var (entry, row) = (StockEntry.OfSale(lines, line), rows.AddRows());
            ReadOnlySpan<long> cells =
            [
                revision, lines[EventColumns.Revision, line], entry.Time, entry.Day, entry.Store, entry.Sku,
                entry.Product, entry.Moved, entry.Sold, entry.Count is null ? 0 : 1,
            ];
            foreach (var column in Schema.Columns)
            {
                rows[column, row] = cells[column.Index];
            }
        }

        store.Append(rows);
    }

    public static long Size(IStoreReader store) => store.Whole("SELECT count(*) FROM stock_removed_lines");

    public static void Clear(IStoreWriter store) => store.Execute("DELETE FROM stock_removed_lines");

    /// <summary>The lines that history held at a revision, and no longer does.</summary>
    public static List<StockEntry> Since(IStoreReader store, long revision) => store.Query(
        Invariant($"""
            SELECT occurred_at, local_day, store, sku, product, moved, sold, is_count FROM stock_removed_lines
            WHERE revision > {revision} AND stored_revision <= {revision}
            """),
        row => new StockEntry(row.Whole(0), row.Whole(1), row.Whole(2), row.Whole(3), row.Whole(4))
        {
            IsSale = true,
            Moved = row.Whole(5),
            Sold = row.Whole(6),
            Count = row.Whole(7) == 1 ? default(Count) : null,
        });

    private static TableSchema SchemaOf(params string[] names)
    {
        var columns = new ColumnList();
        Array.ForEach(names, name => columns.Whole(name));
        return new TableSchema("stock_removed_lines", columns.All);
    }
}

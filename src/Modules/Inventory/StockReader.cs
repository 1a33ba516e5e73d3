using static System.FormattableString;

namespace LiveInsight.Inventory;

/// <summary>Reads history as stock entries, a few days at a time, so that memory does not follow its size.</summary>
/// <param name="reference">Movements are stored as written, so they get their merged names here.</param>
/// <param name="stores">Null for all.</param>
/// <param name="before">Leaves out what happened from then on.</param>
internal sealed class StockReader(IStoreReader store, ReferenceSnapshot reference, long[]? stores, TimeBound? before)
{
    /// <summary>A condition that leaves a table out.</summary>
    public const string None = "FALSE";

    private const long MostRowsAtOnce = 60_000;

    private static readonly TableSchema Sales = SaleLine.Schema, Movements = StockMovement.Schema;

    private static readonly Column[] Merged =
        [StockMovement.Store, StockMovement.ToStore, StockMovement.Sku, StockMovement.Product];

    private readonly string bound = before is { } end
        ? Invariant($"occurred_at{(end.IsWallClock ? " + utc_offset * 1000000" : "")} < {end.Micros}")
        : "TRUE";

    private readonly string keys =
        string.Join(", ", reference.WithOtherSpellings(stores ?? []).Select(key => Invariant($"{key}")));

    public IStoreReader Store => store;

    /// <summary>A condition that a row names one of these items, in any of its spellings.</summary>
    public string Names(Column column, IEnumerable<long> items) =>
        store.IsIn(column, [.. reference.WithOtherSpellings(items)]);

    /// <summary>Each list holds whole days, in no order, and is good until the next.</summary>
    public IEnumerable<List<StockEntry>> Read(string movements, string sales, string carried = None)
    {
        (TableSchema Table, string Condition)[] sources =
        [
            .. new[] { (StockTables.Carried, carried), (Movements, movements), (Sales, sales) }
                .Where(source => source.Item2 != None)
                .Select(source => (source.Item1, $"{source.Item2} AND {Scope(source.Item1)}")),
        ];
        var counts = sources.Select(source => store.Query(
            $"SELECT local_day, count(*) FROM {source.Table.Table} WHERE {source.Condition} GROUP BY 1",
            row => (Day: row.Whole(0), Rows: row.Whole(1)))).ToList();
        var entries = new List<StockEntry>();
        foreach (var days in Chunks(counts.SelectMany(ofTable => ofTable)))
        {
            entries.Clear();
            foreach (var ((table, condition), ofTable) in sources.Zip(counts))
            {
                if (ofTable.Exists(count => count.Day >= days.First && count.Day <= days.Last))
                {
                    Add(table, $"{days.Sql} AND {condition}", entries);
                }
            }

            yield return entries;
        }
    }

    /// <summary>The days that a table's rows span, in any store; null when it has none.</summary>
    public DayRange? Extent(TableSchema table) => store.Query(
        $"SELECT min(local_day), max(local_day) FROM {table.Table} WHERE {bound} HAVING count(*) > 0",
        row => (DayRange?)new DayRange(row.Whole(0), row.Whole(1))).FirstOrDefault();

    public bool HasRowsOn(TableSchema table, long day) =>
        store.Whole($"SELECT 1 FROM {table.Table} WHERE local_day = $1 LIMIT 1", day) == 1;

    /// <summary>The last of some days on which each item sold, by store and the key in a column.</summary>
    public List<(long Store, long Key, long Day)> LastSales(Column column, long[] items, DayRange days) => store.Query(
        $"SELECT store, {column}, max(local_day) FROM {Sales.Table} "
        + $"WHERE {days.Sql} AND quantity > 0 AND {Scope(Sales)} AND {store.IsIn(column, items)} GROUP BY 1, 2",
        row => (row.Whole(0), row.Whole(1), row.Whole(2)));

    private static IEnumerable<DayRange> Chunks(IEnumerable<(long Day, long Rows)> counts)
    {
        var days = new Queue<KeyValuePair<long, long>>(
            counts.AggregateBy(count => count.Day, 0L, (sum, count) => sum + count.Rows).OrderBy(day => day.Key));
        while (days.TryDequeue(out var first))
        {
            var (last, rows) = first;
            while (days.TryPeek(out var next) && rows + next.Value <= MostRowsAtOnce)
            {
                (last, rows) = (days.Dequeue().Key, rows + next.Value);
            }

            yield return new DayRange(first.Key, last);
        }
    }

    private string Scope(TableSchema table) => stores is null ? bound
        : table == Movements ? $"{bound} AND (store IN ({keys}) OR to_store IN ({keys}))"
        : $"{bound} AND store IN ({keys})";

    private void MergeSpellings(ColumnBatch movements)
    {
        foreach (var column in Merged.Where(movements.Has))
        {
            foreach (ref var key in movements.Values(column))
            {
                key = reference.SameAs.TryGetValue(key, out var same) ? same.Key : key;
            }
        }
    }

    private void Add(TableSchema table, string condition, List<StockEntry> entries)
    {
        var first = entries.Count;
        var rows = store.Load(table, condition, table == Sales ? StockEntry.SaleColumns : null);
        if (table != Sales && reference.SameAs.Count > 0)
        {
            MergeSpellings(rows);
        }

        for (var row = 0; row < rows.Count; row++)
        {
            if (table == Sales)
            {
                entries.Add(StockEntry.OfSale(rows, row));
            }
            else
            {
                StockEntry.AddMovement(rows, row, isCarried: table != Movements, entries);
            }
        }

        // A transfer's other end may be outside the stores that were asked for.
        if (stores is not null && table == Movements && entries.Count > first)
        {
            entries.RemoveAll(entry => !stores.Contains(entry.Store));
        }
    }
}

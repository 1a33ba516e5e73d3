using System.Runtime.InteropServices;

namespace LiveInsight.Inventory;

/// <summary>
/// Replays counts, deliveries and sales day by day, to tell the days on which an item could not be sold.
/// </summary>
internal sealed class StockHistory(IStore store, StockLevels levels, IReferenceData reference, StockSettings settings)
    : IStockHistory
{
    public int RecentDays => settings.RecentDays;

    public int DeadAfterDays => settings.DeadDays;

    public IReadOnlyList<(long Store, long Items)> Stores(CancellationToken cancel) => store.Read(
        reader => StockObserver.EditionOf(reader) is null ? [] : reader.Query(
            $"""
            SELECT store, count(*) FROM (
                SELECT store, sku, product FROM stock_movements
                UNION SELECT to_store, sku, product FROM stock_movements WHERE transferred IS NOT NULL
                UNION SELECT store, sku, product FROM stock_carried
                UNION SELECT store, sku, product FROM {SaleLine.Schema.Table} WHERE on_hand IS NOT NULL) AS stocked
            GROUP BY 1 ORDER BY 1
            """,
            row => (row.Whole(0), row.Whole(1))),
        cancel);

    public long Version(long day, CancellationToken cancel) => store.Read(
        reader => reader.Query(
            "SELECT count(*), max(revision) FROM stock_movements WHERE local_day < $1 OR on_hand <= 0",
            row => KeyHash.Combine(row.Whole(0), row.Whole(1)),
            day)[0],
        cancel);

    public IReadOnlyList<StockLevel> Levels(long[] stores, TimeBound? before, CancellationToken cancel) =>
        [.. levels.InStores(stores, before, cancel).Select(row => row.Level)];

    public StockDays[] Days(
        IReadOnlyList<StockLevel> items, DayRange days, TimeBound? before, CancellationToken cancel) => store.Read(
        reader =>
        {
            var keys = items.Select(StockKey.Of).ToList();
            long[] stores = [.. keys.Select(key => key.Store).Distinct()];
            var snapshot = reference.Current;
            var opening = new StockBook(settings, snapshot, TimeBound.Local(EventTime.Date(days.First)), stores);
            opening.CatchUp(reader);
            var known = opening.Items.ToDictionary(item => new StockKey(item.Store, item.Key));
            var diaries = keys.ToDictionary(key => key, key =>
                new ShelfDiary(
                    known.GetValueOrDefault(key) ?? new StockItem(key.Store, key.Item, NameKey.Unknown, 1), days));

            // Entries that the opening levels hold already must not move them again.
            var condition = FormattableString.Invariant(
                $"local_day >= {days.First} AND occurred_at + utc_offset * 1000000 >= ")
                    + FormattableString.Invariant($"{days.First * EventTime.MicrosPerDay}");
            foreach (var entries in new StockReader(reader, snapshot, stores, before)
                .Read(condition, condition, carried: condition))
            {
                cancel.ThrowIfCancellationRequested();
                Replay(CollectionsMarshal.AsSpan(entries), diaries);
            }

            return keys.Select(key => diaries[key].Finish()).ToArray();
        },
        cancel);

    private static void Replay(ReadOnlySpan<StockEntry> entries, Dictionary<StockKey, ShelfDiary> diaries)
    {
        var byDay = new SortedDictionary<long, List<int>>();
        for (var index = 0; index < entries.Length; index++)
        {
            (byDay.GetValueOrDefault(entries[index].Day) ?? (byDay[entries[index].Day] = [])).Add(index);
        }

        foreach (var indexes in byDay.Values)
        {
            // A day's counts come first, so that each move can tell whether it follows them.
            foreach (var index in indexes)
            {
                if (entries[index].Count is not null)
                {
                    diaries.GetValueOrDefault(new StockKey(entries[index].Store, entries[index].Item))?.TakeCount(
                        entries[index]);
                }
            }

            foreach (var index in indexes)
            {
                ref readonly var entry = ref entries[index];
                diaries.GetValueOrDefault(new StockKey(entry.Store, entry.Sku))?.TakeMove(entry);
                diaries.GetValueOrDefault(new StockKey(entry.Store, entry.Product))?.TakeMove(entry);
            }
        }
    }
}

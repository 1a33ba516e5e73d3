using static System.FormattableString;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Inventory;

/// <summary>
/// Stock levels as of one revision of history. It is only a cache: any process arrives at the same book from the store,
/// so the sink does no work for it, and it does not matter which worker committed what.
/// </summary>
/// <param name="before">Leaves out what happened from then on.</param>
internal sealed class StockBook(int recentDays, TimeBound? before = null)
{
    private readonly Dictionary<(long Store, long Key), StockItem> items = [];
    private readonly string bound =
        before is { } end ? Invariant($"occurred_at{(end.IsWallClock ? " + utc_offset * 1000000" : "")} < {end.Micros}") : "TRUE";

    // Items whose moves are read again at the end of a catch-up; true for new ones, which also need their recent sales.
    private readonly Dictionary<StockItem, bool> unsettled = [];
    private long firstSaleDay = long.MaxValue;

    public long Revision { get; private set; } = -1;

    /// <summary>
    /// The last local day with a sale or a movement. Recent sales end with it, so that old exports give sensible cover too.
    /// </summary>
    public long Today { get; private set; }

    /// <summary>The recent days, or fewer while history is shorter.</summary>
    public int DaysOfSales => firstSaleDay > Today ? 1 : (int)Math.Min(recentDays, Today - firstSaleDay + 1);

    public IReadOnlyCollection<StockItem> Items => items.Values;

    public void CatchUp(IStoreReader store)
    {
        var after = Revision;
        Revision = store.Revision;
        if (after < 0)
        {
            Open(store);
        }
        else if (after < Revision)
        {
            Follow(store, Invariant($"revision > {after}"));
        }

        Settle(store);
    }

    /// <summary>Each item's level and reorder level, as rows that stand for all events up to an instant.</summary>
    public ColumnBatch CarryForward(long instant)
    {
        var rows = new ColumnBatch(StockSource.Carried.Table, items.Count);
        foreach (var item in Items)
        {
            var row = rows.AddRows();
            rows[Time, row] = instant;
            rows[Day, row] = instant / EventTime.MicrosPerDay;
            rows[StockMovement.Store, row] = item.Store;
            rows[StockMovement.Sku, row] = item.Sku;
            rows[StockMovement.Product, row] = item.Product;
            rows[StockMovement.OnHand, row] = item.IsCounted ? long.CreateSaturating(item.OnHand) : Column.Missing;
            rows[StockMovement.ReorderLevel, row] = item.ReorderLevel ?? Column.Missing;
        }

        return rows;
    }

    private void Open(IStoreReader store)
    {
        foreach (var source in new[] { StockSource.Carried, StockSource.Movements, StockSource.Sales })
        {
            foreach (var rows in source.Read(store, source == StockSource.Sales ? $"on_hand IS NOT NULL AND {bound}" : bound))
            {
                TakeCounts(source, rows);
            }

            if (source != StockSource.Carried)
            {
                store.Query(
                    $"SELECT min(local_day), max(local_day) FROM {source.Table.Table} WHERE {bound} HAVING count(*) > 0", row =>
                        new DayRange(row.Whole(0), row.Whole(1)))
                    .ForEach(days => NoteDays(source, days));
            }
        }
    }

    private void Follow(IStoreReader store, string condition)
    {
        foreach (var source in new[] { StockSource.Movements, StockSource.Sales })
        {
            foreach (var rows in source.Read(store, condition))
            {
                NoteDays(source, DayRange.Of(rows));
                TakeCounts(source, rows);
                TakeMoves(source, rows, source.Sku, settling: false);
                TakeMoves(source, rows, source.Product, settling: false);
            }
        }
    }

    /// <summary>Reads from history the moves of new items, and of those whose count arrived after later moves.</summary>
    private void Settle(IStoreReader store)
    {
        foreach (var bySku in unsettled.GroupBy(entry => entry.Key.Sku != NameKey.Unknown))
        {
            // No local day is a whole day from UTC's.
            var firstDay = bySku.Min(entry => Math.Min(
                entry.Key.IsCounted ? (entry.Key.CountHoldsFrom / EventTime.MicrosPerDay) - 1 : long.MaxValue,
                    entry.Value ? Today - recentDays + 1 : long.MaxValue));
            long[] keys = [.. bySku.Select(entry => entry.Key.Key).Distinct()];
            foreach (var (item, _) in bySku)
            {
                item.ForgetMoves();
            }

            foreach (var source in new[] { StockSource.Movements, StockSource.Sales })
            {
                var column = bySku.Key ? source.Sku : source.Product;
                foreach (var rows in source.Read(store, Invariant($"local_day >= {firstDay} AND {bound} AND {store.IsIn(column, keys)}")))
                {
                    TakeMoves(source, rows, column, settling: true);
                }
            }
        }

        unsettled.Clear();
    }

    private void NoteDays(StockSource source, DayRange days)
    {
        Today = Math.Max(Today, days.Last);
        firstSaleDay = source == StockSource.Sales ? Math.Min(firstSaleDay, days.First) : firstSaleDay;
    }

    private void TakeCounts(StockSource source, ColumnBatch rows)
    {
        var isSales = source == StockSource.Sales;
        for (var row = 0; row < rows.Count; row++)
        {
            var (time, onHand) = (rows[Time, row], rows[source.OnHand, row]);
            if ((isSales && onHand == Column.Missing) || source.ItemOf(rows, row) is not (not NameKey.Unknown and var key))
            {
                continue;
            }

            var place = rows[source.Store, row];
            if (!items.TryGetValue((place, key), out var item))
            {
                items[(place, key)] = item = new StockItem(place, rows[source.Sku, row], rows[source.Product, row], recentDays);
                unsettled[item] = true;
            }

            item.Revision = Revision;
            item.Name(isOwn: true, time, rows[source.Product, row]);
            if (onHand != Column.Missing && !item.Count(source.CountsAfterItsInstant ? time + 1 : time, onHand))
            {
                unsettled.TryAdd(item, false);
            }

            if (source.ReorderLevel is { } level && rows[level, row] != Column.Missing)
            {
                item.SetReorderLevel(time, rows[level, row]);
            }
        }
    }

    /// <summary>A row moves the item that has its sku, and also one that was counted by its product name alone.</summary>
    private void TakeMoves(StockSource source, ColumnBatch rows, Column key, bool settling)
    {
        var isSales = source == StockSource.Sales;
        for (var row = 0; row < rows.Count; row++)
        {
            var units = rows[source.Units, row];
            if (units == Column.Missing || !items.TryGetValue((rows[source.Store, row], rows[key, row]), out var item))
            {
                continue;
            }

            var isUnsettled = unsettled.TryGetValue(item, out var isNew);
            if (settling && !isUnsettled)
            {
                continue;
            }

            // A row that also counts the item has its own units in that count.
            if (rows[source.OnHand, row] == Column.Missing || source.ItemOf(rows, row) != item.Key)
            {
                item.Move(rows[Time, row], isSales ? -units : units);
            }

            // A new item's sales are all tallied while settling, and any other's as they arrive.
            if (isSales && settling == isNew)
            {
                item.Tally(rows[Day, row], units);
                item.Name(isOwn: false, rows[Time, row], rows[source.Product, row]);
            }

            item.Revision = Revision;
        }
    }
}

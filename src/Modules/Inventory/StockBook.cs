using System.Runtime.InteropServices;
using static System.FormattableString;

namespace LiveInsight.Inventory;

/// <summary>
/// Stock levels as of one revision of history. It is only a cache: any process arrives at the same book from the store,
/// so the sink does no work for it, and it does not matter which worker committed what.
/// </summary>
/// <param name="before">Leaves out what happened from then on.</param>
/// <param name="stores">Null for all.</param>
internal sealed class StockBook(
    StockSettings settings, ReferenceSnapshot reference, TimeBound? before = null, long[]? stores = null)
{
    private const string TillReports = "on_hand IS NOT NULL";

    private readonly Dictionary<StockKey, StockItem> items = [];

    // Items whose moves are read again at the end of a catch-up; true for new ones, which also need their recent sales.
    private readonly Dictionary<StockItem, bool> unsettled = [];

    // Items whose last sale is looked up at the end of a catch-up.
    private readonly HashSet<StockItem> undated = [];
    private long firstSaleDay = long.MaxValue;

    public long Revision { get; private set; } = -1;

    /// <summary>
    /// The last local day with a sale or a movement. Recent sales end with it, so that old exports give sensible cover
    /// too.
    /// </summary>
    public long Today { get; private set; }

    /// <summary>The recent days, or fewer while history is shorter.</summary>
    public int DaysOfSales => firstSaleDay > Today ? 1 : (int)Math.Min(settings.RecentDays, Today - firstSaleDay + 1);

    public IReadOnlyCollection<StockItem> Items => items.Values;

    private long LastSaleDay { get; set; }

    /// <summary>
    /// Gives false when the first or the last day of history has gone, so that only a new book will do.
    /// </summary>
    public bool CatchUp(IStoreReader store)
    {
        var (reader, after) = (new StockReader(store, reference, stores, before), Revision);
        Revision = store.Revision;
        if (after < 0)
        {
            Open(reader);
        }
        else if (after < Revision && !Follow(reader, after))
        {
            return false;
        }

        Settle(reader);
        FindLastSales(reader);
        return true;
    }

    /// <summary>
    /// On the shelf, and neither sold nor delivered for as long as the setting says, while other things sold.
    /// </summary>
    public bool IsDead(StockItem item) => item.IsCounted && item.OnHand > 0
        && Math.Max(firstSaleDay - 1,
            Math.Max(item.LastSoldDay, item.LastReceivedDay)) <= LastSaleDay - settings.DeadDays;

    private void Open(StockReader reader)
    {
        foreach (var entries in reader.Read("TRUE", TillReports, carried: "TRUE"))
        {
            entries.ForEach(entry => TakeStatement(entry));
        }

        Today = reader.Extent(StockMovement.Schema)?.Last ?? 0;
        if (reader.Extent(SaleLine.Schema) is { } days)
        {
            (firstSaleDay, LastSaleDay, Today) = (days.First, days.Last, Math.Max(Today, days.Last));
        }
    }

    private bool Follow(StockReader reader, long after)
    {
        var removed = RemovedLines.Since(reader.Store, after);
        if (new[] { firstSaleDay, LastSaleDay }.Any(day =>
            removed.Exists(line => line.Day == day) && !reader.HasRowsOn(SaleLine.Schema, day)))
        {
            return false;
        }

        removed.ForEach(TakeBack);
        var added = Invariant($"revision > {after}");
        foreach (var entries in reader.Read(added, added))
        {
            entries.ForEach(entry => TakeStatement(entry));
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
            {
                Today = Math.Max(Today, entry.Day);
                firstSaleDay = entry.IsSale ? Math.Min(firstSaleDay, entry.Day) : firstSaleDay;
                LastSaleDay = entry.IsSale ? Math.Max(LastSaleDay, entry.Day) : LastSaleDay;
                TakeMove(entry, entry.Sku, settling: false);
                TakeMove(entry, entry.Product, settling: false);
            }
        }

        foreach (var bySku in removed.Where(line => line.Count is not null)
            .GroupBy(line => line.Sku != NameKey.Unknown))
        {
            Recount(reader, bySku.Key
                ? SaleLine.Sku
                : SaleLine.Product, [.. bySku.Select(line => new StockKey(line.Store, line.Item))]);
        }

        return true;
    }

    private void TakeBack(StockEntry line)
    {
        foreach (var key in (ReadOnlySpan<long>)[line.Sku, line.Product])
        {
            if (items.TryGetValue(new StockKey(line.Store, key), out var item))
            {
                item.TakeBack(line);
                item.Revision = Revision;
                if (line.Day == item.LastSoldDay)
                {
                    undated.Add(item);
                }
            }
        }
    }

    /// <summary>Starts these items afresh, because a till's report that counted them has gone.</summary>
    private void Recount(StockReader reader, Column column, HashSet<StockKey> keys)
    {
        foreach (var key in keys)
        {
            if (items.Remove(key, out var item))
            {
                unsettled.Remove(item);
            }
        }

        var named = reader.Names(column, keys.Select(key => key.Item));
        foreach (var entry in reader.Read(named, $"{TillReports} AND {named}", carried: named)
            .SelectMany(entries => entries))
        {
            if (keys.Contains(new StockKey(entry.Store, entry.Item)))
            {
                TakeStatement(entry);
            }
        }
    }

    /// <summary>
    /// Reads from history the moves of new items, and of those whose count arrived after later moves.
    /// </summary>
    private void Settle(StockReader reader)
    {
        // No local day is a whole day from UTC's.
        long FirstDayNeeded(StockItem item, bool isNew) => Math.Min(
            (Math.Min(item.IsCounted
                ? item.CountHoldsFrom
                : long.MaxValue, item.OrderedAt ?? long.MaxValue) / EventTime.MicrosPerDay) - 2,
            isNew ? Today - settings.RecentDays + 1 : long.MaxValue);

        foreach (var bySku in unsettled.GroupBy(entry => entry.Key.Sku != NameKey.Unknown))
        {
            foreach (var (item, _) in bySku)
            {
                item.ForgetMoves();
            }

            var firstDay = bySku.Min(entry => FirstDayNeeded(entry.Key, entry.Value));
            var named = reader.Names(bySku.Key ? SaleLine.Sku : SaleLine.Product, bySku.Select(entry => entry.Key.Key));
            var condition = Invariant($"local_day >= {firstDay} AND {named}");
            foreach (var entries in reader.Read(condition, condition))
            {
                foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
                {
                    TakeMove(entry, bySku.Key ? entry.Sku : entry.Product, settling: true);
                }
            }
        }

        undated.UnionWith(
            unsettled.Where(entry => entry.Value && entry.Key.LastSoldDay == 0).Select(entry => entry.Key));
        unsettled.Clear();
    }

    private void FindLastSales(StockReader reader)
    {
        foreach (var bySku in undated.GroupBy(item => item.Sku != NameKey.Unknown))
        {
            var wanted = bySku.ToDictionary(item => new StockKey(item.Store, item.Key));
            var found = reader.LastSales(
                bySku.Key ? SaleLine.Sku : SaleLine.Product, [.. wanted.Keys.Select(key => key.Item).Distinct()],
                new DayRange(LastSaleDay - settings.DeadDays, LastSaleDay))
                .ToDictionary(sale => new StockKey(sale.Store, sale.Key), sale => sale.Day);
            foreach (var (key, item) in wanted)
            {
                item.LastSoldDay = found.GetValueOrDefault(key);
            }
        }

        undated.Clear();
    }

    /// <summary>
    /// Takes what an entry states outright: that the item is stocked, its count, its reorder level and its orders.
    /// </summary>
    private void TakeStatement(in StockEntry entry)
    {
        if ((entry.IsSale && entry.Count is null) || entry.Item == NameKey.Unknown)
        {
            return;
        }

        ref var item =
            ref CollectionsMarshal.GetValueRefOrAddDefault(items, new StockKey(entry.Store, entry.Item), out _);
        if (item is null)
        {
            item = new StockItem(entry.Store, entry.Sku, entry.Product, settings.RecentDays);
            unsettled[item] = true;
        }

        item.Revision = Revision;
        item.Name(isOwn: true, entry.Time, entry.Product);
        item.LastReceivedDay = !entry.IsSale && entry.Moved > 0
            ? Math.Max(item.LastReceivedDay, entry.Day)
            : item.LastReceivedDay;
        var isCountSettled = entry.Count is not { } count || item.Take(count);
        var isOrderSettled = entry.OnOrder is not { } units || item.SetOnOrder(entry.Time, units);
        if (!isCountSettled || !isOrderSettled)
        {
            unsettled.TryAdd(item, false);
        }

        if (entry.ReorderLevel is { } level)
        {
            item.SetReorderLevel(entry.Time, level);
        }
    }

    /// <summary>
    /// An entry moves the item that has its sku, and also one that was counted by its product name alone.
    /// </summary>
    private void TakeMove(in StockEntry entry, long key, bool settling)
    {
        if ((entry.Moved == 0 && entry.Sold == 0) || !items.TryGetValue(new StockKey(entry.Store, key), out var item))
        {
            return;
        }

        var isUnsettled = unsettled.TryGetValue(item, out var isNew);
        if (settling && !isUnsettled)
        {
            return;
        }

        item.Move(entry);
        item.Revision = Revision;

        // A new item's sales are all tallied while settling, and any other's as they arrive.
        if (entry.IsSale && settling == isNew)
        {
            item.Sell(entry);
        }
    }
}

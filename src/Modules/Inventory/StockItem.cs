namespace LiveInsight.Inventory;

/// <summary>
/// What is known of one item in one store. Every method gives the same result in any order of events.
/// </summary>
internal sealed class StockItem(long store, long sku, long product, int recentDays)
{
    private const long Never = long.MinValue;

    private Count[] counts = [];
    private long counted;
    private Int128 moved;
    private long lastMovedAt = Never;
    private (long At, long Level) reorder = (Never, 0);
    private (long At, long Units, long Filled) order = (Never, 0, 0);
    private (bool IsOwn, long At, long Key) name = (false, Never, product);
    private long sourcedAt = Never;

    // Units sold on each of the days up to the newest, as a ring.
    private double[]? sold;
    private long newestDay;

    public long Store { get; } = store;

    public long Sku { get; } = sku;

    public long Key { get; } = sku == NameKey.Unknown ? product : sku;

    public long Product => name.Key;

    /// <summary>The latest count is the level before the events of this instant.</summary>
    public long CountHoldsFrom { get; private set; } = Never;

    public bool IsCounted => CountHoldsFrom != Never;

    public Int128 OnHand => counted + moved;

    public long? ReorderLevel => reorder.At == Never ? null : reorder.Level;

    /// <summary>When it was last said how much is on order.</summary>
    public long? OrderedAt => order.At == Never ? null : order.At;

    /// <summary>That much, less the deliveries since.</summary>
    public long OnOrder => Math.Max(0, order.Units - order.Filled);

    /// <summary>The time of the latest event that set the level.</summary>
    public long LevelAt => Math.Max(CountHoldsFrom, lastMovedAt);

    public long LastSoldDay { get; set; }

    public long LastReceivedDay { get; set; }

    /// <summary>As its latest sales state it.</summary>
    public Sourcing Sourcing { get; private set; } = new(NameKey.Unknown, NameKey.Unknown, double.NaN);

    /// <summary>The revision of the book that last touched it.</summary>
    public long Revision { get; set; }

    /// <summary>
    /// Gives false when stored moves may come after this count, so that they must be read from history.
    /// </summary>
    public bool Take(Count count)
    {
        counts = Count.Merge(counts, count);
        counted = Count.Total(counts);
        if (count.HoldsFrom <= CountHoldsFrom)
        {
            return true;
        }

        var isSettled = IsCounted && lastMovedAt < count.HoldsFrom;
        (CountHoldsFrom, moved) = (count.HoldsFrom, 0);
        return isSettled;
    }

    /// <summary>Gives false when stored deliveries may come after it, so that they must be read from history.</summary>
    public bool SetOnOrder(long time, long units)
    {
        if (time <= order.At)
        {
            order.Units = time == order.At ? Math.Max(order.Units, units) : order.Units;
            return true;
        }

        order = (time, units, 0);
        return IsCounted && time >= CountHoldsFrom && lastMovedAt <= time;
    }

    public void Move(in StockEntry entry)
    {
        // A row that also counts the item has its own units in that count.
        var isInCount = entry.Count is not null && entry.Item == Key;
        lastMovedAt = Math.Max(lastMovedAt, entry.Time);
        moved += entry.Time >= CountHoldsFrom && !isInCount ? entry.Moved : 0;
        order.Filled += entry.IsDelivery && order.At != Never && entry.Time > order.At ? entry.Moved : 0;
    }

    public void ForgetMoves() => (moved, order.Filled) = (0, 0);

    public void SetReorderLevel(long time, long level) =>
        reorder = (time, level).CompareTo(reorder) > 0 ? (time, level) : reorder;

    /// <summary>
    /// The latest name in the item's own counts and deliveries stands; failing that, the latest in its sales.
    /// </summary>
    public void Name(bool isOwn, long time, long key) =>
        name = key != NameKey.Unknown && (isOwn, time, key).CompareTo(name) > 0 ? (isOwn, time, key) : name;

    public void Sell(in StockEntry sale)
    {
        Tally(sale.Day, sale.Sold);
        Name(isOwn: false, sale.Time, sale.Product);
        LastSoldDay = sale.Sold > 0 ? Math.Max(LastSoldDay, sale.Day) : LastSoldDay;
        var (newer, older) = sale.Time >= sourcedAt ? (sale.Sourcing, Sourcing) : (Sourcing, sale.Sourcing);
        sourcedAt = Math.Max(sourcedAt, sale.Time);
        Sourcing = new Sourcing(
            newer.Supplier == NameKey.Unknown ? older.Supplier : newer.Supplier,
            newer.Currency == NameKey.Unknown ? older.Currency : newer.Currency,
            double.IsNaN(newer.UnitCost) ? older.UnitCost : newer.UnitCost);
    }

    public void TakeBack(in StockEntry sale)
    {
        Move(sale with { Moved = -sale.Moved });
        Tally(sale.Day, -sale.Sold);
    }

    /// <summary>Net of returns, in the recent days that end with <paramref name="today"/>.</summary>
    public decimal SoldRecently(long today)
    {
        double total = 0;
        for (var day = today - recentDays + 1; sold is not null && day <= newestDay; day++)
        {
            total += sold[day % recentDays];
        }

        return Exact.ToDecimal((decimal)Math.Max(0, total));
    }

    private void Tally(long day, long units)
    {
        sold ??= new double[recentDays];
        for (var entering = Math.Max(newestDay, day - recentDays) + 1; entering <= day; entering++)
        {
            sold[entering % recentDays] = 0;
        }

        newestDay = Math.Max(newestDay, day);
        sold[day % recentDays] += day > newestDay - recentDays ? units : 0;
    }
}

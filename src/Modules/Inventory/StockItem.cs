namespace LiveInsight.Inventory;

/// <summary>What is known of one item in one store. Every method gives the same result in any order of events.</summary>
internal sealed class StockItem(long store, long sku, long product, int recentDays)
{
    private const long Never = long.MinValue;

    private long counted;
    private Int128 moved;
    private long lastMovedAt = Never;
    private (long At, long Level) reorder = (Never, 0);
    private (bool IsOwn, long At, long Key) name = (false, Never, product);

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

    /// <summary>The time of the latest event that set the level.</summary>
    public long LevelAt => Math.Max(CountHoldsFrom, lastMovedAt);

    /// <summary>The revision of the book that last touched it.</summary>
    public long Revision { get; set; }

    /// <summary>Gives false when stored moves may come after this count, so that they must be read from history.</summary>
    public bool Count(long holdsFrom, long onHand)
    {
        if (holdsFrom <= CountHoldsFrom)
        {
            // Tills that report in the same second are counting down.
            counted = holdsFrom == CountHoldsFrom ? Math.Min(counted, onHand) : counted;
            return true;
        }

        var isSettled = IsCounted && lastMovedAt < holdsFrom;
        (CountHoldsFrom, counted, moved) = (holdsFrom, onHand, 0);
        return isSettled;
    }

    public void Move(long time, long units)
    {
        lastMovedAt = Math.Max(lastMovedAt, time);
        moved += time >= CountHoldsFrom ? units : 0;
    }

    public void ForgetMoves() => moved = 0;

    public void SetReorderLevel(long time, long level) => reorder = (time, level).CompareTo(reorder) > 0 ? (time, level) : reorder;

    /// <summary>The latest name in the item's own counts and deliveries stands; failing that, the latest in its sales.</summary>
    public void Name(bool isOwn, long time, long key) =>
        name = key != NameKey.Unknown && (isOwn, time, key).CompareTo(name) > 0 ? (isOwn, time, key) : name;

    public void Tally(long day, long units)
    {
        sold ??= new double[recentDays];
        for (var entering = Math.Max(newestDay, day - recentDays) + 1; entering <= day; entering++)
        {
            sold[entering % recentDays] = 0;
        }

        newestDay = Math.Max(newestDay, day);
        sold[day % recentDays] += day > newestDay - recentDays ? units : 0;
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
}

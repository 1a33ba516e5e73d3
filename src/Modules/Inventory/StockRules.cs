using static System.FormattableString;

namespace LiveInsight.Inventory;

/// <summary>Watches the levels. An item opens only the most pressing of the three alerts that fit it.</summary>
internal sealed class StockRules(
    StockLevels levels, Outlook outlook, IAlerts alerts, IChangeFeed changes, StatusBoard status, TimeProvider time)
    : IWorker
{
    public static readonly AlertRule OutOfStock =
        new("out-of-stock", "None of an item is left") { Breach = Breach.AtOrBelow, Critical = 0, Unit = "units" };

    public static readonly AlertRule LowStock =
        new("low-stock", "An item is at or below its reorder level")
        {
            Breach = Breach.AtOrBelow,
            Hysteresis = 1,
            CoolDown = TimeSpan.Zero,
            Unit = "units",
            OwnLimit = "its reorder level",
        };

    private static readonly AlertRule RunningOut =
        new("running-out", "An item's days of cover are fewer than the lead time")
        {
            Breach = Breach.Below,
            Hysteresis = 1,
            CoolDown = TimeSpan.FromHours(1),
            Unit = "days of cover",
            OwnLimit = "its lead time",
        };

    // Cool-downs end and forecasts change with no event to tell of it.
    private static readonly TimeSpan FullRoundInterval = TimeSpan.FromMinutes(1);

    // However busy the store, a sale reaches the subscribers within a second.
    private static readonly TimeSpan LongestRest = TimeSpan.FromMilliseconds(500);

    public static AlertRule[] All => [OutOfStock, LowStock, RunningOut];

    public string Name => "stock rules";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        var watch = new TopicWatch(changes, StockDataset.Topic);
        var nextFullRound = DateTimeOffset.MinValue;
        for (StockReading? reading = null; ; await watch.WaitAsync(FullRoundInterval, time, cancel))
        {
            var started = TimeProvider.System.GetTimestamp();
            reading = levels.Current(time.GetUtcNow() < nextFullRound ? reading : null, cancel);
            nextFullRound = reading.IsComplete ? time.GetUtcNow() + FullRoundInterval : nextFullRound;
            Judge(reading);
            status.Report(Name, Condition.Working);
            await Task.WhenAny(
                TopicWatch.RestAsync(started, cancel), Task.Delay(LongestRest, TimeProvider.System, cancel));
        }
    }

    private static Observation Observe(StockRow row, double value, string state)
    {
        var (store, sku, product, _, _, _) = row.Level;
        var subject = (product is null ? $"Item {sku}" : sku is null ? product : $"{product} ({sku})")
            + (store is null ? "" : $" at {store}");
        return new Observation(
            subject, value, $"{subject} {state}.")
        { Key = Invariant($"{row.Key:x}"), Store = store, At = row.At };
    }

    private void Judge(StockReading reading)
    {
        var counted = reading.Items.Where(row => row.Level.OnHand is not null).ToList();
        alerts.Observe(OutOfStock, counted.ConvertAll(ForOutOfStock), reading.IsComplete);
        alerts.Observe(LowStock, counted.ConvertAll(ForLowStock), reading.IsComplete);
        alerts.Observe(RunningOut, counted.ConvertAll(ForRunningOut), reading.IsComplete);
    }

    public static Observation ForOutOfStock(StockRow row) =>
        Observe(row, (double)row.Level.OnHand!,
            row.Level.Status == StockLevel.Out
                ? "is out of stock"
                : Invariant($"has {row.Level.OnHand:#,0.###} on hand"));

    /// <summary>
    /// How many of the limits of out-of-stock and low-stock, and of the margins above them, a level is at or below.
    /// </summary>
    public int StandingOf(StockLevel level)
    {
        var (none, low) = (alerts.Tuned(OutOfStock), alerts.Tuned(LowStock));
        var reorder = low.Warning ?? (double)level.ReorderLevel;
        double?[] limits = [none.Critical, none.Critical + none.Hysteresis, none.Warning, low.Critical, reorder,
            reorder + low.Hysteresis];
        return limits.Count(limit => (double?)level.OnHand <= limit);
    }

    public Observation ForLowStock(StockRow row)
    {
        var level = alerts.Tuned(LowStock).Warning ?? (double)row.Level.ReorderLevel;
        return Observe(
            row, (double)row.Level.OnHand!,
            Invariant($"has {row.Level.OnHand:#,0.###} on hand; its reorder level is {level:#,0.###}")) with
        {
            Limit = level,
            MayOpen = row.Level.Status != StockLevel.Out || !alerts.Tuned(OutOfStock).Enabled,
        };
    }

    private Observation ForRunningOut(StockRow row)
    {
        var (cover, lead) =
            (outlook.DaysOfCover(row.Level), alerts.Tuned(RunningOut).Warning ?? row.Level.Terms.LeadDays);
        var state = cover is null
            ? Invariant($"has {row.Level.OnHand:#,0.###} on hand and is not selling")
            : Invariant($"has {row.Level.OnHand:#,0.###} on hand, {cover:#,0.0} days of cover ")
                + Invariant($"at {outlook.DailyUnits(row.Level):#,0.#} a day; the lead time is {lead:0.#} d");
        return Observe(row, (double?)cover ?? double.PositiveInfinity, state) with
        {
            Limit = lead,
            MayOpen = row.Level.Status == StockLevel.Sufficient
                || (row.Level.Status == StockLevel.Reorder && !alerts.Tuned(LowStock).Enabled),
        };
    }
}

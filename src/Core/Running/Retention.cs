namespace LiveInsight.Core;

/// <summary>
/// How long each dataset is kept; the module that owns it does the deleting. Null keeps it for good, or leaves it to
/// that module.
/// </summary>
internal sealed class RetentionSettings
{
    [KeptAtLeast(days: 7)]
    public TimeSpan? Sales { get; set; }

    /// <summary>A day is counted once it is over on every clock, and deleted a day later.</summary>
    [KeptAtLeast(days: 2)]
    public TimeSpan? Sightings { get; set; }

    [KeptAtLeast(days: 7)]
    public TimeSpan? Stock { get; set; }

    [KeptAtLeast(days: 1)]
    public TimeSpan? Alerts { get; set; }

    [KeptAtLeast(days: 1)]
    public TimeSpan? Host { get; set; }

    /// <summary>Null for events that are kept for good.</summary>
    public TimeSpan? Of(EventSchema kind) => kind switch
    {
        _ when kind == SaleLine.Schema => Sales,
        _ when kind == Sighting.Schema => Sightings,
        _ when kind == StockMovement.Schema => Stock,
        _ => null,
    };

    /// <summary>The first local day that is kept; 0 for all. Sales go a whole month at a time.</summary>
    public long FirstKeptDay(EventSchema kind, DateTimeOffset now)
    {
        if (Of(kind) is not { } kept)
        {
            return 0;
        }

        var oldest = Math.Max(0, now.ToUnixTimeSeconds() - (long)kept.TotalSeconds);
        return (kind == SaleLine.Schema ? Window.Month.Start(oldest) : oldest) / EventTime.SecondsPerDay;
    }
}

/// <summary>A shorter retention is taken for a slip, such as <c>36m</c> for 36 months.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class KeptAtLeastAttribute(int days) : Attribute
{
    public int Days { get; } = days;

    public TimeSpan Duration => TimeSpan.FromDays(Days);
}

/// <summary>The stored events of one kind that are older than their retention.</summary>
internal sealed record ExpiredEvents(long Count, DayRange Days)
{
    /// <summary>Null when there are none.</summary>
    public static ExpiredEvents? Find(IStoreReader store, EventSchema kind, long firstKeptDay) => store.Query(
        $"SELECT count(*), min(local_day), max(local_day) FROM {kind.Table} WHERE local_day < $1",
        row => row.Whole(0) == 0 ? null : new ExpiredEvents(row.Whole(0), new DayRange(row.Whole(1), row.Whole(2))),
        firstKeptDay)[0];

    public override string ToString() => FormattableString.Invariant(
        $"{Count:N0} records from {EventTime.Date(Days.First):O} to {EventTime.Date(Days.Last):O}");
}

internal enum Person
{
    Customer,
    Device,
}

/// <summary>
/// Removes what a module holds about one person. Every eraser runs in the one transaction of the <c>erase</c> command.
/// </summary>
internal interface IEraser
{
    /// <summary>
    /// Gives what it changed in history, so that each <see cref="IHistoryObserver"/> can be told; null for nothing.
    /// </summary>
    Erasure? Erase(IStoreWriter store, Person kind, string id);
}

internal sealed record Erasure(EventSchema Kind, long Events, DayRange Days);

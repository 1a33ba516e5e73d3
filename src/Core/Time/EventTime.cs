namespace LiveInsight.Core;

/// <summary>Converts between .NET's times and the stored ones: microseconds and days since 1970.</summary>
internal static class EventTime
{
    public const long MicrosPerSecond = 1_000_000;
    public const long SecondsPerDay = 86_400;
    public const long MicrosPerDay = SecondsPerDay * MicrosPerSecond;

    private static readonly int EpochDay = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    /// <summary>Writes a time that came with an offset, or as an epoch.</summary>
    public static void SetInstant(this ColumnBatch events, int row, DateTimeOffset time) =>
        events[EventColumns.Time, row] = Micros(time);

    /// <summary>Writes a time that came with no offset; the pipeline places it in the store's zone.</summary>
    public static void SetWallClock(this ColumnBatch events, int row, DateTime time)
    {
        events[EventColumns.Time, row] = Micros(time);
        events[EventColumns.IsWallClock, row] = 1;
    }

    /// <summary>The time of a validated event, on its local clock.</summary>
    public static DateTimeOffset GetTime(this ColumnBatch events, int row) =>
        At(events[EventColumns.Time, row], events[EventColumns.UtcOffset, row]);

    public static long Micros(DateTimeOffset time) => Micros(time.UtcDateTime);

    public static long Micros(DateTime time) => (time.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMicrosecond;

    public static DateTimeOffset At(long micros, long offsetSeconds = 0) =>
        DateTimeOffset.UnixEpoch.AddTicks(micros * TimeSpan.TicksPerMicrosecond)
            .ToOffset(TimeSpan.FromMinutes(offsetSeconds / 60));

    public static long Day(DateOnly date) => date.DayNumber - EpochDay;

    public static DateOnly Date(long day) => DateOnly.FromDayNumber((int)day + EpochDay);
}

/// <summary>Local days since 1970, both ends included.</summary>
internal readonly record struct DayRange(long First, long Last)
{
    public static readonly DayRange All = new(0, EventTime.Day(new DateOnly(9000, 1, 1)));

    /// <summary>The days that a batch of at least one validated event spans.</summary>
    public static DayRange Of(ColumnBatch events)
    {
        long first = long.MaxValue, last = long.MinValue;
        foreach (var day in events.Values(EventColumns.Day))
        {
            first = Math.Min(first, day);
            last = Math.Max(last, day);
        }

        return new DayRange(first, last);
    }

    public DayRange Including(DayRange other) => new(Math.Min(First, other.First), Math.Max(Last, other.Last));

    public string Sql => FormattableString.Invariant($"local_day BETWEEN {First} AND {Last}");
}

namespace LiveInsight.Views;

/// <summary>A query's bounds as numbers, the same for views and for history.</summary>
internal static class QueryLimits
{
    /// <summary>Bounds are whole seconds; a fraction widens the range.</summary>
    public static long Seconds(this TimeBound bound, bool isEnd) =>
        (bound.Micros + (isEnd ? EventTime.MicrosPerSecond - 1 : 0)) / EventTime.MicrosPerSecond;

    /// <summary>Moves the bounds that name a day to the time at which that business day starts.</summary>
    public static Query OnBusinessDays(this Query query, long dayStart)
    {
        TimeBound? Moved(TimeBound? edge)
        {
            var isMidnight = edge is { IsWallClock: true, Micros: var micros } && micros % EventTime.MicrosPerDay == 0;
            return edge is { } bound && (bound.IsDate || (isMidnight && query.Window is { IsCalendar: true }))
                ? new TimeBound(bound.Micros + (dayStart * EventTime.MicrosPerSecond), IsWallClock: true)
                : edge;
        }

        return query with { From = Moved(query.From), To = Moved(query.To) };
    }

    /// <summary>The business days that the bounds can touch. No clock is a whole day from UTC.</summary>
    public static DayRange Days(this Query query, long dayStart)
    {
        long Day(TimeBound bound, int margin) =>
            ((bound.Micros - (dayStart * EventTime.MicrosPerSecond)) / EventTime.MicrosPerDay)
                + (bound.IsWallClock ? 0 : margin);

        return new DayRange(
            query.From is { } from ? Day(from, -1) : DayRange.All.First,
            query.To is { } to ? Day(to, 1) : DayRange.All.Last);
    }

    public static void CheckSize(this Query query, int rows)
    {
        if (rows > query.MaxRows)
        {
            throw new UsageException(
                $"The answer has more than {query.MaxRows} rows. Narrow it with from, to or where, "
                + $"or use a longer window.");
        }
    }
}

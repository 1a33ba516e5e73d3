namespace LiveInsight.Views;

/// <summary>A query's bounds as numbers, the same for views and for history.</summary>
internal static class QueryLimits
{
    /// <summary>Bounds are whole seconds; a fraction widens the range.</summary>
    public static long Seconds(this TimeBound bound, bool isEnd) =>
        (bound.Micros + (isEnd ? EventTime.MicrosPerSecond - 1 : 0)) / EventTime.MicrosPerSecond;

    /// <summary>The local days that the bounds can touch. No clock is a whole day from UTC.</summary>
    public static DayRange Days(this Query query)
    {
        static long Day(TimeBound bound, int margin) => (bound.Micros / EventTime.MicrosPerDay) + (bound.IsWallClock ? 0 : margin);

        return new DayRange(
            query.From is { } from ? Day(from, -1) : DayRange.All.First, query.To is { } to ? Day(to, 1) : DayRange.All.Last);
    }

    public static void CheckSize(this Query query, int rows)
    {
        if (rows > query.MaxRows)
        {
            throw new UsageException(
                $"The answer has more than {query.MaxRows} rows. Narrow it with from, to or where, or use a longer window.");
        }
    }
}

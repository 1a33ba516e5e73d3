namespace LiveInsight.Core;

internal static class Schedule
{
    /// <summary>The last instant, at or before now, at which a zone's clocks showed a time.</summary>
    /// <param name="isDue">Which local dates count. One of any 366 in a row must.</param>
    public static DateTimeOffset LatestDaily(
        TimeOnly at, Zone zone, DateTimeOffset now, Func<DateOnly, bool>? isDue = null)
    {
        var today = DateOnly.FromDateTime(zone.ToLocal(now).DateTime);
        return Enumerable.Range(0, 368)
            .Select(daysAgo => today.AddDays(-daysAgo))
            .Where(isDue ?? (_ => true))
            .Select(date => zone.ToInstant(date.ToDateTime(at)))
            .First(instant => instant <= now);
    }
}

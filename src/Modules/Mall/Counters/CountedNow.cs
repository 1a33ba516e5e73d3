namespace LiveInsight.Mall;

/// <summary>How many are inside each counted place now, where its counter has reported lately.</summary>
internal sealed class CountedNow(IStore store, CountBooks books, TimeProvider time)
{
    private const long LongestDelay = 15 * Durations.Minute;

    public (List<(Place Place, int People)> Places, Dictionary<long, string> Names) Now(CancellationToken cancel)
    {
        var now = EventTime.Micros(time.GetUtcNow());
        var today = now / EventTime.MicrosPerDay;
        var book = store.Read(reader => books.Read(reader, new DayRange(today - 1, today + 1)), cancel);

        // An interval is reported once it is over.
        return (
            [
                .. from counted in book.Places
                   where counted.HasOccupancy
                   let latest = counted.Occupancy.LastOrDefault(inside => inside.Start.At <= now)
                   where now - latest.End <= counted.IntervalLength + LongestDelay
                   select (counted.Place, (int)Math.Round(latest.After)),
            ],
            book.Names);
    }
}

namespace LiveInsight.Mall;

/// <summary>
/// Keeps the books that were read last. A page asks for the same days many times, and counts come seldom.
/// </summary>
internal sealed class CountBooks(Venues venues, TimeProvider time)
{
    private const int MostKept = 8;

    private readonly Dictionary<DayRange, CountBook> kept = [];
    private readonly Lock gate = new();

    // Whether a day is over depends on the clock too.
    private (long Revision, long Quarter) version;

    public CountBook Read(IStoreReader store, DayRange days)
    {
        var now = EventTime.Micros(time.GetUtcNow());
        var current = (store.RevisionOf(DoorCount.Schema.Kind), now / (15 * Durations.Minute));
        lock (gate)
        {
            if (version == current && kept.TryGetValue(days, out var known))
            {
                return known;
            }
        }

        var book = CountBook.Load(store, venues, days, now);
        lock (gate)
        {
            if (version != current || kept.Count == MostKept)
            {
                kept.Clear();
                version = current;
            }

            return kept[days] = book;
        }
    }
}

using static LiveInsight.Core.DoorCount;

namespace LiveInsight.Mall;

/// <summary>The people through one door in the interval that begins at a time. Null is not counted.</summary>
internal readonly record struct Interval(Moment Start, long Door, decimal? Entries, decimal? Exits);

/// <summary>The counts that stand for some days, by place. Of an interval that came more than once, the latest stands.</summary>
internal sealed record CountBook(IReadOnlyList<CountedPlace> Places, Dictionary<long, string> Names)
{
    /// <summary>The days before, from which a day's doors and its likely drift are known.</summary>
    public const int DaysRemembered = 7;

    public static bool HasAny(IStoreReader store) => store.Whole("SELECT 1 FROM door_counts LIMIT 1") > 0;

    /// <summary>One person at one instant, from a counter that logs each. Two in the same second both count.</summary>
    public static bool IsPassage(long time, long entries, long exits) =>
        time % Durations.Minute != 0 && Math.Max(0, entries) + Math.Max(0, exits) == Exact.Scale;

    public static CountBook Load(IStoreReader store, Venues venues, DayRange days, long now)
    {
        // The days before tell the drift of an unfinished day, and the day after tells that the last one is finished.
        var near = new DayRange(days.First - DaysRemembered, days.Last + 1);
        var rows = store.WithNames(store.Load(Schema, $"{near.Sql} AND (entries IS NOT NULL OR exits IS NOT NULL)"));
        var names = new Dictionary<long, string>();
        var places = new List<CountedPlace>();
        var byArrival = Enumerable.Range(0, rows.Count).OrderBy(row => (rows[EventColumns.Revision, row], rows[Sequence, row]));
        foreach (var counted in byArrival.GroupBy(row => rows[Store, row]))
        {
            var name = rows.GetName(Store, counted.First());
            var place = venues.PlaceOfStore(name);
            if (name is not null && place.Area == 0)
            {
                names[place.Venue] = venues.Plan(place.Venue)?.Label.Name ?? name;
            }

            places.Add(new CountedPlace(name, place, Standing(rows, counted), now));
        }

        for (var row = 0; row < rows.Count; row++)
        {
            if (rows[Door, row] != 0 && !names.ContainsKey(rows[Door, row]))
            {
                names[rows[Door, row]] = rows.GetName(Door, row)!;
            }
        }

        return new CountBook(places, names);
    }

    /// <summary>The latest ones.</summary>
    public static List<(Place Place, long At, double People)> HeadCounts(IStoreReader store, Venues venues, int most)
    {
        var counts = store.Query(
            FormattableString.Invariant($"""
                SELECT store, occurred_at, head_count FROM door_counts WHERE head_count IS NOT NULL
                ORDER BY occurred_at DESC, revision DESC, sequence_number DESC LIMIT {most}
                """),
            row => (Store: row.Whole(0), At: row.Whole(1), People: (double)row.Whole(2) / Exact.Scale));
        var names = store.NamesOf(counts.Select(count => count.Store));
        return
        [
            .. counts.DistinctBy(count => (count.Store, count.At))
                .Select(count => (venues.PlaceOfStore(names.GetValueOrDefault(count.Store)), count.At, count.People)),
        ];
    }

    /// <summary>By time. Entries and exits may come in separate records, so each replaces only its like.</summary>
    private static List<Interval> Standing(ColumnBatch rows, IEnumerable<int> byArrival)
    {
        static decimal? Figure(long value) => value == Column.Missing ? null : Exact.ToDecimal(value);

        var standing = new Dictionary<(long Door, long At, int Passage), Interval>();
        foreach (var row in byArrival)
        {
            var start = new Moment(rows[EventColumns.Time, row], rows[EventColumns.UtcOffset, row], rows[EventColumns.TimeZone, row]);
            var key = (rows[Door, row], start.At, IsPassage(start.At, rows[Entries, row], rows[Exits, row]) ? row : -1);
            var earlier = standing.GetValueOrDefault(key);
            standing[key] = new Interval(
                start, rows[Door, row], Figure(rows[Entries, row]) ?? earlier.Entries, Figure(rows[Exits, row]) ?? earlier.Exits);
        }

        return [.. standing.Values.OrderBy(interval => interval.Start.At)];
    }
}

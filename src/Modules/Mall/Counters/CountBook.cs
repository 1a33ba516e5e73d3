using static LiveInsight.Core.DoorCount;

namespace LiveInsight.Mall;

/// <summary>The people through one door in the interval that begins at a time. Null is not counted.</summary>
internal readonly record struct Interval(Moment Start, long Door, decimal? Entries, decimal? Exits)
{
    /// <summary>The counter stated its total so far, and not the people of this interval.</summary>
    public bool IsRunningTotal { get; init; }
}

/// <summary>
/// The counts that stand for some days, by place. Of an interval that came more than once, the latest stands.
/// </summary>
internal sealed record CountBook(IReadOnlyList<CountedPlace> Places, Dictionary<long, string> Names)
{
    /// <summary>The days before, from which a day's doors and its likely drift are known.</summary>
    public const int DaysRemembered = 7;

    public static readonly long PassageKey = NameKey.Of(CountIs, Passage);

    public static bool HasAny(IStoreReader store) => store.Whole("SELECT 1 FROM door_counts LIMIT 1") > 0;

    /// <summary>
    /// From a counter that logs each passage: it says so, or is one person at a time that is not a whole minute.
    /// Passages of one instant all count.
    /// </summary>
    public static bool IsPassage(ColumnBatch counts, int row)
    {
        var isOnePerson = Math.Max(0, counts[Entries, row]) + Math.Max(0, counts[Exits, row]) == Exact.Scale;
        return counts[CountIs, row] == PassageKey
            || (counts[CountIs, row] == 0 && isOnePerson && counts[EventColumns.Time, row] % Durations.Minute != 0);
    }

    public static IEnumerable<int> ByArrival(ColumnBatch counts) =>
        Enumerable.Range(0, counts.Count).OrderBy(row => (counts[EventColumns.Revision, row], counts[Sequence, row]));

    public static CountBook Load(IStoreReader store, Venues venues, DayRange days, long now)
    {
        // The days before tell the drift of an unfinished day, and the day after tells that the last one is finished.
        var near = new DayRange(days.First - DaysRemembered, days.Last + 1);
        var rows = store.WithNames(store.Load(Schema, $"{near.Sql} AND (entries IS NOT NULL OR exits IS NOT NULL)"));
        var names = new Dictionary<long, string>();
        var places = new List<CountedPlace>();
        foreach (var counted in ByArrival(rows).GroupBy(row => rows[Store, row]))
        {
            var name = rows.GetName(Store, counted.First());
            var place = venues.PlaceOfStore(name);
            if (name is not null && place.Area == 0)
            {
                names[place.Venue] = venues.Plan(place.Venue)?.Label.Name ?? name;
            }

            if (Standing(rows, counted) is { Count: > 0 } intervals)
            {
                places.Add(new CountedPlace(name, place, intervals, now));
            }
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
            var start = new Moment(
                rows[EventColumns.Time, row], rows[EventColumns.UtcOffset, row], rows[EventColumns.TimeZone, row]);
            var key = (rows[Door, row], start.At, IsPassage(rows, row) ? row : -1);
            var earlier = standing.GetValueOrDefault(key);
            var (entries, exits) = (Figure(rows[Entries, row]), Figure(rows[Exits, row]));
            standing[key] = new Interval(start, rows[Door, row], entries ?? earlier.Entries, exits ?? earlier.Exits)
            {
                IsRunningTotal = rows[CountIs, row] == RunningTotals.Key,
            };
        }

        var byKind = standing.Values.OrderBy(interval => interval.Start.At).ToLookup(count => count.IsRunningTotal);
        var steps = byKind[true].GroupBy(total => total.Door).SelectMany(door => RunningTotals.Differences([.. door]));
        return [.. byKind[false].Concat(steps).OrderBy(interval => interval.Start.At)];
    }
}

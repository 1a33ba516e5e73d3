using static System.FormattableString;
using static LiveInsight.Core.DoorCount;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Mall;

/// <summary>
/// Settles the counts whose figures were seen before for their interval. Such a count is a duplicate, unless the
/// interval has been corrected since: then it corrects it back, and is stored again as a further occurrence.
/// </summary>
internal static class RepeatedCounts
{
    /// <summary>True if any count of the batch was seen before.</summary>
    public static bool Renumber(IStoreReader store, ColumnBatch events)
    {
        var times = events.Values(Time).ToArray();
        var stored = store.Load(
            Schema, Invariant($"{DayRange.Of(events).Sql} AND occurred_at BETWEEN {times.Min()} AND {times.Max()}"));
        var history = ByInterval(stored, CountBook.ByArrival(stored));
        var hasRepeats = false;
        foreach (var rows in ByInterval(events, Enumerable.Range(0, events.Count)))
        {
            hasRepeats |= Settle(events, [.. rows], stored, [.. history[rows.Key]]);
        }

        stored.Release();
        return hasRepeats;
    }

    private static ILookup<(long Store, long Door, long Time), int> ByInterval(
        ColumnBatch counts, IEnumerable<int> rows) =>
        rows.Where(row => !CountBook.IsPassage(counts, row))
            .ToLookup(row => (counts[Store, row], counts[Door, row], counts[Time, row]));

    /// <summary>For one interval. Both lists are in the order of arrival.</summary>
    private static bool Settle(ColumnBatch events, List<int> rows, ColumnBatch stored, List<int> earlier)
    {
        var seen = earlier.Select(row => stored[ContentKey, row]).ToHashSet();
        var repeats = rows.Where(row => !seen.Add(events[ContentKey, row])).ToList();
        if (repeats.Count == 0)
        {
            return false;
        }

        var standing = Figures.None.After(stored, earlier);
        var correctsBack = standing.After(events, rows) != standing.After(events, rows.Except(repeats));
        var last = earlier.Select(row => stored[Occurrence, row]).Append(1).Max();
        rows.ForEach(row => events[Occurrence, row] = 1);
        foreach (var row in repeats)
        {
            var twins = earlier.Where(twin => stored[ContentKey, twin] == events[ContentKey, row])
                .Select(twin => stored[Occurrence, twin]);
            events[Occurrence, row] = correctsBack ? ++last : twins.FirstOrDefault(1);
        }

        return true;
    }

    private readonly record struct Figures(long In, long Out, long Heads, long Kind)
    {
        public static readonly Figures None = new(Column.Missing, Column.Missing, Column.Missing, 0);

        /// <summary>Each figure replaces only its like.</summary>
        public Figures After(ColumnBatch counts, IEnumerable<int> rows) => rows.Aggregate(this, (before, row) =>
        {
            long Latest(Column column, long old) => counts[column, row] == Column.Missing ? old : counts[column, row];
            return new Figures(
                Latest(Entries, before.In), Latest(Exits, before.Out), Latest(HeadCount, before.Heads),
                counts[CountIs, row]);
        });
    }
}

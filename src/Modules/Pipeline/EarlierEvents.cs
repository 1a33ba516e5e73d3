using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Finds the stored events that share a group with a batch. DuckDB has no index for that, so a look-up reads the keys of the
/// days concerned. A live stream would read all of today at every commit; a <see cref="RecentGroups"/> filter spares it that.
/// </summary>
internal sealed class EarlierEvents(GeneralSettings general)
{
    // Larger batches pay for their own look-up many times over.
    private const int LargestFilteredBatch = 50_000;
    private const int MostDaysInBatch = 2;
    private const int MostDaysKept = 6;

    // Other processes write to a shared database, which has an index anyway.
    private readonly bool useFilters = general.Database is null;
    private readonly OrderedDictionary<(TableSchema Table, long Day), RecentGroups> filters = [];

    public ColumnBatch Load(IStoreReader store, Lane lane)
    {
        var events = lane.Events;
        var days = DayRange.Of(events);
        var groups = KeyIndex.Of(events.Values(GroupKey)).Keys;
        if (lane.Handler.Schema.GroupsShareInstant && !lane.HasArrivalTimes)
        {
            var times = events.Values(Time).ToArray();
            return Load(store, events.Schema,
                FormattableString.Invariant($"{days.Sql} AND occurred_at BETWEEN {times.Min()} AND {times.Max()}"), groups);
        }

        if (!useFilters || events.Count > LargestFilteredBatch || days.Last - days.First >= MostDaysInBatch)
        {
            return Load(store, events.Schema, days.Sql, groups);
        }

        var suspects = new KeyIndex();
        var since = long.MaxValue;
        for (var day = days.First; day <= days.Last; day++)
        {
            since = Math.Min(since, FilterOf(store, events.Schema, day).FindSuspects(groups, suspects));
        }

        return suspects.Count == 0
            ? new ColumnBatch(events.Schema)
            : Load(store, events.Schema, FormattableString.Invariant($"{days.Sql} AND revision >= {since}"), suspects.Keys);
    }

    /// <summary>Keeps the filters complete. If the transaction then fails, they only suspect a little more.</summary>
    public void Note(ColumnBatch added, long revision)
    {
        foreach (var ((table, day), filter) in filters)
        {
            if (table != added.Schema)
            {
                continue;
            }

            Span<long> days = added.Values(Day), groups = added.Values(GroupKey);
            for (var row = 0; row < days.Length; row++)
            {
                if (days[row] == day && (row == 0 || groups[row] != groups[row - 1]))
                {
                    filter.Add(groups[row], revision);
                }
            }
        }
    }

    /// <summary>Searches by the keys alone, and then reads every column only from the commits that had a match.</summary>
    private static ColumnBatch Load(IStoreReader store, TableSchema table, string range, ReadOnlySpan<long> groups)
    {
        var found = store.Load(table, $"{range} AND {store.IsIn(GroupKey, groups)}", [GroupKey, Revision, Day]);
        if (found.Count == 0)
        {
            return found;
        }

        var revisions = found.Values(Revision).ToArray();
        var matches = store.IsIn(GroupKey, KeyIndex.Of(found.Values(GroupKey)).Keys);
        return store.Load(
            table, FormattableString.Invariant(
                $"{DayRange.Of(found).Sql} AND revision BETWEEN {revisions.Min()} AND {revisions.Max()} AND {matches}"));
    }

    private RecentGroups FilterOf(IStoreReader store, TableSchema table, long day)
    {
        if (!filters.Remove((table, day), out var filter))
        {
            filter = new RecentGroups();
            foreach (var stored in store.Scan(table, new DayRange(day, day), [GroupKey]))
            {
                foreach (var group in KeyIndex.Of(stored.Values(GroupKey)).Keys)
                {
                    filter.Add(group, revision: 0);
                }
            }
        }

        if (filters.Count == MostDaysKept)
        {
            filters.RemoveAt(0);
        }

        return filters[(table, day)] = filter;
    }
}

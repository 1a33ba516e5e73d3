using static System.FormattableString;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Finds the stored events that share a group with a batch. DuckDB has no index for that, so a look-up reads the keys
/// of the days concerned. A live stream would read all of today at every commit; the filters of
/// <see cref="RecentDays"/> spare it that.
/// </summary>
internal sealed class EarlierEvents(GeneralSettings general, PipelineSettings settings)
{
    // Other processes write to a shared database, which has an index anyway.
    private readonly bool useFilters = general.Database is null;
    private readonly Dictionary<TableSchema, RecentDays> recent = [];

    public ColumnBatch Load(IStoreReader store, Lane lane) => Load(store, lane, mostRows: int.MaxValue)!;

    /// <summary>Null when they are more than a batch's worth, and the lane has several groups to divide.</summary>
    public ColumnBatch? LoadUnlessTooMany(IStoreReader store, Lane lane)
    {
        var groups = lane.Events.Values(GroupKey);
        var isOneGroup = groups.IsEmpty || !groups.ContainsAnyExcept(groups[0]);
        return Load(store, lane, isOneGroup ? int.MaxValue : settings.BatchRecords);
    }

    private ColumnBatch? Load(IStoreReader store, Lane lane, int mostRows)
    {
        var (events, table) = (lane.Events, lane.Handler.Schema);
        if (table.GroupsShareInstant && !lane.HasArrivalTimes)
        {
            var times = events.Values(Time).ToArray();
            var range = Invariant($"{DayRange.Of(events).Sql} AND occurred_at BETWEEN {times.Min()} AND {times.Max()}");
            return Load(store, table, range, KeyIndex.Of(events.Values(GroupKey)).Keys, mostRows);
        }

        var (days, groups) = Narrow(store, table, events);
        return groups.Count == 0 ? new ColumnBatch(table) : Load(store, table, days, groups.Keys, mostRows);
    }

    /// <summary>
    /// The batch's transactions that have versions. A voided one has no lines that would give it away.
    /// </summary>
    public KeyIndex FindVersioned(IStoreWriter store, ColumnBatch lines)
    {
        if (VersionTable.IsEmpty(store))
        {
            return new KeyIndex();
        }

        var (range, groups) = Narrow(store, VersionTable.Schema, lines);
        return groups.Count == 0
            ? groups
            : KeyIndex.Of(
                store.Load(
                    VersionTable.Schema, $"{range} AND version > 0 AND {store.IsIn(GroupKey, groups.Keys)}", [GroupKey])
                .Values(GroupKey));
    }

    /// <summary>For when stored events have been given other keys.</summary>
    public void Forget() => recent.Clear();

    public void Note(ColumnBatch added, long revision) => recent.GetValueOrDefault(added.Schema)?.Note(added, revision);

    /// <summary>Where to look, and for which of the batch's groups.</summary>
    private (string Range, KeyIndex Groups) Narrow(IStoreReader store, TableSchema table, ColumnBatch events)
    {
        if (useFilters)
        {
            recent.TryAdd(table, new RecentDays(table));
        }

        return recent.GetValueOrDefault(table)?.FindSuspects(store, events) is { } suspects
            ? (suspects.RangeSql, suspects.Groups)
            : (DayRange.Of(events).Sql, KeyIndex.Of(events.Values(GroupKey)));
    }

    /// <summary>
    /// Searches by the keys alone, and then reads every column only from the commits that had a match.
    /// </summary>
    private static ColumnBatch? Load(
        IStoreReader store, TableSchema table, string range, ReadOnlySpan<long> groups, int mostRows)
    {
        var found = store.Load(
            table, Invariant($"{range} AND {store.IsIn(GroupKey, groups)} LIMIT {mostRows + 1L}"),
            [GroupKey, Revision, Day]);
        if (found.Count > mostRows)
        {
            found.Release();
            return null;
        }
        if (found.Count == 0)
        {
            return found;
        }

        var revisions = found.Values(Revision).ToArray();
        var commits =
            Invariant($"{DayRange.Of(found).Sql} AND revision BETWEEN {revisions.Min()} AND {revisions.Max()}");
        var matches = store.IsIn(GroupKey, KeyIndex.Of(found.Values(GroupKey)).Keys);
        found.Release();
        return store.Load(table, $"{commits} AND {matches}");
    }
}

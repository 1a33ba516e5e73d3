using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>
/// Folds sightings into <c>traces</c> and <c>device_days</c> once enough have gathered. This changes no result:
/// queries read those tables and the sightings that are not folded yet.
/// </summary>
internal sealed class TraceFolder(MallSettings settings, Venues venues, IChangeFeed changes) : IHistoryObserver
{
    private const long SliceReadings = 500_000;

    private readonly SignalRule rule = SignalRule.Of(settings.Visits) with { Plans = venues.PlacingKey };

    // Only decides when to fold, so it need not count what other processes add.
    private long? unfolded;

    // The readings that the last fold placed. Waiting for half as many keeps long stays from being placed over and
    // over.
    private long lastPlaced;

    public long FoldAt { get; set; } = 50_000;

    public void Added(IStoreWriter store, ColumnBatch events)
    {
        if (events.Schema != Sighting.Schema)
        {
            AnnounceSales(store, events.Schema);
            return;
        }

        unfolded = unfolded + events.Count
            ?? store.Whole("SELECT count(*) FROM sightings WHERE revision > $1", MallState.Of(store).FoldedUpTo);
        if (unfolded >= Math.Max(FoldAt, lastPlaced / 2))
        {
            var state = MallState.Of(store);
            var folded = state with { FoldedUpTo = store.Announce(Sighting.Schema.Kind), Rule = state.Rule ?? rule };
            Fold(store, folded.Rule, Invariant($"revision > {state.FoldedUpTo}"));
            folded = Place(store, folded, state.FoldedUpTo, DayRange.All);
            folded.Save(store);
            unfolded = 0;
        }
    }

    public void Rewritten(IStoreWriter store, EventSchema kind, DayRange days)
    {
        if (kind == Sighting.Schema)
        {
            Refold(store, MallState.Of(store), days);
        }
        else if (kind == DoorCount.Schema)
        {
            (MallState.Of(store) with { RewrittenAt = MallViews.Announce(store) }).Save(store);
        }
        else if (AnnounceSales(store, kind))
        {
            (MallState.Of(store) with { RewrittenAt = store.Announce(ConversionDataset.Dataset) }).Save(store);
        }
    }

    /// <summary>
    /// Folds history again if the settings have changed how readings are judged. Until then, queries read the
    /// sightings.
    /// </summary>
    public void AdoptSettings(IStore store)
    {
        if (store.Read(MallState.Of).Rule is { } stored && !rule.PlacesAs(stored))
        {
            store.Write(writer => Refold(writer, MallState.Of(writer) with { Rule = rule }, DayRange.All));
        }
    }

    private void Refold(IStoreWriter store, MallState state, DayRange days)
    {
        store.Execute($"DELETE FROM traces WHERE {days.Sql}");

        // A row with no hours remembers a visit on a day that retention has deleted.
        store.Execute($"DELETE FROM device_days WHERE {days.Sql} AND hours_seen <> 0");
        if (state.Rule is not null)
        {
            foreach (var day in store.Query(
                $"SELECT DISTINCT local_day FROM sightings WHERE {days.Sql} ORDER BY 1", row => row.Whole(0)))
            {
                Fold(store, state.Rule!, Invariant($"local_day = {day} AND revision <= {state.FoldedUpTo}"));
                state = Place(store, state, after: 0, new DayRange(day, day));
            }
        }

        (state with { RewrittenAt = MallViews.Announce(store) }).Save(store);
    }

    private static void Fold(IStoreWriter store, SignalRule rule, string sightings)
    {
        store.Execute(Invariant($"""
            INSERT INTO traces ({TraceSql.Columns}, revision)
            SELECT {TraceSql.Columns}, {store.Announce(Sighting.Schema.Kind)} FROM ({TraceSql.Traces(store, rule, sightings)}) AS folded
            """));

        var days = store.Query(
            $"SELECT min(local_day), max(local_day) FROM sightings WHERE {sightings}",
            row => new DayRange(row.Whole(0), row.Whole(1)))[0];
        store.Execute($"""
            INSERT INTO device_days {TraceSql.DeviceDays(store, TraceSql.Ungrouped(rule, sightings))}
            EXCEPT SELECT local_day, device, venue, hours_seen, known_since FROM device_days WHERE {days.Sql}
            """);
    }

    /// <summary>Replaces the placed traces of the devices that have readings after a revision.</summary>
    private MallState Place(IStoreWriter store, MallState state, long after, DayRange days)
    {
        var placed = new PlacedTraces(store, state.Rule!, venues, after, days);
        lastPlaced = placed.Count();
        if (lastPlaced == 0)
        {
            return state;
        }

        store.Execute($"DELETE FROM traces WHERE {placed.OutdatedSql}");
        for (long slice = 0, slices = (lastPlaced + SliceReadings - 1) / SliceReadings; slice < slices; slice++)
        {
            var traces = new ColumnBatch(TraceRows.Schema);
            placed.AddTo(traces, Invariant($"abs(device % {slices}) = {slice}"));
            traces.Values(TraceRows.Revision).Fill(store.Announce(Sighting.Schema.Kind));
            store.Append(traces);
            traces.Release();
        }

        // Traces that were placed on different plans match no plan, so they are all placed again.
        return state.Rule!.Plans == rule.Plans ? state : state with { Rule = state.Rule with { Plans = -1 } };
    }

    /// <summary>Sales change conversion, wherever there are sightings or counts.</summary>
    private bool AnnounceSales(IStoreWriter store, TableSchema table)
    {
        // The feed answers at once about any revision that it has passed.
        var matters = table == SaleLine.Schema && changes.Revision > 0
            && changes.WaitAsync(0, CancellationToken.None).GetAwaiter()
                .GetResult().Topics.Contains(TrafficDataset.Dataset);
        if (matters)
        {
            store.Announce(ConversionDataset.Dataset);
        }

        return matters;
    }
}

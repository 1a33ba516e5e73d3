using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>
/// Folds sightings into <c>traces</c> and <c>device_days</c> once enough have gathered. This changes no result:
/// queries read those tables and the sightings that are not folded yet.
/// </summary>
internal sealed class TraceFolder(MallSettings settings, IChangeFeed changes) : IHistoryObserver
{
    private readonly SignalRule rule = SignalRule.Of(settings.Visits);

    // Only decides when to fold, so it need not count what other processes add.
    private long? unfolded;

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
        if (unfolded >= FoldAt)
        {
            var state = MallState.Of(store);
            var folded = state with { FoldedUpTo = store.Announce(Sighting.Schema.Kind), Rule = state.Rule ?? rule };
            Fold(store, folded.Rule, Invariant($"revision > {state.FoldedUpTo}"));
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
        else if (AnnounceSales(store, kind))
        {
            (MallState.Of(store) with { RewrittenAt = store.Announce(ConversionDataset.Dataset) }).Save(store);
        }
    }

    /// <summary>Folds history again if the settings have changed which readings are weak. Until then, queries read the sightings.</summary>
    public void AdoptSettings(IStore store)
    {
        if (store.Read(MallState.Of).Rule is { } stored && !rule.IsSameAs(stored))
        {
            store.Write(writer => Refold(writer, MallState.Of(writer) with { Rule = rule }, DayRange.All));
        }
    }

    private static void Refold(IStoreWriter store, MallState state, DayRange days)
    {
        store.Execute($"DELETE FROM traces WHERE {days.Sql}");

        // A row with no hours remembers a visit on a day that retention has deleted.
        store.Execute($"DELETE FROM device_days WHERE {days.Sql} AND hours_seen <> 0");
        if (state.Rule is not null)
        {
            foreach (var day in store.Query($"SELECT DISTINCT local_day FROM sightings WHERE {days.Sql} ORDER BY 1", row => row.Whole(0)))
            {
                Fold(store, state.Rule, Invariant($"local_day = {day} AND revision <= {state.FoldedUpTo}"), day);
            }
        }

        (state with { RewrittenAt = MallViews.Announce(store) }).Save(store);
    }

    private static void Fold(IStoreWriter store, SignalRule rule, string sightings, long? day = null)
    {
        var revision = store.Announce(Sighting.Schema.Kind);
        store.Execute(Invariant($"""
            INSERT INTO traces ({TraceSql.Columns}, revision)
            SELECT {TraceSql.Columns}, {revision} FROM ({TraceSql.Traces(store, rule, sightings)}) AS folded
            """));

        var added = Invariant($"traces WHERE revision = {revision}{(day is null ? "" : Invariant($" AND local_day = {day}"))}");
        var days = store.Query($"SELECT min(local_day), max(local_day) FROM {added}", row => new DayRange(row.Whole(0), row.Whole(1)))[0];
        store.Execute($"""
            INSERT INTO device_days {TraceSql.DeviceDays(store, added)}
            EXCEPT SELECT local_day, device, venue, hours_seen, known_since FROM device_days WHERE {days.Sql}
            """);
    }

    /// <summary>Sales change conversion, wherever there are sightings.</summary>
    private bool AnnounceSales(IStoreWriter store, TableSchema table)
    {
        // The feed answers at once about any revision that it has passed.
        var matters = table == SaleLine.Schema && changes.Revision > 0
            && changes.WaitAsync(0, CancellationToken.None).GetAwaiter().GetResult().Topics.Contains(Sighting.Schema.Kind);
        if (matters)
        {
            store.Announce(ConversionDataset.Dataset);
        }

        return matters;
    }
}

using Microsoft.Extensions.Logging;

namespace LiveInsight.Mall;

/// <summary>
/// Keeps traces in step with the settings, and replaces the days past <c>retention.sightings</c> by their totals.
/// </summary>
internal sealed class SightingsUpkeep(
    IStore store,
    TraceFolder folder,
    TraceHistory history,
    SightingTallies sightings,
    Calibration calibration,
    Venues venues,
    MallSettings settings,
    RetentionSettings retention,
    IEnumerable<IHistoryObserver> observers,
    TimeProvider time,
    ILogger<SightingsUpkeep> log) : IWorker
{
    private static readonly TimeSpan Interval = TimeSpan.FromHours(1);

    public string Name => "sightings upkeep";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        folder.AdoptSettings(store);
        using var timer = new PeriodicTimer(Interval, time);
        var settled = store.Read(reader => reader.Revision, cancel);
        for (; retention.Sightings is not null; await timer.WaitForNextTickAsync(cancel))
        {
            var revision = store.Read(reader => reader.Revision, cancel);
            var firstKept = retention.FirstKeptDay(Sighting.Schema, time.GetUtcNow());

            // The day before the first open one is kept a day longer, so that visits across its midnight stay whole.
            while (CloseSome(firstKept, settled, cancel))
            {
                cancel.ThrowIfCancellationRequested();
            }

            store.Write(writer => Delete(writer, firstKept));
            settled = revision;
        }
    }

    private static Query Between(long start, long end) => new(TrafficDataset.Dataset)
    {
        From = new TimeBound(start * EventTime.MicrosPerSecond, IsWallClock: true),
        To = new TimeBound(end * EventTime.MicrosPerSecond, IsWallClock: true),
    };

    private static bool IsArriving(IStoreReader store, long lastDay, long settled) =>
        store.Whole("SELECT 1 FROM sightings WHERE local_day <= $1 AND revision > $2 LIMIT 1", lastDay, settled) > 0;

    private void Delete(IStoreWriter store, long firstKept)
    {
        var state = MallState.Of(store);
        var isNeeded = store.Whole("SELECT 1 FROM sightings WHERE local_day = $1 LIMIT 1", state.ClosedBefore);
        var before = Math.Min(firstKept, state.ClosedBefore - isNeeded);
        if (ExpiredEvents.Find(store, Sighting.Schema, before) is not { } expired)
        {
            return;
        }

        store.AfterCommit(() => log.LogInformation("retention.sightings deleted {Deleted}.", expired));
        foreach (var observer in observers)
        {
            observer.Expiring(store, Sighting.Schema, before);
        }

        // A device that came back keeps one fact of the deleted days, for as long as its next day is kept: that it had
        // been there.
        var rule = state.Rule ?? new SignalRule(long.MinValue + 1, []);
        var unfolded = TraceSql.Ungrouped(rule, FormattableString.Invariant($"revision > {state.FoldedUpTo}"));
        var days = $"""
            (SELECT local_day, device, venue, hours_seen, known_since FROM device_days
            UNION ALL {TraceSql.DeviceDays(store, unfolded)}) AS days
            """;
        var next = "min(CASE WHEN local_day >= $1 THEN local_day END)";
        store.Execute(
            $"""
            INSERT INTO device_days SELECT {next}, device, venue, 0, 0 FROM {days} GROUP BY 2, 3
            HAVING min(CASE WHEN local_day < $1 THEN known_since END) IS NOT NULL AND {next} IS NOT NULL
            """,
            before);
        foreach (var table in (string[])["sightings", "traces", "device_days"])
        {
            store.Execute($"DELETE FROM {table} WHERE local_day < $1", before);
        }
    }

    /// <summary>
    /// Stores the totals of the first open days, up to the end of their week or month. False when there are none to
    /// close, and while old sightings are still arriving: a closed day takes no more.
    /// </summary>
    private bool CloseSome(long lastDay, long settled, CancellationToken cancel)
    {
        var (totals, end) = (new ColumnBatch(ClosedTraffic.Schema), 0L);
        var fits = calibration.Fits(cancel);
        var journeys = history.Read(
            reader =>
            {
                List<Dictionary<RowKey, Counts>> Count(IReadOnlyList<Query> queries) =>
                    sightings.Count(reader, queries, fits);

                var start = EventTime.SecondsPerDay * reader.Store.Whole(
                    "SELECT min(local_day) FROM sightings WHERE local_day BETWEEN $1 AND $2", reader.State.ClosedBefore,
                    lastDay);
                if (start == 0 || IsArriving(reader.Store, lastDay, settled))
                {
                    return null;
                }

                end = (lastDay + 1) * EventTime.SecondsPerDay;
                foreach (var window in (Window[])[Window.Week, Window.Month])
                {
                    var (first, next) = (window.Start(start), window.Next(window.Start(start)));
                    end = Math.Min(end, next);
                    if (!ClosedTraffic.Has(reader.Store, window, first))
                    {
                        ClosedTraffic.Compute(Count, Between(first, next), [window], totals);
                    }
                }

                ClosedTraffic.Compute(Count, Between(start, end), ClosedTraffic.DayWindows, totals);
                return ClosedJourneys.Compute(reader, settings.Visits, venues, Between(start, end));
            },
            cancel);

        return journeys is not null && store.Write(writer =>
        {
            var state = MallState.Of(writer);
            if (IsArriving(writer, lastDay, settled) || state.ClosedBefore >= end / EventTime.SecondsPerDay)
            {
                return false;
            }

            writer.Append(totals);
            writer.Append(journeys);
            (state with { ClosedBefore = end / EventTime.SecondsPerDay }).Save(writer);
            return true;
        });
    }
}

namespace LiveInsight.Mall;

/// <summary>What a venue's estimate of people is multiplied by.</summary>
/// <param name="Error">
/// The mean error in people, each sample scaled by the factor of the others, so that a few cannot look exact.
/// </param>
/// <param name="Mean">The mean true count.</param>
internal sealed record Fit(double Factor, double Error, double Mean, int Samples, string Source)
{
    private const int FewestSamples = 2;
    private const double LargestFactor = 10;

    /// <summary>Null where the samples are too few, or too far from the estimates to be of the same place.</summary>
    public static Fit? Of(IReadOnlyList<Sample> samples)
    {
        var (truth, estimate) = (samples.Sum(sample => sample.Truth), samples.Sum(sample => sample.Estimate));
        var isPlausible = truth * LargestFactor > estimate && estimate * LargestFactor > truth;
        if (samples.Count(sample => sample.Estimate > 0) < FewestSamples || !isPlausible)
        {
            return null;
        }

        double ErrorOf(Sample sample) =>
            Math.Abs(sample.Truth - (sample.Estimate * (truth - sample.Truth) / (estimate - sample.Estimate)));

        var source =
            string.Join(" and ", samples.Select(sample => sample.Source).Distinct().Order(StringComparer.Ordinal));
        return new Fit(truth / estimate, samples.Average(ErrorOf), truth / samples.Count, samples.Count, source);
    }
}

/// <summary>The people that were in a place, beside what its sensors made of them.</summary>
internal sealed record Sample(Place Place, double Truth, double Estimate, string Source);

/// <summary>Fits each venue's estimate of people to its door counters and head counts.</summary>
internal sealed class Calibration(
    IStore store, IChangeFeed changes, TraceHistory history, SightingTallies sightings, Venues venues,
    TimeProvider time)
{
    private const int CounterDays = 7, MostHeadCounts = 30;
    private const long Hour = 60 * Durations.Minute;

    // A fit over many readings is costly and barely moves, so it is kept a second for each this many.
    private const long ReadingsPerSecondKept = 500, FewReadings = 20_000;
    private static readonly TimeSpan LongestKept = TimeSpan.FromMinutes(10);

    private readonly Lock gate = new();
    private (long Revision, (long, long, long) Inputs, DateTimeOffset KeptUntil, Dictionary<long, Fit> Fits)? last;

    /// <summary>By venue. Not for use inside a transaction.</summary>
    public IReadOnlyDictionary<long, Fit> Fits(CancellationToken cancel)
    {
        lock (gate)
        {
            var revision = changes.Revision;
            if (last is { } known && known.Revision == revision && revision > 0)
            {
                return known.Fits;
            }

            var (inputs, now) = (store.Read(InputsOf, cancel), TimeProvider.System.GetUtcNow());
            if (last is not { } kept || kept.Inputs != inputs || kept.KeptUntil <= now)
            {
                var (fits, readings) = history.Read(FitAll, cancel);
                var seconds = readings < FewReadings
                    ? 0
                    : Math.Min(readings / ReadingsPerSecondKept, LongestKept.TotalSeconds);
                last = (revision, inputs, now.AddSeconds(seconds), fits);
            }

            return last.Value.Fits;
        }
    }

    /// <summary>What cannot wait for the next fit: a head count, an <c>undo</c>, a new day of counts.</summary>
    private static (long, long, long) InputsOf(IStoreReader reader) => reader.Query(
        "SELECT count(head_count), max(local_day) FROM door_counts",
        row => (row.Whole(0), row.Whole(1)))[0] is var (headCounts, lastDay) && lastDay > 0
            ? (headCounts, lastDay, MallState.Of(reader).RewrittenAt)
            : default;

    private static Query Between(long from, long to) => new(TrafficDataset.Dataset)
    {
        By = ["venue"],
        Measures = ["people"],
        From = new TimeBound(from, IsWallClock: false),
        To = new TimeBound(to, IsWallClock: false),
    };

    private (Dictionary<long, Fit> Fits, long Readings) FitAll(TraceReader reader)
    {
        var lastDay = reader.Store.Whole("SELECT max(local_day) FROM door_counts");
        lastDay = lastDay == 0 ? 0 : Math.Min(lastDay, reader.Store.Whole("SELECT max(local_day) FROM sightings"));
        if (lastDay == 0)
        {
            return ([], 0);
        }

        var days = new DayRange(lastDay - CounterDays + 1, lastDay);
        var fits = new Dictionary<long, Fit>();
        foreach (var venue in CounterSamples(reader, days).Concat(HeadCountSamples(reader))
            .GroupBy(sample => sample.Place.Venue))
        {
            // The whole venue's count is the better guide: it does not suffer from devices placed next door.
            var whole = venue.Where(sample => sample.Place.Area == 0).ToList();
            if ((Fit.Of(whole) ?? Fit.Of([.. venue])) is { } fit)
            {
                fits[venue.Key] = fit;
            }
        }

        return (fits, reader.Store.Whole($"SELECT count(*) FROM sightings WHERE {days.Sql}"));
    }

    /// <summary>One for each past hour in which the counter had anyone inside and the sensors heard anything.</summary>
    private IEnumerable<Sample> CounterSamples(TraceReader reader, DayRange days)
    {
        var now = EventTime.Micros(time.GetUtcNow());
        var (from, to) =
            (days.First * EventTime.MicrosPerDay, Math.Min((days.Last + 1) * EventTime.MicrosPerDay, now - Hour));
        var book = CountBook.Load(reader.Store, venues, days, now);
        var query = Between(from, to - (to % Hour)) with { Window = Window.Hour };
        var isNeeded =
            (bool ofAreas) => book.Places.Any(place => place.HasOccupancy && (place.Place.Area != 0) == ofAreas);
        var queries =
            new[] { query, query with { By = ["venue", "area"] } }.Where(each => isNeeded(each.By.Count > 1)).ToList();
        if (queries.Count == 0 || to <= from)
        {
            return [];
        }

        return sightings.Count(reader, queries, fits: null).Zip(queries).SelectMany(answer =>
            from counted in CountTally.Rows(book, new Question(answer.Second, closedBefore: 0))
            let heard = answer.First.GetValueOrDefault(counted.Key)
            where counted.Value.Presence >= Hour && heard?[Count.Readings] > 0
            let truth = counted.Value.Presence.GetValueOrDefault() / Hour
            select new Sample(counted.Key.Place, truth, (double)heard[Count.Presence] / Hour, "door counter"));
    }

    /// <summary>Each against the five minutes of the clock that hold it.</summary>
    private IEnumerable<Sample> HeadCountSamples(TraceReader reader)
    {
        var now = EventTime.Micros(time.GetUtcNow());
        foreach (var (place, at, people) in CountBook.HeadCounts(reader.Store, venues, MostHeadCounts))
        {
            // The five minutes that are still running lack the devices that have yet to be heard again.
            var start = Math.Min(at, now - TraceSql.Slot) / TraceSql.Slot * TraceSql.Slot;
            var query =
                Between(start, start + TraceSql.Slot) with { By = place.Area == 0 ? ["venue"] : ["venue", "area"] };
            var key = new RowKey(0, place with { Zone = 0 }, 0, 0);
            if (sightings.Count(reader, [query], fits: null)[0].GetValueOrDefault(key) is { } heard)
            {
                yield return new Sample(
                    key.Place, people, (double)heard[Count.Presence] / TraceSql.Slot, "head counts");
            }
        }
    }
}

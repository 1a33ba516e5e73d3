namespace LiveInsight.Mall;

/// <summary>
/// Each store's visitors: its door counter's entries, else what the sensors of its area or venue saw.
/// </summary>
/// <param name="bounds">The window, the bounds and the filters on time.</param>
/// <param name="times">The dimensions of time that rows are split by.</param>
/// <param name="stores">The names of the stores that have sales.</param>
internal sealed class StoreVisitors(
    Query bounds, string[] times, HashSet<string?> stores, Venues venues, ReferenceSnapshot reference)
{
    private readonly HashSet<(long Store, DateTime Day)> watchedDays = [];
    private readonly HashSet<(long Store, DateTime Hour)> countedHours = [];
    private readonly HashSet<long> countedByHour = [];

    public List<ResultRow<Funnel>> Rows { get; } = [];

    /// <summary>Sales must be told apart by the hour.</summary>
    public bool NeedsHours => countedByHour.Count > 0;

    public static long StoreOf<T>(ResultRow<T> row) => NameKey.Of(SaleLine.Store, row.Text("store"));

    /// <summary>The window, hour and weekday.</summary>
    public (long Start, string Times) SlotOf<T>(ResultRow<T> row) => (
        bounds.Window is not { } window ? 0
        : window.IsCalendar ? window.Start(EventTime.Micros(row.Start!.Value.DateTime) / EventTime.MicrosPerSecond)
        : row.Start!.Value.ToUnixTimeSeconds(),
        string.Join(' ', times.Select(row.Text)));

    /// <summary>Sales made while nothing counted the people would bring buyers without visitors.</summary>
    public bool WasWatched<T>(ResultRow<T> sales)
    {
        var (store, start) = (StoreOf(sales), sales.Start!.Value.DateTime);

        // Sales that have only a date stand at midnight.
        return watchedDays.Contains((store, start.Date))
            && (!countedByHour.Contains(store) || start.Hour == 0
                || countedHours.Contains((store, start.Date.AddHours(start.Hour))));
    }

    public void AddCounters(CountBook book, Dictionary<long, string> names)
    {
        var question = new Question(bounds with { By = times }, closedBefore: 0);
        foreach (var counted in book.Places.Where(counted => counted.Intervals.Any(interval => interval.Entries > 0)))
        {
            // Counts that name no store are of the only one.
            var area = venues.AreaOf(counted.Place.Venue, counted.Place.Area);
            var name = counted.Name is null && stores.Count == 1 ? stores.First() : CurrentName(counted.Name);
            if (!stores.TryGetValue(name, out var store))
            {
                continue;
            }

            var key = NameKey.Of(SaleLine.Store, store);
            var days = counted.Intervals.GroupBy(interval => interval.Start.Day)
                .Where(day => day.Sum(interval => interval.Entries) > 0);
            var intervals = days.SelectMany(day => day)
                .Where(interval => interval.Entries is not null && question.Holds(interval.Start)).ToList();
            NoteCounted(key, counted.IntervalLength, intervals);
            Rows.AddRange(
                from interval in intervals
                group interval by question.KeyOf(interval.Start, default) into row
                select new ResultRow<Funnel>(
                    question.StartOf(row.Key, row.First().Start, names),
                    dimension => dimension switch
                    {
                        "store" => store,
                        "venue" => names.GetValueOrDefault(counted.Place.Venue),
                        "area" => area?.Label.Name,
                        _ => Question.TextOf(dimension, row.Key, names),
                    },
                    new Funnel(area?.Zone?.Name, row.Sum(interval => interval.Entries), null, 0, 0)));
        }

        // Counts under two spellings are of one store.
        var merged = Rows.GroupBy(row => (StoreOf(row), SlotOf(row))).Select(same => same.Aggregate(Add)).ToList();
        Rows.Clear();
        Rows.AddRange(merged);
    }

    /// <summary>Adds the stores that have no counter, and gives those that have one their passers-by.</summary>
    public void AddSensors(TrafficDataset traffic, CancellationToken cancel)
    {
        var byVenue = bounds with { By = ["venue", .. times], Measures = ["visitor_days"] };
        var byArea = byVenue with { By = [.. byVenue.By, "area"] };
        var answers = traffic.Answer(
            [
                byArea, byVenue, byArea with { By = ["venue", "area"], Window = Window.Day },
                byVenue with { By = ["venue"], Window = Window.Day },
            ],
            cancel);

        var shops = AsStores(answers[2], "area").Select(StoreOf).ToHashSet();
        IEnumerable<ResultRow<Funnel>> Stores(int first) =>
            AsStores(answers[first], "area")
                .Concat(AsStores(answers[first + 1], "venue").Where(row => !shops.Contains(StoreOf(row))));

        // Areas of one name in several venues are one store to the tills.
        var sensed = Stores(0).GroupBy(row => (Store: StoreOf(row), Slot: SlotOf(row)))
            .ToDictionary(same => same.Key, same => same.Aggregate(Add));
        var counted = Rows.Select(StoreOf).ToHashSet();
        for (var index = 0; index < Rows.Count; index++)
        {
            var passersby = sensed.GetValueOrDefault((StoreOf(Rows[index]), SlotOf(Rows[index])))?.Figures.Passersby;
            Rows[index] = Rows[index] with { Figures = Rows[index].Figures with { Passersby = passersby } };
        }

        Rows.AddRange(sensed.Where(row => !counted.Contains(row.Key.Store)).Select(row => row.Value));
        watchedDays.UnionWith(Stores(2).Select(row => (Store: StoreOf(row), row.Start!.Value.Date))
            .Where(day => !counted.Contains(day.Store)));
    }

    private static ResultRow<Funnel> Add(ResultRow<Funnel> one, ResultRow<Funnel> other) => one with
    {
        Figures = one.Figures with
        {
            Visitors = one.Figures.Visitors + other.Figures.Visitors,
            Passersby = one.Figures.Passersby + other.Figures.Passersby,
        },
    };

    private string? CurrentName(string? store) => store is null ? null : reference.CurrentName(store);

    private void NoteCounted(long store, long intervalLength, List<Interval> intervals)
    {
        if (intervalLength <= 60 * Durations.Minute)
        {
            countedByHour.Add(store);
        }

        foreach (var interval in intervals)
        {
            var hour = DateTime.UnixEpoch.AddHours(interval.Start.Local / 3600);
            watchedDays.Add((store, hour.Date));
            countedHours.Add((store, hour));
        }
    }

    private IEnumerable<ResultRow<Funnel>> AsStores(IEnumerable<ResultRow<Counts>> rows, string dimension)
    {
        string? Known(string? name) => name is not null && stores.TryGetValue(name, out var store) ? store : null;

        return
            from row in rows
            let area = venues.AreaOf(
                NameKey.Of(Sighting.Venue, row.Text("venue")), NameKey.Of(Sighting.Area, row.Text("area")))
            let store = Known(area?.Store) ?? Known(row.Text(dimension))
            where store is not null
            select new ResultRow<Funnel>(
                row.Start,
                asked => asked == "store" ? store : row.Text(asked),
                new Funnel(area?.Zone?.Name, row.Figures.Daily?.Visitors, row.Figures.Daily?.Passersby, 0, 0));
    }
}

namespace LiveInsight.Mall;

internal sealed class TrafficDataset(
    TraceHistory history, SightingTallies sightings, Calibration calibration, CountBooks books, Venues venues,
    TimeProvider time)
    : RowDataset<Counts>(
    Dataset,
    ["venue", "zone", "area", "sensor", "door", "hour", "weekday"],
    Plain("readings", Count.Readings),
    Plain("devices", Count.Devices),
    Plain("visitors", Count.Visitors),
    Plain("visits", Count.Visits),
    Plain("passersby", Count.Passersby),
    new("capture_rate", row => Share(row.Daily?.Visitors, row.Daily?.Visitors + row.Daily?.Passersby)),
    new("avg_dwell_seconds", row => Share(Exact.ToDecimal(row[Count.Dwell]), row[Count.Visits])),
    new("peak_occupancy", row => row.IsOnlyCounted ? Rounded(row.Doors!.Peak, 0) : row.Known(Count.Peak)),
    Plain("returning_visitors", Count.CameBack),
    new("random_mac_share", row => Share(row.Known(Count.Randomised), row.Known(Count.Devices))),
    new("entries", row => row.Doors?.Entries, IsUsual: false),
    new("exits", row => row.Doors?.Exits, IsUsual: false),
    new("counter_coverage", row => Share(row.Doors?.DoorDays.Reporting, row.Doors?.DoorDays.Known), IsUsual: false),
    new("people", row => Rounded(row.IsOnlyCounted ? row.Doors!.People : row.People, 2), IsUsual: false),
    new("visitor_days", row => row.Daily?.Visitors, IsUsual: false),
    new("passerby_days", row => row.Daily?.Passersby, IsUsual: false),
    new("new_visitors", row => row.Known(Count.Visitors) - row.Known(Count.CameBack), IsUsual: false),
    Extra("one_off_devices", Count.OneOffs),
    new(
        "excluded_devices",
        row => row.Known(Count.Devices) - row[Count.Visitors] - row[Count.Passersby] - row[Count.OneOffs],
        IsUsual: false),
    Extra("visits_under_5m", Count.Band1),
    Extra("visits_5_to_20m", Count.Band2),
    Extra("visits_20_to_60m", Count.Band3),
    Extra("visits_1_to_6h", Count.Band4),
    Extra("visits_over_6h", Count.Band5)), IChangesByDay
{
    public const string Dataset = "traffic";

    /// <summary>The measures that come from door counters alone.</summary>
    private static readonly string[] OfDoors = ["entries", "exits", "counter_coverage"];

    public static decimal? Share(decimal? part, decimal? whole) =>
        part is null || whole is null ? null : Measure.Ratio(part.Value, whole.Value);

    public DateOnly? FirstChangedDay(long afterRevision) =>
        history.FirstChangedDay(afterRevision, Sighting.Schema, DoorCount.Schema);

    /// <summary>Answers queries with the same bounds, from sightings, closed days and counts.</summary>
    public List<List<ResultRow<Counts>>> Answer(IReadOnlyList<Query> queries, CancellationToken cancel)
    {
        var questions = queries.Select(query => new Question(query, closedBefore: 0)).ToList();
        var fits = questions.Exists(question => question.Asks("people")) ? calibration.Fits(cancel) : null;
        var now = EventTime.Micros(time.GetUtcNow());
        var ofSightings =
            queries.Select(query => query with { Measures = [.. query.Measures.Except(OfDoors)] }).ToList();
        var needsSightings = !questions[0].NeedsDoors && ofSightings.Exists(query => query.Measures.Count > 0);
        var needsCounts =
            questions.Exists(question => OfDoors.Any(question.Asks) || CountTally.NeedsOccupancy(question));
        return history.Read(
            reader =>
            {
                var answers = needsSightings
                    ? sightings.Count(reader, ofSightings, fits)
                    : questions.ConvertAll(_ => new Dictionary<RowKey, Counts>());
                var book = needsCounts ? books.Read(reader.Store, questions[0].Days) : new CountBook([], []);
                return answers.Zip(questions, (rows, question) =>
                {
                    if (needsSightings)
                    {
                        ClosedTraffic.AddTo(rows, question, reader);
                    }

                    return Finish(rows, question, book, reader.Store, now);
                }).ToList();
            },
            cancel);
    }

    /// <summary>Entries and exits are usual once there are counts.</summary>
    protected override IEnumerable<string> AlsoUsual(CancellationToken cancel) =>
        history.Read(reader => CountBook.HasAny(reader.Store), cancel) ? ["entries", "exits"] : [];

    protected override IReadOnlyList<ResultRow<Counts>> Rows(Query query, CancellationToken cancel) =>
        Answer([query], cancel)[0] is var rows && (rows.Count > 0 || query is not { By.Count: 0, Window: null })
            ? rows
            : [new(null, _ => null, new Counts(default))];

    private static decimal? Rounded(double? people, int places) =>
        people is { } value ? Math.Round((decimal)value, places) : null;

    private static Figure<Counts> Plain(string name, Count count) => new(name, row => row.Known(count));

    private static Figure<Counts> Extra(string name, Count count) => Plain(name, count) with { IsUsual = false };

    private static void AddPeople(
        Dictionary<RowKey, Counts> rows, Question question, Dictionary<long, string> names, long now)
    {
        var lengths = new RowLengths(question, rows.Values.Min(row => row.First), rows.Values.Max(row => row.End), now);
        foreach (var (key, row) in rows)
        {
            var length = lengths.Of(key, Zone.Parse(names[row.Sample.TimeZone]));
            row.People = row.HasPresence
                ? (double)row[Count.Presence] / Math.Max(length, EventTime.MicrosPerSecond)
                : null;
        }
    }

    private List<ResultRow<Counts>> Finish(
        Dictionary<RowKey, Counts> rows, Question question, CountBook book, IStoreReader store, long now)
    {
        var counted = CountTally.Rows(book, question);
        var names = venues.NamesOf(store, [
            .. rows.Keys.Concat(counted.Keys)
                .SelectMany(key => new[] { key.Place.Venue, key.Place.Zone, key.Place.Area, key.Place.Sensor }),
            .. rows.Values.Select(row => row.Sample.TimeZone), .. counted.Values.Select(row => row.Sample.TimeZone)]);
        if (question.Asks("people") && rows.Count > 0)
        {
            AddPeople(rows, question, names, now);
        }

        foreach (var (key, name) in book.Names)
        {
            names.TryAdd(key, name);
        }

        foreach (var (key, doors) in counted)
        {
            rows.TryAdd(key, new Counts(doors.Sample));
            rows[key].Doors = doors;
        }

        return
        [
            .. rows.Select(row => new ResultRow<Counts>(
                question.StartOf(row.Key, row.Value.Sample, names),
                dimension => Question.TextOf(dimension, row.Key, names), row.Value)),
        ];
    }
}

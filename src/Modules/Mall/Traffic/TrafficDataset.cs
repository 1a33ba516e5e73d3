namespace LiveInsight.Mall;

internal sealed class TrafficDataset(TraceHistory history, MallSettings settings, Venues venues) : RowDataset<Counts>(
    Dataset,
    ["venue", "zone", "area", "sensor", "hour", "weekday"],
    Plain("readings", Count.Readings),
    Plain("devices", Count.Devices),
    Plain("visitors", Count.Visitors),
    Plain("visits", Count.Visits),
    Plain("passersby", Count.Passersby),
    new("capture_rate", row => Share(row.Known(Count.Visitors), row.Known(Count.Visitors) + row.Known(Count.Passersby))),
    new("avg_dwell_seconds", row => Share(Exact.ToDecimal(row[Count.Dwell]), row[Count.Visits])),
    Plain("peak_occupancy", Count.Peak),
    Plain("returning_visitors", Count.CameBack),
    new("random_mac_share", row => Share(row.Known(Count.Randomised), row.Known(Count.Devices))),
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

    public static decimal? Share(decimal? part, decimal? whole) =>
        part is null || whole is null ? null : Measure.Ratio(part.Value, whole.Value);

    public DateOnly? FirstChangedDay(long afterRevision) => history.FirstChangedDay(afterRevision, Sighting.Schema);

    /// <summary>Answers queries with the same bounds in one pass, from the days that are not closed.</summary>
    public List<Dictionary<RowKey, Counts>> CountOpenDays(TraceReader reader, IReadOnlyList<Query> queries)
    {
        var questions = queries.Select(query => new Question(query, reader.State.ClosedBefore)).ToList();
        var tallies = questions.ConvertAll(question => new TrafficTally(question, settings.Visits, venues));
        var findsReturning =
            queries.Any(query => query.Measures is [] || query.Measures.Any(name => name is "returning_visitors" or "new_visitors"));
        if (queries is [{ Measures: ["readings"] }])
        {
            reader.FeedReadings(questions[0], tallies[0]);
        }
        else
        {
            reader.Feed(questions, tallies, findsReturning);
        }

        return tallies.ConvertAll(tally => tally.Finish(reader.Store));
    }

    /// <summary>The same from all days, with names.</summary>
    public List<List<ResultRow<Counts>>> Answer(IReadOnlyList<Query> queries, CancellationToken cancel) => history.Read(
        reader => CountOpenDays(reader, queries).Zip(queries, (rows, query) =>
        {
            var question = new Question(query, closedBefore: 0);
            ClosedTraffic.AddTo(rows, question, reader);
            var names = reader.Store.NamesOf(rows.SelectMany(row =>
                new[] { row.Key.Place.Venue, row.Key.Place.Zone, row.Key.Place.Area, row.Key.Place.Sensor, row.Value.Sample.TimeZone }));
            foreach (var area in venues.All.SelectMany(plan => plan.Areas.Values))
            {
                // An area that was seen only through those inside it has no stored name.
                names.TryAdd(area.Label.Key, area.Label.Name);
            }

            return rows
                .Select(row => new ResultRow<Counts>(
                    question.StartOf(row.Key, row.Value.Sample, names), dimension => Question.TextOf(dimension, row.Key, names), row.Value))
                .ToList();
        }).ToList(),
        cancel);

    protected override IReadOnlyList<ResultRow<Counts>> Rows(Query query, CancellationToken cancel) =>
        Answer([query], cancel)[0] is var rows && (rows.Count > 0 || query is not { By.Count: 0, Window: null })
            ? rows
            : [new(null, _ => null, new Counts(default))];

    private static Figure<Counts> Plain(string name, Count count) => new(name, row => row.Known(count));

    private static Figure<Counts> Extra(string name, Count count) => Plain(name, count) with { IsUsual = false };
}

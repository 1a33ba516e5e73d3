namespace LiveInsight.Forecasting.Serving;

/// <summary>Lets kept results be queried, and so published, like any other dataset.</summary>
/// <param name="splitBy">Dimensions across which nothing is ever added.</param>
internal sealed class KeptDataset(
    string name, KeptResults results, IEnumerable<string> dimensions, string[] splitBy,
    (string Name, bool AddsUp)[] measures) : IDataset
{
    private readonly ListedFacts<KeptRow> facts = new(
        [
            .. dimensions.Union(splitBy)
                .Select(
                    dimension => (dimension, (Func<KeptRow, string?>)(row => row.Names.GetValueOrDefault(dimension)))),
        ],
        [
            .. measures.Select(measure => (measure.Name, (Func<IReadOnlyList<KeptRow>, decimal?>)(rows =>
                measure.AddsUp || rows.Count == 1
                    ? rows.Sum(row => row.Numbers.GetValueOrDefault(measure.Name))
                    : null))),
        ]);

    public string Name => name;

    public IReadOnlyList<string> Dimensions => facts.Dimensions;

    public IReadOnlyList<string> Measures => facts.Measures;

    public ResultTable Run(Query query, CancellationToken cancel)
    {
        if (query.Window is { } window && (name != KeptResults.Forecasts || !window.IsCalendar))
        {
            throw new UsageException(
                name == KeptResults.Forecasts
                    ? "Forecasts have the windows day, week and month."
                    : $"{name} has no time, so it takes no window.");
        }

        static long Clock(DateTimeOffset start, TimeBound bound) =>
            bound.IsWallClock ? EventTime.Micros(start.DateTime) : EventTime.Micros(start);
        bool IsInRange(DateTimeOffset start) =>
            (query.From is not { } from || Clock(start, from) >= from.Micros)
                && (query.To is not { } to || Clock(start, to) < to.Micros);

        var rows = results.Read(name, cancel).FindAll(row => row.Start is not { } start || IsInRange(start));
        var split =
            splitBy.Where(dimension => facts.Where(rows, query.Where).Any(row => row.Names.ContainsKey(dimension)));

        // A window keeps the offset of its first row, also where the clocks change within it.
        var starts = new Dictionary<(long Start, string? Store), DateTimeOffset>();
        DateTimeOffset StartOf(KeptRow row)
        {
            var first = row.Start!.Value;
            var start = query.Window!.Start(EventTime.Micros(first.DateTime) / EventTime.MicrosPerSecond);
            var key = (start, row.Names.GetValueOrDefault("store"));
            var clock = DateTime.SpecifyKind(DateTime.UnixEpoch.AddSeconds(start), DateTimeKind.Unspecified);
            starts.TryAdd(key, new DateTimeOffset(clock, first.Offset));
            return starts[key];
        }

        return facts.Answer(
            query with { By = [.. query.By.Union(split)] }, rows.OrderBy(row => row.Start),
            query.Window is null ? null : StartOf);
    }
}

namespace LiveInsight.Views;

/// <param name="Start">Of its window, if it has one.</param>
/// <param name="Store">Empty for rows that name none.</param>
internal sealed record ActivityRow(DateTimeOffset Start, DateOnly Day, string Store, decimal Count);

/// <summary>Asks a dataset when and where it has anything, by its cheapest measure.</summary>
internal sealed class Activity(IDataset dataset, BusinessCalendar calendar, CancellationToken cancel)
{
    private static readonly string[] Counts = ["lines", "readings", "entries"];
    private static readonly string[] Places = ["store", "venue"];

    /// <summary>The dimension that like for like goes by.</summary>
    public string? Place { get; } = Array.Find(Places, dataset.Dimensions.Contains);

    public static Query Within(DateSpan days) =>
        new("") { From = TimeBound.Local(days.First), To = TimeBound.Local(days.Last.AddDays(1)) };

    public List<ActivityRow> Read(Query query)
    {
        string[] measures = query.Measures.Count > 0
            ? [.. query.Measures]
            : [.. Counts.Intersect(dataset.Measures).DefaultIfEmpty(dataset.Measures[0])];
        var table = dataset.Run(query with { Name = dataset.Name, Measures = measures }, cancel);
        return [.. table.Rows.Select(row =>
        {
            var start = table.Cell(row, ResultTable.WindowStart) as DateTimeOffset? ?? DateTimeOffset.UnixEpoch;
            return new ActivityRow(
                start,
                calendar.DateOf(start, query.Window ?? Window.Day),
                table.Text(row, Place ?? "") ?? "",
                measures.Sum(measure => table.Number(row, measure) ?? 0));
        })];
    }

    /// <summary>The days of a span on which each store has something.</summary>
    public Dictionary<string, HashSet<DateOnly>> DaysByStore(DateSpan days) =>
        Read(Within(days) with { By = [Place!], Window = Window.Day })
            .GroupBy(row => row.Store, row => row.Day)
            .ToDictionary(store => store.Key, store => store.ToHashSet());

    public HashSet<string> Stores(Query bounds) => [.. Read(bounds with { By = [Place!] }).Select(row => row.Store)];

    public IEnumerable<DateOnly> DaysChangedAfter(long revision) =>
        Read(new Query("") { Window = Window.Day, ChangedAfter = revision }).Select(row => row.Day);

    /// <summary>The minute after the last row of each of these stores that has any on the day.</summary>
    public IEnumerable<StoreEnd> EndsOf(DateOnly day, IReadOnlyList<string> stores)
    {
        var minutes = Within(new DateSpan(day, day)) with
        {
            By = [Place!],
            Window = Window.Minute,
            Where = [new Filter(Place!, stores)],
        };
        return (stores.Count == 0 ? [] : Read(minutes))
            .GroupBy(row => row.Store, row => row.Start)
            .Select(store => new StoreEnd(store.Key, store.Max().AddMinutes(1).DateTime));
    }

    /// <summary>The minute after a day's last row.</summary>
    /// <param name="measures">What the row must have; null for anything.</param>
    public DateTimeOffset? EndOf(DateOnly day, IReadOnlyList<Filter> where, IReadOnlyList<string>? measures = null) =>
        Read(Within(new DateSpan(day, day)) with { Window = Window.Minute, Where = where, Measures = measures ?? [] })
            .MaxBy(row => row.Start)?.Start.AddMinutes(1);
}

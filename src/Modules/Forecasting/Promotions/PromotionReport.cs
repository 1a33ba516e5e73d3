using LiveInsight.Forecasting.Forecasts;
using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Promotions;

/// <summary>What each past promotion added: its sales, less those of the item's nearest days without one.</summary>
internal sealed class PromotionReport(
    SalesHistory history, IReferenceData reference, IStore store, TimeProvider time) : IDisposable
{
    private const int DaysCompared = 28, FewestDaysCompared = 5;

    // A promotion goes on over a gap this short, such as a day on which it sold nothing.
    private const int LongestGap = 2;

    private static readonly string[] Columns =
    [
        "from", "to", "store", "sku", "product", "promotion", "source", "days", "price_cut", "units", "usual_units",
        "added_units", "uplift", "revenue", "added_revenue", "currency",
    ];

    private readonly Memo<ResultTable> memo = new(store, time, capacity: 2);

    /// <summary>The latest first.</summary>
    public Task<ResultTable> ReadAsync(ForecastRequest request, CancellationToken cancel)
    {
        var asOf = request.AsOf is { } date ? EventTime.Day(date) : history.End(cancel);
        var key = System.Text.Json.JsonSerializer.Serialize(new { request.Where, asOf });
        return memo.GetAsync(key, asOf, request.Staleness, () => Read(request, asOf, cancel), cancel);
    }

    public void Dispose() => memo.Dispose();

    private static IEnumerable<List<int>> Runs(Series series)
    {
        var run = new List<int>();
        foreach (var day in Enumerable.Range(0, series.Values.Length).Where(day => series.Promoted!.Share[day] > 0))
        {
            if (run.Count > 0 && day - run[^1] > LongestGap + 1)
            {
                yield return run;
                run = [];
            }

            run.Add(day);
        }

        if (run.Count > 0)
        {
            yield return run;
        }
    }

    private static object?[]? Describe(Series series, List<int> run, Periods periods, ItemSales sales, int storeLabel)
    {
        bool IsOpen(int day) => !float.IsNaN(series.Values[day]);
        double Trade(IEnumerable<int> some) =>
            some.Sum(day => series.Place.Weeks(periods.Start(day), periods.Start(day + 1)));

        var days = Enumerable.Range(run[0], run[^1] - run[0] + 1).Where(IsOpen).ToList();
        if (days.Count == 0)
        {
            return null;
        }

        var ordinary = Enumerable.Range(0, series.Values.Length)
            .Where(day => IsOpen(day) && series.Promoted!.Share[day] == 0 && (day < run[0] || day > run[^1]))
            .OrderBy(day => Math.Max(run[0] - day, day - run[^1]))
            .Take(DaysCompared)
            .ToList();
        double? Usual(float[] values) => ordinary.Count >= FewestDaysCompared && Trade(ordinary) > 0
            ? ordinary.Sum(day => values[day]) / Trade(ordinary) * Trade(days)
            : null;

        var (first, last) = (periods.Start(run[0]), periods.Start(run[^1]));
        var stated = sales.Stated(series.Labels).FindAll(row => row.Days.First <= last && row.Days.Last >= first);
        var takings = sales.TakingsOf(series.Labels);
        var (units, revenue) =
            (days.Sum(day => (double)takings.Units[day]), days.Sum(day => (double)takings.Revenue[day]));
        var usual = Usual(takings.Units);
        return
        [
            Figure.Date(first), Figure.Date(last), storeLabel < 0
                ? null
                : series.Labels[storeLabel], series.Labels[0], series.Labels[1],
            stated.Select(row => row.Name).OfType<string>().LastOrDefault(), stated.Exists(row => row.IsOn)
                ? "stated"
                : "price",
            days.Count, run.Max(day => series.Promoted!.Cut[day]) is > 0 and var cut ? Figure.Of(cut) : null,
            Figure.Of(units), Figure.Of(usual, 1), Figure.Of(units - usual, 1), usual > 0
                ? Figure.Of((units / usual) - 1)
                : null,
            Figure.Of(revenue), Figure.Of(revenue - Usual(takings.Revenue)), series.Labels[^1],
        ];
    }

    private ResultTable Read(ForecastRequest request, long asOf, CancellationToken cancel)
    {
        var isByStore = PromotionCalendar.Of(reference.Current).NamesStores
            || request.Where.Any(filter => filter.Dimension == "store");
        request = request with { By = isByStore ? ["sku", "product", "store"] : ["sku", "product"], Measure = "units" };
        var (_, panel, sales) = history.Read(ForecastService.Complete(request), asOf, cancel);
        var rows = panel.Series
            .Where(series => series.Promoted is not null && (series.Labels[0] ?? series.Labels[1]) is not null)
            .SelectMany(series =>
                Runs(series).Select(run => Describe(series, run, panel.Periods, sales!, isByStore ? 2 : -1)))
            .OfType<object?[]>()
            .OrderByDescending(row => (string)row[1]!, StringComparer.Ordinal)
            .ThenByDescending(row => (decimal?)row[Array.IndexOf(Columns, "added_units")]);
        return new ResultTable(Columns, [.. rows]);
    }
}

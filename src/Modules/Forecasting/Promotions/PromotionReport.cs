using LiveInsight.Forecasting.Forecasts;
using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Promotions;

/// <summary>What each past promotion added: its sales, less those of the item's nearest days without one.</summary>
internal sealed class PromotionReport(
    SalesHistory history, PanelReader panels, IReferenceData reference, DataVersions versions, TimeProvider time)
    : IDisposable
{
    private const int DaysCompared = 28, FewestDaysCompared = 5;

    // A promotion goes on over a short gap, and a longer one with no sale: some tills flag only the days that sold.
    private const int LongestGap = 2, LongestUnsoldGap = 28;

    private static readonly string[] Columns =
    [
        "from", "to", "store", "sku", "product", "promotion", "source", "days", "price_cut", "units", "usual_units",
        "added_units", "uplift", "revenue", "added_revenue", "currency",
    ];

    private readonly Memo<ResultTable> memo = new(versions, time, capacity: 2);

    /// <summary>The latest first.</summary>
    public Task<ResultTable> ReadAsync(ForecastRequest request, CancellationToken cancel)
    {
        var asOf = request.AsOf is { } date ? EventTime.Day(date) : history.End(cancel);
        var stock = panels.StockVersion(request with { By = ["sku"] }, cancel);
        var key = System.Text.Json.JsonSerializer.Serialize(new { request.Where, asOf, stock });
        return memo.GetAsync(key, asOf, request.Staleness, () => Read(request, asOf, cancel), cancel);
    }

    public void Dispose() => memo.Dispose();

    /// <summary>The first and last period of each promotion.</summary>
    private static List<(int First, int Last)> Runs(Series series)
    {
        bool IsOnePromotion(int before, int after) => after - before - 1 <= LongestGap
            || (after - before - 1 <= LongestUnsoldGap && IsFlaggedBySale(before) && IsFlaggedBySale(after)
                && !series.Values[(before + 1)..after].Any(units => units > 0));
        bool IsFlaggedBySale(int day) => series.Values[day] > 0;

        var runs = new List<(int First, int Last)>();
        foreach (var day in Enumerable.Range(0, series.Values.Length).Where(day => series.Promoted!.Share[day] > 0))
        {
            if (runs is [.., var run] && IsOnePromotion(run.Last, day))
            {
                runs[^1] = run with { Last = day };
            }
            else
            {
                runs.Add((day, day));
            }
        }

        return runs;
    }

    private static IEnumerable<object?[]> Describe(Series series, Periods periods, ItemSales sales, string? store)
    {
        static IEnumerable<int> Days((int First, int Last) run) =>
            Enumerable.Range(run.First, run.Last - run.First + 1);
        bool IsOpen(int day) => !float.IsNaN(series.Values[day]);
        double Trade(List<int> days) => days.Sum(day => series.Place.Weeks(periods.Start(day), periods.Start(day + 1)));

        var (runs, takings, plan) = (Runs(series), sales.TakingsOf(series.Labels), sales.Stated(series.Labels));
        var ordinary = Enumerable.Range(0, series.Values.Length).Except(runs.SelectMany(Days)).Where(IsOpen).ToList();
        foreach (var run in runs.Where(run => Days(run).Any(IsOpen)))
        {
            var days = Days(run).Where(IsOpen).ToList();
            var nearest = ordinary.OrderBy(day => Math.Max(run.First - day, day - run.Last))
                .Take(DaysCompared).ToList();

            // Days on which it did not sell at all may only show that it was not on the shelf.
            var isComparable = nearest.Count >= FewestDaysCompared && Trade(nearest) > 0
                && nearest.Exists(day => takings.Units[day] > 0);
            double Sold(float[] values) => days.Sum(day => (double)values[day]);
            double? Usual(float[] values) =>
                isComparable ? nearest.Sum(day => values[day]) / Trade(nearest) * Trade(days) : null;

            var (first, last) = (periods.Start(run.First), periods.Start(run.Last));
            var stated = plan.FindAll(row => row.Days.First <= last && row.Days.Last >= first);
            var name = stated.Select(row => row.Name).OfType<string>().LastOrDefault();
            var source = stated.Exists(row => row.IsOn) ? "stated" : "price";
            var cut = Days(run).Max(day => series.Promoted!.Cut[day]);
            var (units, usual, revenue) = (Sold(takings.Units), Usual(takings.Units), Sold(takings.Revenue));
            yield return
            [
                Figure.Date(first), Figure.Date(last), store, series.Labels[0], series.Labels[1], name, source,
                days.Count, cut > 0 ? Figure.Of(cut) : null,
                Figure.Of(units), Figure.Of(usual, 1), Figure.Of(units - usual, 1),
                usual > 0 ? Figure.Of((units / usual) - 1) : null,
                Figure.Of(revenue), Figure.Of(revenue - Usual(takings.Revenue)), series.Labels[^1],
            ];
        }
    }

    private ResultTable Read(ForecastRequest request, long asOf, CancellationToken cancel)
    {
        var isByStore = PromotionCalendar.Of(reference.Current).NamesStores
            || request.Where.Any(filter => filter.Dimension == "store");
        request = request with { By = isByStore ? ["sku", "product", "store"] : ["sku", "product"], Measure = "units" };
        var (_, panel, sales) = panels.Read(ForecastService.Complete(request), asOf, cancel);
        var rows = panel.Series
            .Where(series => series.Promoted is not null && (series.Labels[0] ?? series.Labels[1]) is not null)
            .SelectMany(series => Describe(series, panel.Periods, sales!, store: isByStore ? series.Labels[2] : null))
            .OrderByDescending(row => (string)row[1]!, StringComparer.Ordinal)
            .ThenByDescending(row => (decimal?)row[Array.IndexOf(Columns, "added_units")]);
        return new ResultTable(Columns, [.. rows]);
    }
}

using System.Globalization;
using System.Text.Json;
using LiveInsight.Tests.Support;

namespace LiveInsight.Bench.Accuracy;

internal sealed class BakeryAccuracy()
    : ForecastAccuracy("forecast-bakery", "daily units by product, 14 days ahead, from every 19th day")
{
    private const int Horizon = 14;

    // Shares no factor with 7, so the starts fall on every weekday.
    private const int Step = 19;

    public override async Task RunAsync(BenchRun run)
    {
        using var program = new MeasuredProgram();
        await program.IngestAsync(MeasuredProgram.RealData(run, "exports/bakery.csv"));
        var sold =
            (await program.RowsAsync("query", "sales", "--by", "product", "--window", "day", "--measures", "units"))
            .ToDictionary(row => (Product: row.Text("product") ?? "", Day: DateOf(row.Text("window_start")!)),
                row => (double)row.Number("units"));
        var products = sold.Keys.Select(key => key.Product).Distinct().ToList();
        var (first, last) =
            (sold.Keys.Min(key => key.Day).AddDays(56), sold.Keys.Max(key => key.Day).AddDays(1 - Horizon));

        double ours = 0, lastWeek = 0, fourWeeks = 0;
        List<bool> covered = [], coveredWhereSold = [];
        var starts = Enumerable.Range(0, run.Scaled(1 + ((last.DayNumber - first.DayNumber) / Step)))
            .Select(step => first.AddDays(Step * step)).Where(start => start <= last).ToList();
        foreach (var start in starts)
        {
            var bands = Bands(
                await program.RowsAsync(
                    "forecast", "--by", "product", "--measure", "units", "--horizon", $"{Horizon}", "--as-of",
                    Iso(start)), row => row.Text("product") ?? "");
            foreach (var (product, ahead) in products.SelectMany(
                _ => Enumerable.Range(0, Horizon), (product, ahead) => (product, ahead)))
            {
                var actual = sold.GetValueOrDefault((product, start.AddDays(ahead)));
                var weeks = Enumerable.Range(1, 4)
                    .Select(back => sold.GetValueOrDefault((product, start.AddDays((ahead % 7) - (7 * back)))))
                    .ToList();
                var isForecast = bands.TryGetValue((product, start.AddDays(ahead)), out var band);
                (ours, lastWeek, fourWeeks) =
                    (ours + Math.Abs(actual - band.Forecast), lastWeek + Math.Abs(actual - weeks[0]),
                    fourWeeks + Math.Abs(actual - weeks.Average()));
                var isInside = actual >= band.Low && actual <= band.High;
                covered.AddRange(isForecast || actual != 0 ? [isInside] : []);
                coveredWhereSold.AddRange(actual > 0 ? [isInside] : []);
            }
        }

        BenchRun.Report("Start dates", starts.Count, "");
        BenchRun.Report("Total error of last week's value", Math.Round(lastWeek), "units");
        BenchRun.Report("Total error of the mean of four weeks", Math.Round(fourWeeks), "units");
        BenchRun.Report("Total error", Math.Round(ours), "units");
        run.AtMost("Against the better simple rule", ours / Math.Min(lastWeek, fourWeeks), "×", 0.9);
        JudgeCoverage(run, covered);
        BenchRun.Report("The same, of the days on which the product sold",
            100.0 * coveredWhereSold.Count(isInside => isInside) / coveredWhereSold.Count, "%");
    }
}

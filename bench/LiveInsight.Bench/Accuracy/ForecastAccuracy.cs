using System.Globalization;
using System.Text.Json;
using LiveInsight.Tests.Support;

namespace LiveInsight.Bench.Accuracy;

/// <summary>A benchmark of the <c>forecast</c> command. A series with no row is forecast to sell nothing.</summary>
internal abstract class ForecastAccuracy(string name, string description) : Benchmark(name, description)
{
    public override bool RunsByDefault => false;

    protected static DateOnly DateOf(string iso) => DateOnly.Parse(iso[..10], CultureInfo.InvariantCulture);

    protected static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    protected static Dictionary<(string Series, DateOnly Start),
        (double Forecast, double Low, double High)> Bands(JsonElement[] rows, Func<JsonElement, string> series) =>
        rows.ToDictionary(row => (series(row), DateOf(row.Text("window_start")!)),
            row => ((double)row.Number("forecast"), (double)row.Number("low"), (double)row.Number("high")));

    protected static void JudgeCoverage(BenchRun run, List<bool> covered)
    {
        var percent = 100.0 * covered.Count(isInside => isInside) / covered.Count;
        run.AtLeast("Values inside the 80% interval", percent, "%", 72);
        run.AtMost("Values inside the 80% interval", percent, "%", 88);
    }
}

internal sealed class WalmartAccuracy()
    : ForecastAccuracy("forecast-walmart", "weekly revenue by store and department, in ten two-month folds")
{
    public override async Task RunAsync(BenchRun run)
    {
        string PathOf(string file) => MeasuredProgram.RealData(run, $"walmart/{file}.csv");

        // The truth comes from the file itself, with the negative weeks that ingest rejects.
        var sales = File.ReadLines(PathOf("train")).Skip(1).Select(line => line.Split(',')).ToDictionary(
            cells => (Series: $"{cells[0]}/{cells[1]}", Friday: DateOf(cells[2])),
            cells => (Revenue: double.Parse(cells[3], CultureInfo.InvariantCulture), Weight: cells[4] == "TRUE" ? 5 : 1));
        using var program = new MeasuredProgram();
        await program.IngestAsync(PathOf("train"), "--reference", PathOf("stores"), "--reference", PathOf("features"));

        List<(double Ours, double Naive)> errors = [];
        List<bool> covered = [];
        foreach (var start in Enumerable.Range(0, Math.Min(10, run.Scaled(10)))
            .Select(fold => new DateOnly(2011, 3, 1).AddMonths(2 * fold)))
        {
            var bands = Bands(
                await program.RowsAsync("forecast", "--by", "store,category", "--window", "week", "--horizon", "10", "--as-of", Iso(start)),
                row => $"{row.Text("store")}/{row.Text("category")}");
            var weeks = sales.Where(sale => sale.Key.Friday >= start && sale.Key.Friday < start.AddMonths(2)).Select(sale => (
                sale.Value.Revenue,
                sale.Value.Weight,
                Band: bands.GetValueOrDefault((sale.Key.Series, sale.Key.Friday.AddDays(-4))),
                Naive: sales.GetValueOrDefault((sale.Key.Series, sale.Key.Friday.AddDays(-364))).Revenue)).ToList();
            var weights = weeks.Sum(week => week.Weight);
            errors.Add((weeks.Sum(week => week.Weight * Math.Abs(week.Revenue - week.Band.Forecast)) / weights,
                weeks.Sum(week => week.Weight * Math.Abs(week.Revenue - week.Naive)) / weights));
            covered.AddRange(weeks.Select(week => week.Revenue >= week.Band.Low && week.Revenue <= week.Band.High));
            BenchRun.Report($"From {Iso(start)}", Math.Round(errors[^1].Ours), "WMAE",
                FormattableString.Invariant($"364 days earlier: {errors[^1].Naive:N0}"));
        }

        BenchRun.Report("Mean of the value 364 days earlier", Math.Round(errors.Average(error => error.Naive)), "WMAE");
        run.AtMost("Mean", Math.Round(errors.Average(error => error.Ours)), "WMAE", 1600);
        JudgeCoverage(run, covered);
        program.Judge(run, "One fold");
    }
}

internal sealed class BakeryAccuracy() : ForecastAccuracy("forecast-bakery", "daily units by product, 14 days ahead, from every 19th day")
{
    private const int Horizon = 14;

    // Shares no factor with 7, so the starts fall on every weekday.
    private const int Step = 19;

    public override async Task RunAsync(BenchRun run)
    {
        using var program = new MeasuredProgram();
        await program.IngestAsync(MeasuredProgram.RealData(run, "exports/bakery.csv"));
        var sold = (await program.RowsAsync("query", "sales", "--by", "product", "--window", "day", "--measures", "units"))
            .ToDictionary(row => (Product: row.Text("product") ?? "", Day: DateOf(row.Text("window_start")!)),
                row => (double)row.Number("units"));
        var products = sold.Keys.Select(key => key.Product).Distinct().ToList();
        var (first, last) = (sold.Keys.Min(key => key.Day).AddDays(56), sold.Keys.Max(key => key.Day).AddDays(1 - Horizon));

        double ours = 0, lastWeek = 0, fourWeeks = 0;
        List<bool> covered = [], coveredWhereSold = [];
        var starts = Enumerable.Range(0, run.Scaled(1 + ((last.DayNumber - first.DayNumber) / Step)))
            .Select(step => first.AddDays(Step * step)).Where(start => start <= last).ToList();
        foreach (var start in starts)
        {
            var bands = Bands(
                await program.RowsAsync("forecast", "--by", "product", "--measure", "units", "--horizon", $"{Horizon}", "--as-of",
                    Iso(start)), row => row.Text("product") ?? "");
            foreach (var (product, ahead) in products.SelectMany(_ => Enumerable.Range(0, Horizon), (product, ahead) => (product, ahead)))
            {
                var actual = sold.GetValueOrDefault((product, start.AddDays(ahead)));
                var weeks = Enumerable.Range(1, 4)
                    .Select(back => sold.GetValueOrDefault((product, start.AddDays((ahead % 7) - (7 * back))))).ToList();
                var isForecast = bands.TryGetValue((product, start.AddDays(ahead)), out var band);
                (ours, lastWeek, fourWeeks) = (ours + Math.Abs(actual - band.Forecast), lastWeek + Math.Abs(actual - weeks[0]),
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

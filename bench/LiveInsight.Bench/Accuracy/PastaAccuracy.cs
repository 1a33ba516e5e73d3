using LiveInsight.Tests.Support;

namespace LiveInsight.Bench.Accuracy;

internal sealed class PastaAccuracy()
    : ForecastAccuracy("forecast-pasta", "daily units by product with planned promotions, in ten windows of 28 days")
{
    private const int Horizon = 28;

    public override async Task RunAsync(BenchRun run)
    {
        var pasta = new Pasta(run);
        using var program = new MeasuredProgram();
        await program.IngestAsync(pasta.Sales, "--set", "unit_price=1", "--reference", pasta.Promotions);
        var promoted = File.ReadLines(pasta.Promotions).Select(line => line[..line.LastIndexOf(',')]).ToHashSet();

        List<(double Actual, double Forecast, double Scale, bool IsPromoted, bool IsInside)> values = [];
        foreach (var start in Enumerable.Range(1, Math.Min(10, run.Scaled(10)))
            .Select(back => Pasta.End.AddDays(-Horizon * back)))
        {
            var bands = Bands(
                await program.RowsAsync("forecast", "--by", "product", "--measure", "units", "--horizon", $"{Horizon}",
                    "--as-of", Iso(start)),
                row => row.Text("product")!);
            foreach (var (product, units) in pasta.Units)
            {
                var scale = Enumerable.Range(7, pasta.IndexOf(start) - 7)
                    .Average(day => Math.Abs(units[day] - units[day - 7]));
                foreach (var day in Enumerable.Range(0, Horizon).Select(start.AddDays))
                {
                    var (actual, band) = (units[pasta.IndexOf(day)], bands.GetValueOrDefault((product, day)));
                    values.Add((actual, band.Forecast, scale, promoted.Contains($"{Iso(day)},{product}"),
                        actual >= band.Low && actual <= band.High));
                }
            }
        }

        var onPromotion = values.FindAll(value => value.IsPromoted);
        run.AtMost("Mean scaled error", values.Average(value => Math.Abs(value.Actual - value.Forecast) / value.Scale),
            "MASE", 0.716);
        BenchRun.Report("Forecast for a day on promotion", onPromotion.Average(value => value.Forecast), "units");
        BenchRun.Report("Sold on one", onPromotion.Average(value => value.Actual), "units");
        BenchRun.Report("All that was forecast, against all that was sold",
            values.Sum(value => value.Forecast) / values.Sum(value => value.Actual), "×");
        JudgeCoverage(run, values.ConvertAll(value => value.IsInside));
    }
}

using System.Globalization;
using System.Text.Json;
using LiveInsight.Tests.Support;

namespace LiveInsight.Bench.Accuracy;

internal sealed class WalmartAccuracy()
    : ForecastAccuracy("forecast-walmart", "weekly revenue by store and department, in ten two-month folds")
{
    public override async Task RunAsync(BenchRun run)
    {
        string PathOf(string file) => MeasuredProgram.RealData(run, $"walmart/{file}.csv");

        // The truth comes from the file itself, with the negative weeks that ingest rejects.
        var sales = File.ReadLines(PathOf("train")).Skip(1).Select(line => line.Split(',')).ToDictionary(
            cells => (Series: $"{cells[0]}/{cells[1]}", Friday: DateOf(cells[2])),
            cells =>
                (Revenue: double.Parse(cells[3], CultureInfo.InvariantCulture), Weight: cells[4] == "TRUE" ? 5 : 1));
        using var program = new MeasuredProgram();
        await program.IngestAsync(PathOf("train"), "--reference", PathOf("stores"), "--reference", PathOf("features"));

        List<(double Ours, double Naive)> errors = [];
        List<bool> covered = [];
        foreach (var start in Enumerable.Range(0, Math.Min(10, run.Scaled(10)))
            .Select(fold => new DateOnly(2011, 3, 1).AddMonths(2 * fold)))
        {
            var bands = Bands(
                await program.RowsAsync(
                    "forecast", "--by", "store,category", "--window", "week", "--horizon", "10", "--as-of", Iso(start)),
                row => $"{row.Text("store")}/{row.Text("category")}");
            var weeks =
                sales.Where(sale => sale.Key.Friday >= start && sale.Key.Friday < start.AddMonths(2)).Select(sale => (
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

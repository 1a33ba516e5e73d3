using System.Globalization;
using System.Text.Json;
using LiveInsight.Tests.Support;

namespace LiveInsight.Bench.Accuracy;

internal sealed class RecommendationAccuracy()
    : Benchmark("recommend-retail", "precision@10 on what known customers of Online Retail bought in the next month")
{
    private const int Top = 10;

    private static readonly DateOnly Judged = new(2011, 10, 1);

    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        using var program = new MeasuredProgram();
        var folder = MeasuredProgram.RealData(run, "online-retail");
        await program.IngestAsync(folder);

        // Only the description can hold a comma, so the other cells are counted from the ends.
        var purchases = Directory.GetFiles(folder, "*.csv").SelectMany(file => File.ReadLines(file).Skip(1))
            .Select(line => line.Split(','))
            .Where(cells => cells[^2].Length > 0 && !cells[^5].StartsWith('-'))
            .Select(cells => (Customer: NameKey.Tidy(cells[^2]).ToString(), Sku: cells[1].ToUpperInvariant(),
                Day: DateOnly.Parse(cells[^4][..10], CultureInfo.InvariantCulture)))
            .ToList();
        foreach (var start in new[] { Judged, new(2011, 4, 1), new(2011, 7, 1), new(2011, 11, 1) }.Take(run.Scaled(4)))
        {
            var date = start.ToString("O", CultureInfo.InvariantCulture);
            var before = purchases.Where(purchase => purchase.Day < start)
                .ToLookup(purchase => purchase.Customer, purchase => purchase.Sku);
            var after = purchases.Where(purchase => purchase.Day >= start && purchase.Day < start.AddMonths(1)
                && before.Contains(purchase.Customer))
                .ToLookup(purchase => purchase.Customer, purchase => purchase.Sku);
            double Precision(Func<string, IEnumerable<string>> offers) =>
                after.Average(bought => (double)offers(bought.Key).Take(Top).Intersect(bought).Count() / Top);
            async Task<double> Ours(params string[] more)
            {
                JsonElement[] rows =
                    await program.RowsAsync(["recommend", "--all", "--top", $"{Top}", "--as-of", date, .. more]);
                var offers = rows.ToLookup(row => row.Text("customer")!, row => row.Text("sku")!.ToUpperInvariant());
                return Precision(customer => offers[customer]);
            }

            var best = MostCommon(before.SelectMany(skus => skus)).ToList();
            BenchRun.Report($"{date}: best sellers", Precision(_ => best), "",
                FormattableString.Invariant($"{after.Count} customers"));
            BenchRun.Report($"{date}: own most-bought", Precision(customer => MostCommon(before[customer])), "");
            BenchRun.Report(
                $"{date}: best sellers, new only", Precision(customer => best.Except(before[customer])), "");
            foreach (var (what, precision, target) in new[] { ($"{date}: recommend", await Ours(), 0.28),
                ($"{date}: recommend --new-only", await Ours("--new-only"), 0.085) })
            {
                if (start == Judged)
                {
                    run.AtLeast(what, precision, "", target);
                }
                else
                {
                    BenchRun.Report(what, precision, "");
                }
            }
        }

        program.Judge(run, "All customers");
    }

    private static IEnumerable<string> MostCommon(IEnumerable<string> skus) =>
        skus.CountBy(sku => sku).OrderByDescending(sku => sku.Value).ThenBy(sku => sku.Key, StringComparer.Ordinal)
            .Select(sku => sku.Key);
}

using System.Diagnostics;

namespace LiveInsight.Bench;

internal sealed class QueriesBenchmark()
    : Benchmark(
        "queries", "the sales page's queries during ingestion at 10,000 lines a second, over ten copies and over one")
{
    private static readonly string[] Pages = ["all time", "a quarter", "one country"];

    public override async Task RunAsync(BenchRun run)
    {
        var data = RetailData.Of(run);
        var (small, large) = (await MeasureAsync(run, data, data.Once), await MeasureAsync(run, data, data.Tenfold));
        static double P95(IEnumerable<double[]> refreshes) =>
            BenchRun.Percentile(refreshes.SelectMany(times => times), 0.95);

        foreach (var (index, page) in Pages.Index())
        {
            BenchRun.Report($"p95 of a query, {page}", P95(large[index]), "ms", FormattableString.Invariant(
                $"one copy: {P95(small[index]):0} ms; all {large[index][0].Length} in turn: ")
                    + FormattableString.Invariant(
                        $"{BenchRun.Median(large[index].Select(times => times.Sum())):0} ms"));
        }

        var (overLarge, overSmall) = (P95(large.SelectMany(page => page)), P95(small.SelectMany(page => page)));
        run.AtMost("p95 of a query, all three pages", overLarge, "ms", 100);
        run.AtMost("The same, ten copies against one", overLarge / overSmall, "x", 2);
    }

    private static async Task<List<double[]>[]> MeasureAsync(BenchRun run, RetailData data, string file)
    {
        // A copy, so that what is sent now does not weigh on other benchmarks.
        using var sandbox = new Sandbox();
        foreach (var stored in Directory.GetFiles((await data.Loaded(file)).DataFolder))
        {
            File.Copy(
                stored, Path.Combine(Directory.CreateDirectory(sandbox.DataFolder).FullName, Path.GetFileName(stored)));
        }

        using var server = await ServerProcess.Serve(sandbox);
        var country = (await server.Json("/api/v1/query/sales?by=country&top=2"))[1].Text("country");
        string[][] pages =
        [
            DashboardPage.Queries(),
            DashboardPage.Queries(new DateOnly(2011, 3, 10), new DateOnly(2011, 6, 8)),
            DashboardPage.Queries(filter: $"country={Uri.EscapeDataString(country!)}"),
        ];
        await DashboardPage.WatchAsync(
            server, pages, Task.Run(() => new SalesLoad(server, 10_000).RunAsync(TimeSpan.FromSeconds(3))));
        var load = Task.Run(() => new SalesLoad(server, 10_000).RunAsync(TimeSpan.FromSeconds(run.Scaled(20))));
        var timings = await DashboardPage.WatchAsync(server, pages, load);
        await load;
        return timings;
    }
}

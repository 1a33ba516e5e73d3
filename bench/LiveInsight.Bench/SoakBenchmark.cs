using System.Diagnostics;

namespace LiveInsight.Bench;

internal sealed class SoakBenchmark()
    : Benchmark("soak", "ten minutes at 20,000 lines a second, with two dashboards open")
{
    private const int Stretches = 10;

    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        using var sandbox = new Sandbox();
        using var server = await ServerProcess.Serve(sandbox);
        var stretch = TimeSpan.FromSeconds(run.Scaled(60));
        var load = Task.Run(() => new SalesLoad(server, 20_000).RunAsync(stretch * Stretches));
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        var dashboards = Enumerable.Range(0, 2)
            .Select(_ => DashboardPage.WatchAsync(server, [DashboardPage.Queries(today, today.AddDays(2))], load))
            .ToList();

        var memory = new List<double>();
        using var process = Process.GetProcessById(server.Id);
        using var timer = new PeriodicTimer(stretch / 6);
        while (memory.Count < Stretches * 6 && await timer.WaitForNextTickAsync())
        {
            process.Refresh();
            memory.Add(process.WorkingSet64 / 1e6);
        }

        var latencies = await load;
        await Task.WhenAll(dashboards);
        var rows = memory.Chunk(6).Zip(latencies.Chunk(latencies.Count / Stretches),
            (megabytes, waits) =>
                (Mb: megabytes.Average(), P50: BenchRun.Median(waits), P99: BenchRun.Percentile(waits, 0.99))).ToList();
        Console.WriteLine("stretch   memory MB   p50 ms   p99 ms");
        foreach (var (index, row) in rows.Index())
        {
            Console.WriteLine(FormattableString.Invariant($"{index + 1,7} {row.Mb,11:0} {row.P50,8:0} {row.P99,8:0}"));
        }

        run.AtMost("Memory, the last three stretches against the third to fifth",
            rows[^3..].Average(row => row.Mb) / rows[2..5].Average(row => row.Mb), "x", 1.25);
        run.AtMost("Median lag in the last stretch", rows[^1].P50, "ms", 250);
    }
}

using System.Diagnostics;

namespace LiveInsight.Bench;

internal sealed class LatencyBenchmark() : Benchmark("latency", "from a sale's arrival to its server-sent event, at 10,000 lines a second")
{
    // A sale waits for the end of its second, even if the batch itself then took no time.
    private const double MicroBatchP99 = 990;

    public override async Task RunAsync(BenchRun run)
    {
        using var sandbox = new Sandbox();
        using var server = await ServerProcess.Serve(sandbox);
        await new SalesLoad(server, 10_000).RunAsync(TimeSpan.FromSeconds(5));
        var latencies = await new SalesLoad(server, 10_000).RunAsync(TimeSpan.FromSeconds(run.Scaled(30)));
        var p99 = BenchRun.Percentile(latencies, 0.99);
        BenchRun.Report("Median", BenchRun.Median(latencies), "ms");
        BenchRun.Report("Longest", latencies.Max(), "ms");
        BenchRun.Report("p99, against the least that a one-second micro-batch can have", p99 / MicroBatchP99, "x");
        run.AtMost("p99", p99, "ms", 250);
    }
}

internal sealed class SweepBenchmark() : Benchmark("sweep", "CPU, memory and latency as the input rate grows")
{
    public override async Task RunAsync(BenchRun run)
    {
        using var sandbox = new Sandbox();
        using var server = await ServerProcess.Serve(sandbox);
        await new SalesLoad(server, 10_000).RunAsync(TimeSpan.FromSeconds(5));
        Console.WriteLine("   lines/s   cores   peak MB   p50 ms   p99 ms");
        foreach (var rate in new[] { 1_000, 10_000, 20_000, 50_000, 100_000, 200_000 })
        {
            var (before, clock) = (Measured.Of(server.Id)!, Stopwatch.StartNew());
            var latencies = await new SalesLoad(server, rate).RunAsync(TimeSpan.FromSeconds(run.Scaled(10)));
            var after = Measured.Of(server.Id)!;
            Console.WriteLine(FormattableString.Invariant(
                $"{rate,10:N0} {(after.CpuSeconds - before.CpuSeconds) / clock.Elapsed.TotalSeconds,7:0.00} {after.PeakMb,9:0} {BenchRun.Median(latencies),8:0} {BenchRun.Percentile(latencies, 0.99),8:0}"));
        }
    }
}

internal sealed class SoakBenchmark() : Benchmark("soak", "ten minutes at 20,000 lines a second, with two dashboards open")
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
            .Select(_ => DashboardPage.WatchAsync(server, [DashboardPage.Queries(today, today.AddDays(2))], load)).ToList();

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
            (megabytes, waits) => (Mb: megabytes.Average(), P50: BenchRun.Median(waits), P99: BenchRun.Percentile(waits, 0.99))).ToList();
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

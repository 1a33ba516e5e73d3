using System.Diagnostics;

namespace LiveInsight.Bench;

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
                $"{rate,10:N0} {(after.CpuSeconds - before.CpuSeconds) / clock.Elapsed.TotalSeconds,7:0.00} ")
                    + FormattableString.Invariant(
                        $"{after.PeakMb,9:0} {BenchRun.Median(latencies),8:0} ")
                            + FormattableString.Invariant($"{BenchRun.Percentile(latencies, 0.99),8:0}"));
        }
    }
}

using System.Diagnostics;

namespace LiveInsight.Bench;

internal sealed class LatencyBenchmark()
    : Benchmark("latency", "from a sale's arrival to its server-sent event, at 10,000 lines a second")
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

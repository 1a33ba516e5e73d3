using System.Globalization;

namespace LiveInsight.Bench;

internal sealed class PostgresBenchmark()
    : Benchmark("postgres", "what a sale line costs a worker and the shared database")
{
    private const double TicksPerSecond = 100;

    public override async Task RunAsync(BenchRun run)
    {
        var data = RetailData.Of(run);
        using var postgres = new PostgresServer(durable: true);
        using var sandbox = new Sandbox();
        sandbox.Variables["LIVEINSIGHT_DATABASE"] = postgres.NewDatabase();
        await sandbox.Json("views");

        var before = DatabaseCpuSeconds(postgres);
        var bulk = await Measured.Run(sandbox, "ingest", data.Once);
        await Task.Delay(1000);
        BenchRun.Report("Bulk: lines a second, one worker", data.Lines / bulk.Seconds, "/s");
        BenchRun.Report("Bulk: worker CPU a line", bulk.CpuSeconds * 1e6 / data.Lines, "µs");
        BenchRun.Report("Bulk: database CPU a line", (DatabaseCpuSeconds(postgres) - before) * 1e6 / data.Lines, "µs");
        await using (var reader = await sandbox.Serve())
        {
            BenchRun.Agree("the lines stored", reader.Get<IDeliveries>().Overall().Accepted, data.Lines);
            BenchRun.Report(
                "Disk a line, with views and indexes", (double)reader.Get<IStore>().Bytes / data.Lines, "bytes");
        }

        const int Rate = 5_000;
        var seconds = run.Scaled(20);
        before = DatabaseCpuSeconds(postgres);
        using var server = await ServerProcess.Serve(sandbox);
        var idle = Measured.Of(server.Id)!;
        var latencies = await new SalesLoad(server, Rate).RunAsync(TimeSpan.FromSeconds(seconds));
        BenchRun.Report("Live at 5,000 a second: worker CPU a line",
            (Measured.Of(server.Id)!.CpuSeconds - idle.CpuSeconds) * 1e6 / Rate / seconds, "µs");
        server.Kill();
        await Task.Delay(1000);
        BenchRun.Report("Live at 5,000 a second: database CPU a line",
            (DatabaseCpuSeconds(postgres) - before) * 1e6 / Rate / seconds, "µs");
        BenchRun.Report(
            "Live at 5,000 a second: p99 to the server-sent event", BenchRun.Percentile(latencies, 0.99), "ms");
    }

    /// <summary>
    /// Linux adds the time of each connection's process to the server's own once that connection has closed.
    /// </summary>
    private static double DatabaseCpuSeconds(PostgresServer postgres) =>
        File.ReadAllText($"/proc/{postgres.ProcessId}/stat")
            .Split(") ")[1].Split(' ')[11..15].Sum(ticks => double.Parse(ticks, CultureInfo.InvariantCulture))
            / TicksPerSecond;
}

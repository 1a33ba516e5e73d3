using System.Diagnostics;
using LiveInsight.Tests.Sources;

namespace LiveInsight.Bench;

internal sealed class FollowedFolderBenchmark()
    : Benchmark("followed-folder", "serve on thousands of small files: the first load, a restart, an append")
{
    private const int LinesPerFile = 100;

    public override async Task RunAsync(BenchRun run)
    {
        using var sandbox = new Sandbox();
        var files = run.Scaled(5_000);
        for (var file = 0; file < files; file++)
        {
            var lines = Enumerable.Range(file * LinesPerFile, LinesPerFile).Select(SourceChecks.Csv);
            sandbox.Write($"in/{file}.csv", SourceChecks.Header + string.Concat(lines));
        }

        foreach (var start in new[] { "first load", "restart" })
        {
            var clock = Stopwatch.StartNew();
            using var server = await ServerProcess.Serve(sandbox, "in");
            await Eventually.True(async () =>
                (await server.Json("/api/v1/status")).ToString().Contains("0 refused", StringComparison.Ordinal));
            BenchRun.Report($"{start} of {files} files, from launch", clock.Elapsed.TotalSeconds, "s");
            var loaded = await AcceptedAsync(server);
            BenchRun.Agree("lines", loaded, (long)files * LinesPerFile);
            if (start == "restart")
            {
                clock.Restart();
                await File.AppendAllTextAsync(sandbox.PathOf("in/0.csv"), SourceChecks.Csv(1));
                await Eventually.Equal(loaded + 1, () => AcceptedAsync(server));
                BenchRun.Report("from the first append to its commit", clock.Elapsed.TotalMilliseconds, "ms");
            }
        }
    }

    private static async Task<long> AcceptedAsync(ServerProcess server) =>
        (await server.Json("/api/v1/ledger")).AsLedger().Accepted;
}

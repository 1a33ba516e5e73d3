using System.Collections.Concurrent;

namespace LiveInsight.Tests.Engine;

public sealed class WorkerRunnerTests
{
    [Fact]
    public async Task Each_different_fault_is_logged_and_a_worker_that_says_nothing_recovers()
    {
        var faults = new ConcurrentQueue<string>(["first fault", "first fault", "second fault"]);
        using var sandbox = new Sandbox { Adjust = services => services.AddWorker(_ => new Quiet(faults)) };
        await using var server = await sandbox.Serve();

        await Eventually.True(() => server.Log.Contains("quiet is working again", StringComparison.Ordinal));

        Assert.Equal(
            ["warning: quiet: first fault", "warning: quiet: second fault", "quiet is working again."],
            server.Log.Split('\n', StringSplitOptions.TrimEntries)
                .Where(line => line.Contains("quiet", StringComparison.Ordinal)));
        Assert.Equal("ready", (await server.Json("/readyz")).Text("status"));
    }

    private sealed class Quiet(ConcurrentQueue<string> faults) : IWorker
    {
        public string Name => "quiet";

        public Task RunAsync(CancellationToken cancel) => faults.TryDequeue(out var fault)
            ? throw new InvalidOperationException(fault)
            : Task.Delay(Timeout.Infinite, cancel);
    }
}

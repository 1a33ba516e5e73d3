using System.Diagnostics.Metrics;

namespace LiveInsight.Publishing;

/// <summary>Follows the store for one target, in rounds. A target that is away delays only itself.</summary>
/// <param name="interval">The least time from one round to the next.</param>
internal sealed class Publisher(
    string name,
    TimeSpan interval,
    Func<ITarget> open,
    IStore store,
    IChangeFeed changes,
    IPipeline pipeline,
    StatusBoard status,
    TimeProvider time,
    IMeterFactory meters)
    : IWorker
{
    private const long CaughtUp = 0;

    // Pacing follows the real clock: it is about the outside world, which a test's clock does not move.
    private static readonly TimeProvider Clock = TimeProvider.System;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(100);

    private ObservableGauge<double>? delay;
    private long behindSince;

    public string Name => name;

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        delay ??= meters.Create("LiveInsight.Publishing").CreateObservableGauge(
            "liveinsight.publish.delay",
            () => new Measurement<double>(
                Volatile.Read(ref behindSince) is not CaughtUp and var since
                    ? Clock.GetElapsedTime(since).TotalSeconds
                    : 0,
                KeyValuePair.Create<string, object?>("target", name)),
            "s",
            "How long the oldest change has waited to be published.");
        try
        {
            await FollowAsync(cancel);
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            // The duty has passed to another process, or the server is stopping.
            behindSince = CaughtUp;
            throw;
        }
    }

    private async Task FollowAsync(CancellationToken cancel)
    {
        FallBehind();
        ShowProgress("Starting.");
        using var target = open();
        var rounds = new Rounds(target, new Cursors(name, store, time), store, changes, time, ShowProgress);
        try
        {
            await RepeatAsync(rounds, target, cancel);
        }
        finally
        {
            rounds.SaveBeforeStopping();
        }
    }

    private async Task RepeatAsync(Rounds rounds, ITarget target, CancellationToken cancel)
    {
        var pace = new Pace(interval, () => pipeline.Figures, Clock);
        while (true)
        {
            var (started, seen) = (Clock.GetTimestamp(), changes.Revision);
            var isComplete = await rounds.RunAsync(cancel);
            var problem = rounds.Problem;
            status.Report(name, problem is null ? Condition.Working : Condition.Degraded, problem ?? "");
            if (isComplete)
            {
                behindSince = changes.Revision > seen ? started : CaughtUp;
            }

            var resting = pace.RestAsync(Clock.GetElapsedTime(started), cancel);
            var hasWorkLeft = !isComplete || target.Outlets.Any(outlet => outlet.DueAt is not null);
            await WaitForChangeAsync(seen, hasWorkLeft ? RetryInterval : rounds.LongestWait, cancel);
            await resting;
        }
    }

    /// <summary>Trouble stays on the board until a round has ended without it.</summary>
    private void ShowProgress(string detail)
    {
        if (!status.All.Any(part => part.Component == name && part.Condition != Condition.Working))
        {
            status.Report(name, Condition.Working, detail);
        }
    }

    private async Task WaitForChangeAsync(long after, TimeSpan patience, CancellationToken cancel)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        waiting.CancelAfter(patience);
        await ((Task)changes.WaitAsync(after, waiting.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (changes.Revision > after)
        {
            FallBehind();
        }
    }

    private void FallBehind() => Interlocked.CompareExchange(ref behindSince, Clock.GetTimestamp(), CaughtUp);
}

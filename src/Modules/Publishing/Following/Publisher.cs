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
    StatusBoard status,
    TimeProvider time,
    IMeterFactory meters)
    : IWorker
{
    private const long CaughtUp = 0;

    // Pacing follows the real clock: it is about the outside world, which a test's clock does not move.
    private static readonly TimeProvider Clock = TimeProvider.System;
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(5);

    private ObservableGauge<double>? delay;
    private long behindSince;

    public string Name => name;

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        delay ??= meters.Create("LiveInsight.Publishing").CreateObservableGauge(
            "liveinsight.publish.delay",
            () => new Measurement<double>(
                Volatile.Read(ref behindSince) is not CaughtUp and var since ? Clock.GetElapsedTime(since).TotalSeconds : 0,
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
        using var target = open();
        var cursors = new Cursors(name, store, time);
        Dictionary<string, string>? generations = null;
        for (long prepared = 0; ;)
        {
            var (started, seen) = (Clock.GetTimestamp(), changes.Revision);
            if (generations is null || Clock.GetElapsedTime(prepared) >= CheckInterval)
            {
                (generations, prepared) = (await target.PrepareAsync(cancel), started);
            }

            var (isComplete, failure) = await RoundAsync(target, generations, cursors, cancel);
            var problem = failure ?? target.Problem;
            status.Report(name, problem is null ? Condition.Working : Condition.Degraded, problem ?? "");
            generations = failure is null ? generations : null;
            if (isComplete)
            {
                behindSince = changes.Revision > seen ? started : CaughtUp;
            }

            // Resting as long as the round took leaves the pipeline and the dashboard their share of the machine.
            var rest = TimeSpan.FromTicks(Math.Max(interval.Ticks, Math.Min(Clock.GetElapsedTime(started).Ticks, LongestRest.Ticks)));
            var resting = Task.Delay(rest, Clock, cancel);
            if (isComplete)
            {
                await WaitForChangeAsync(seen, target.Outlets.Any(outlet => outlet.DueAt is not null) ? rest : CheckInterval, cancel);
            }

            await resting;
        }
    }

    private async Task<(bool IsComplete, string? Failure)> RoundAsync(
        ITarget target, Dictionary<string, string> generations, Cursors cursors, CancellationToken cancel)
    {
        var (isComplete, isUnsaved, saved) = (true, false, Clock.GetTimestamp());
        string? failure = null;
        foreach (var outlet in target.Outlets)
        {
            var generation = generations[outlet.Name];
            var after = cursors.RevisionOf(outlet, generation);
            if (after is { } known && !(outlet.DueAt <= time.GetUtcNow()) && !await HasChangedAsync(outlet.Topic, known, cancel))
            {
                continue;
            }

            // Read first: a commit during the queries is then sent again, rather than missed.
            var revision = store.Read(reader => reader.Revision, cancel);
            try
            {
                if (await outlet.PublishAsync(after, cursors, cancel))
                {
                    cursors.Move(outlet, generation, revision);
                }
                else
                {
                    isComplete = false;
                }
            }
            catch (ViewFailedException error)
            {
                (isComplete, failure) = (false, failure ?? error.Message);
            }

            isUnsaved = Clock.GetElapsedTime(saved) < SaveInterval;
            if (!isUnsaved)
            {
                cursors.Save();
                saved = Clock.GetTimestamp();
            }
        }

        if (isUnsaved)
        {
            cursors.Save();
        }

        return (isComplete, failure);
    }

    private async Task<bool> HasChangedAsync(string topic, long after, CancellationToken cancel) =>
        changes.Revision > after && (await changes.WaitAsync(after, cancel)).Topics.Contains(topic);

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

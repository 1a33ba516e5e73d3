using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Core;

/// <summary>Starts a worker again after each failure, logs the failure, and reports when it has recovered.</summary>
internal sealed class WorkerRunner(IWorker worker, IDuties duties, StatusBoard status, ILogger<WorkerRunner> log)
    : BackgroundService
{
    private static readonly Backoff Restarts = new(TimeSpan.FromMilliseconds(250), TimeSpan.FromSeconds(10));
    private static readonly TimeSpan ShortestProbation = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestProbation = TimeSpan.FromMinutes(1);

    // A probation follows the real clock: it waits for the outside world, which a test's clock does not move.
    private static readonly TimeProvider Clock = TimeProvider.System;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Failure? last = null;
        for (var retries = 0; !stoppingToken.IsCancellationRequested; retries++)
        {
            var started = Clock.GetTimestamp();
            try
            {
                await AttemptAsync(last, stoppingToken);
                return;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                last = new Failure(Report(error), Probation(error, Clock.GetElapsedTime(started)));
            }
            catch (Exception)
            {
                // Stopping interrupted it; whatever was not committed is read again at the next start.
                return;
            }

            retries = Clock.GetElapsedTime(started) > Restarts.Longest ? 0 : retries;
            await Restarts.WaitAsync(retries, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// How long the next attempt must last to count as a recovery: longer than this one took to fail, which may have
    /// been a timeout. The store reports its own condition, so there is no need to wait for that.
    /// </summary>
    private static TimeSpan Probation(Exception error, TimeSpan lasted) => error is StoreUnavailableException
        ? ShortestProbation
        : TimeSpan.FromTicks(Math.Clamp(lasted.Ticks * 2, ShortestProbation.Ticks, LongestProbation.Ticks));

    private async Task AttemptAsync(Failure? last, CancellationToken cancel)
    {
        using var probation = last is null
            ? null
            : Clock.CreateTimer(_ => status.Recover(last.Status), null, last.Probation, Timeout.InfiniteTimeSpan);
        await (worker.RunsOnce ? duties.HoldAsync(worker.Name, worker.RunAsync, cancel) : worker.RunAsync(cancel));
        if (last is not null)
        {
            status.Recover(last.Status);
        }
    }

    private ComponentStatus Report(Exception error)
    {
        // The board logs only a change of condition, and another fault of a degraded worker is none.
        if (status.Of(worker.Name) is { Condition: Condition.Degraded } before && before.Detail != error.Message)
        {
            log.LogWarning("{Worker}: {Cause}", worker.Name, error.Message);
        }

        return status.Report(worker.Name, Condition.Degraded, error.Message);
    }

    private sealed record Failure(ComponentStatus Status, TimeSpan Probation);
}

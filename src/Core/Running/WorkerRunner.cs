using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Core;

internal sealed class WorkerRunner(IWorker worker, IDuties duties, StatusBoard status) : BackgroundService
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Pauses follow the real clock: they wait for the outside world, which a test's clock does not move.
        var clock = TimeProvider.System;
        var pause = FirstPause;
        while (!stoppingToken.IsCancellationRequested)
        {
            var started = clock.GetTimestamp();
            try
            {
                await (worker.RunsOnce ? duties.HoldAsync(worker.Name, worker.RunAsync, stoppingToken) : worker.RunAsync(stoppingToken));
                return;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                status.Report(worker.Name, Condition.Degraded, error.Message);
            }
            catch (Exception)
            {
                // Stopping interrupted it; whatever was not committed is read again at the next start.
                return;
            }

            pause = clock.GetElapsedTime(started) > LongestPause ? FirstPause : pause;
            await Task.Delay(pause, clock, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            pause = TimeSpan.FromTicks(Math.Min(pause.Ticks * 2, LongestPause.Ticks));
        }
    }
}

using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Core;

internal sealed class WorkerRunner(IWorker worker, IDuties duties, StatusBoard status) : BackgroundService
{
    private static readonly Backoff Restarts = new(TimeSpan.FromMilliseconds(250), TimeSpan.FromSeconds(10));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var clock = TimeProvider.System;
        for (var retries = 0; !stoppingToken.IsCancellationRequested; retries++)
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

            retries = clock.GetElapsedTime(started) > Restarts.Longest ? 0 : retries;
            await Restarts.WaitAsync(retries, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}

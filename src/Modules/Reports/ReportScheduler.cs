namespace LiveInsight.Reports;

internal sealed class ReportScheduler(
    Dictionary<string, ReportSettings> reports, ReportDesk desk, Sendings sendings, StatusBoard status,
    TimeProvider time) : IWorker
{
    private static readonly TimeSpan CheckEvery = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestSending = TimeSpan.FromMinutes(1);

    public string Name => "scheduled reports";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        while (true)
        {
            foreach (var subscription in Subscription.All(reports))
            {
                cancel.ThrowIfCancellationRequested();
                if (sendings.Claim(subscription) is { } day)
                {
                    await SendAsync(subscription, day, cancel);
                }
            }

            status.Report(Name, Condition.Working);
            await Task.Delay(CheckEvery, time, cancel);
        }
    }

    private async Task SendAsync(Subscription subscription, DateOnly day, CancellationToken cancel)
    {
        var component = $"report {subscription.Report}";
        try
        {
            var report = await desk.WriteAsync(subscription, cancel);

            // Stopping does not cut it short, which would leave open whether it arrived.
            using var patience = new CancellationTokenSource(LongestSending);
            await desk.DeliverAsync(subscription, report, Sendings.IdOf(subscription, day), patience.Token);
            sendings.MarkSent(subscription, day);
            status.Remove(component);
        }
        catch (Exception error) when (
            error is RefusalException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            status.Report(
                component, Condition.Degraded, $"It could not be sent, and will be tried again. {error.Message}");
        }
    }
}

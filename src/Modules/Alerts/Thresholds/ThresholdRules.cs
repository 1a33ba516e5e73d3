namespace LiveInsight.Alerts;

/// <summary>Judges the users' thresholds when their datasets change, and as windows end.</summary>
internal sealed class ThresholdRules(
    AlertSettings settings, IQueries queries, IAlerts alerts, IChangeFeed changes, StatusBoard status,
    TimeProvider time) : IWorker
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private readonly List<Threshold> thresholds =
        [.. settings.Thresholds.Select(entry => new Threshold(entry.Key, entry.Value, queries))];

    public string Name => "alert thresholds";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        var watch = new TopicWatch(changes, [.. thresholds.Select(threshold => threshold.Dataset)]);
        while (true)
        {
            var started = TimeProvider.System.GetTimestamp();
            var faults = thresholds.Select(threshold => Judge(threshold, cancel)).OfType<string>().ToList();
            status.Report(Name, faults.Count == 0 ? Condition.Working : Condition.Degraded, string.Join(' ', faults));
            await TopicWatch.RestAsync(started, cancel);
            await watch.WaitAsync(LongestWait, time, cancel);
        }
    }

    /// <summary>Gives the reason if its dataset will not answer it; the other thresholds go on.</summary>
    private string? Judge(Threshold threshold, CancellationToken cancel)
    {
        try
        {
            alerts.Observe(
                threshold.Rule, threshold.Read(alerts.Tuned(threshold.Rule).Warning, time.GetUtcNow(), cancel),
                threshold.SeesEverySubject);
            return null;
        }
        catch (UsageException error)
        {
            return $"alerts.thresholds.{threshold.Rule.Name}: {error.Message}";
        }
    }
}

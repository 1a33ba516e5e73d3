namespace LiveInsight.Alerts;

/// <summary>Resolves the alerts of rules that are gone, and deletes what is too old to keep.</summary>
internal sealed class AlertUpkeep(
    IStore store, LifeCycle lifeCycle, RuleBook rules, RetentionSettings retention, TimeProvider time) : IWorker
{
    private static readonly TimeSpan UsualRetention = TimeSpan.FromDays(90);

    public string Name => "alert upkeep";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        var inUse = store.Read(reader =>
            reader.Query($"SELECT DISTINCT rule_name FROM alerts WHERE {AlertTable.Active}", row => row.Text(0)!),
            cancel);
        foreach (var name in inUse)
        {
            if (rules.Tuned(new AlertRule(name, "") { Enabled = false }) is { Enabled: false } gone)
            {
                lifeCycle.Apply(gone, []);
            }
        }

        long anHourAgo = 0;
        while (true)
        {
            var now = time.GetUtcNow();
            var oldest = EventTime.Micros(now - (retention.Alerts ?? UsualRetention));
            store.Write(writer =>
            {
                SalesRewrites.Forget(writer, upTo: anHourAgo);
                anHourAgo = writer.Revision;
                writer.Execute("DELETE FROM outbox WHERE written_at < $1", EventTime.Micros(now - Outbox.KeptFor));
                writer.Execute("DELETE FROM undelivered WHERE set_aside_at < $1", oldest);
                if (writer.Execute("DELETE FROM alerts WHERE resolved_at < $1", oldest) > 0)
                {
                    writer.Announce(AlertTable.Topic);
                }
            });
            await Task.Delay(TimeSpan.FromHours(1), time, cancel);
        }
    }
}

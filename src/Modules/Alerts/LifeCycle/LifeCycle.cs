using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

/// <summary>Opens, escalates and resolves alerts. Each change and its message are one transaction.</summary>
internal sealed class LifeCycle(
    IStore store, IChangeFeed changes, RuleBook rules, Outbox outbox, AlertSettings settings,
    TimeProvider time) : IAlerts, IAlertBook
{
    private const string LastId = "alerts.last_id";

    private readonly Lock gate = new();
    private readonly TopicWatch watch = new(changes, AlertTable.Topic);

    // By rule and subject. Only a cache, which spares the store the readings that change nothing.
    private readonly Dictionary<string, Dictionary<string, Alert>> latest = [];
    private readonly Transitions transitions = new(settings);

    public AlertRule Tuned(AlertRule rule) => rules.Tuned(rule);

    public void Observe(
        AlertRule rule, IReadOnlyList<Observation> observations, bool isComplete = false,
        Action<IStoreWriter, AlertRaised>? raised = null)
    {
        var tuned = Tuned(rule);
        Apply(tuned, [.. observations.Select(observation => Finding.Of(tuned, observation))], isComplete, raised);
    }

    void IAlertBook.Apply(AlertRule rule, IReadOnlyList<Finding> findings, bool isComplete) =>
        Apply(rule, findings, isComplete);

    /// <param name="rule">As tuned.</param>
    public void Apply(
        AlertRule rule, IReadOnlyList<Finding> findings, bool isComplete = false,
        Action<IStoreWriter, AlertRaised>? raised = null)
    {
        var now = time.GetUtcNow();
        (findings, isComplete) = rule.Enabled ? (findings, isComplete) : ([], true);
        lock (gate)
        {
            findings = transitions.Sustained(rule, findings, isComplete, now);
            if (!transitions.Changes(rule, Latest(rule, now), findings, isComplete, now).Any())
            {
                return;
            }
        }

        // Decided again on what the store holds now, since a person or another process may have been first.
        store.Write(writer =>
            Commit(writer, [.. transitions.Changes(rule, Load(writer, rule, now), findings, isComplete, now)], raised));
    }

    public IReadOnlyList<Alert> Active(AlertRule rule)
    {
        lock (gate)
        {
            return [.. Latest(rule, time.GetUtcNow()).Values.Where(alert => alert.IsActive)];
        }
    }

    public bool WouldRaise(AlertRule rule, Finding finding)
    {
        lock (gate)
        {
            var now = time.GetUtcNow();
            return transitions.Next(
                rule, Latest(rule, now).GetValueOrDefault(finding.Key), finding, now) is { Alert.IsActive: true };
        }
    }

    public Change Resolve(Alert alert, string resolution) => Transitions.Resolve(alert, resolution, time.GetUtcNow());

    /// <summary>Stores the alerts, numbers the new ones, and posts the messages.</summary>
    public void Commit(
        IStoreWriter writer, IReadOnlyList<Change> changed, Action<IStoreWriter, AlertRaised>? raised = null)
    {
        if (changed.Count == 0)
        {
            return;
        }

        var lastId = writer.Counter(LastId) ?? 0;
        var numbered =
            changed.Select(change =>
                change.Alert.Id > 0 ? change : change with { Alert = change.Alert with { Id = ++lastId } }).ToList();
        writer.SetCounter(LastId, lastId);
        AlertTable.Save(writer, numbered.ConvertAll(change => change.Alert));

        var messages = numbered.Where(change => change.Tell)
            .Select(change => change.Alert.IsActive ? change.Alert.AsRaised() : (object)change.Alert.AsResolved())
            .ToList();
        outbox.Add(writer, messages);
        foreach (var message in messages.OfType<AlertRaised>())
        {
            raised?.Invoke(writer, message);
        }
    }

    private static Dictionary<string, Alert> Load(IStoreReader reader, AlertRule rule, DateTimeOffset now) => AlertTable
        .Load(reader, $"rule_name = $1 AND ({AlertTable.Active} OR resolved_at > $2) ORDER BY alert_id DESC", rule.Name,
            EventTime.Micros(now - rule.CoolDown))
        .DistinctBy(alert => alert.Finding.Key)
        .ToDictionary(alert => alert.Finding.Key);

    private Dictionary<string, Alert> Latest(AlertRule rule, DateTimeOffset now)
    {
        if (watch.TakeChange())
        {
            latest.Clear();
        }

        return latest.GetValueOrDefault(rule.Name)
            ?? (latest[rule.Name] = store.Read(reader => Load(reader, rule, now)));
    }
}

using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

/// <summary>Opens, escalates and resolves alerts. Each change and its message are one transaction.</summary>
internal sealed class LifeCycle(
    IStore store, IChangeFeed changes, RuleBook rules, Outbox outbox, AlertSettings settings, TimeProvider time) : IAlerts
{
    private const string LastId = "alerts.last_id";

    private readonly Lock gate = new();
    private readonly TopicWatch watch = new(changes, AlertTable.Topic);

    // By rule and subject. Only a cache, which spares the store the readings that change nothing.
    private readonly Dictionary<string, Dictionary<string, Alert>> latest = [];
    private readonly Dictionary<string, Dictionary<string, DateTimeOffset>> brokenSince = [];

    public AlertRule Tuned(AlertRule rule) => rules.Tuned(rule);

    public void Observe(
        AlertRule rule, IReadOnlyList<Observation> observations, bool isComplete = false, Action<IStoreWriter, AlertRaised>? raised = null)
    {
        var tuned = Tuned(rule);
        Apply(tuned, [.. observations.Select(observation => Finding.Of(tuned, observation))], isComplete, raised);
    }

    /// <param name="rule">As tuned.</param>
    public void Apply(
        AlertRule rule, IReadOnlyList<Finding> findings, bool isComplete = false, Action<IStoreWriter, AlertRaised>? raised = null)
    {
        var now = time.GetUtcNow();
        (findings, isComplete) = rule.Enabled ? (findings, isComplete) : ([], true);
        lock (gate)
        {
            findings = Sustained(rule, findings, isComplete, now);
            if (!Changes(rule, Latest(rule, now), findings, isComplete, now).Any())
            {
                return;
            }
        }

        // Decided again on what the store holds now, since a person or another process may have been first.
        store.Write(writer => Commit(writer, [.. Changes(rule, Load(writer, rule, now), findings, isComplete, now)], raised));
    }

    /// <summary>The open and acknowledged alerts of a rule.</summary>
    public IReadOnlyList<Alert> Active(AlertRule rule)
    {
        lock (gate)
        {
            return [.. Latest(rule, time.GetUtcNow()).Values.Where(alert => alert.IsActive)];
        }
    }

    /// <summary>Whether a finding would open an alert or make one more severe, once it has lasted long enough.</summary>
    public bool WouldRaise(AlertRule rule, Finding finding)
    {
        lock (gate)
        {
            var now = time.GetUtcNow();
            return Next(rule, Latest(rule, now).GetValueOrDefault(finding.Key), finding, now) is { Alert.IsActive: true };
        }
    }

    public Change Resolve(Alert alert, string resolution) =>
        new(alert with { ResolvedAt = time.GetUtcNow(), Resolution = resolution }, alert.IsNotified);

    /// <summary>Stores the alerts, numbers the new ones, and posts the messages.</summary>
    public void Commit(IStoreWriter writer, IReadOnlyList<Change> changed, Action<IStoreWriter, AlertRaised>? raised = null)
    {
        if (changed.Count == 0)
        {
            return;
        }

        var lastId = writer.Counter(LastId) ?? 0;
        var numbered =
            changed.Select(change => change.Alert.Id > 0 ? change : change with { Alert = change.Alert with { Id = ++lastId } }).ToList();
        writer.SetCounter(LastId, lastId);
        AlertTable.Save(writer, numbered.ConvertAll(change => change.Alert));

        var messages = numbered.Where(change => change.Tell)
            .Select(change => change.Alert.IsActive ? change.Alert.AsRaised() : (object)change.Alert.AsResolved()).ToList();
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

        return latest.GetValueOrDefault(rule.Name) ?? (latest[rule.Name] = store.Read(reader => Load(reader, rule, now)));
    }

    /// <summary>Holds back each breach until it has lasted as long as the rule asks.</summary>
    private IReadOnlyList<Finding> Sustained(AlertRule rule, IReadOnlyList<Finding> findings, bool isComplete, DateTimeOffset now)
    {
        if (rule.For <= TimeSpan.Zero)
        {
            return findings;
        }

        var before = brokenSince.GetValueOrDefault(rule.Name) ?? [];
        var since = brokenSince[rule.Name] = isComplete ? [] : before;
        return [.. findings.Select(finding =>
        {
            if (finding.Severity is null)
            {
                since.Remove(finding.Key);
                return finding;
            }

            since[finding.Key] = before.GetValueOrDefault(finding.Key, now);
            return now - since[finding.Key] >= rule.For ? finding : finding with { Severity = null };
        })];
    }

    private IEnumerable<Change> Changes(
        AlertRule rule, Dictionary<string, Alert> known, IReadOnlyList<Finding> findings, bool isComplete, DateTimeOffset now)
    {
        var seen = new HashSet<string>();
        foreach (var finding in findings.Where(finding => seen.Add(finding.Key)))
        {
            if (Next(rule, known.GetValueOrDefault(finding.Key), finding, now) is { } change)
            {
                yield return change;
            }
        }

        foreach (var alert in known.Values.Where(alert => isComplete && alert.IsActive && !seen.Contains(alert.Finding.Key)))
        {
            yield return Resolve(alert, rule.Enabled ? $"{alert.Finding.Subject}: this no longer applies." : "The rule was switched off.");
        }
    }

    private Change? Next(AlertRule rule, Alert? last, Finding finding, DateTimeOffset now)
    {
        if (finding.Severity is not { } severity || !finding.MayOpen)
        {
            return last is { IsActive: true } && finding.IsClear ? Resolve(last, finding.Message) : null;
        }

        var isNews = !(now - finding.At > settings.HistoryAfter);
        if (last is { IsActive: true })
        {
            // Growing worse, or turning out to be still true today, asks for attention anew.
            return severity > last.Severity || (isNews && !last.IsNotified)
                ? new Change(
                    new Alert(last.Id, rule.Name, severity, finding, last.OpenedAt) { IsNotified = last.IsNotified || isNews }, isNews)
                : null;
        }

        var isCoolingDown = last is { IsNotified: true } && now - last.ResolvedAt < rule.CoolDown && severity <= last.Severity;
        return isCoolingDown ? null : new Change(new Alert(0, rule.Name, severity, finding, ToMicros(now)) { IsNotified = isNews }, isNews);
    }

    /// <summary>As precise as the store keeps it, so that every message about an alert gives the same time.</summary>
    private static DateTimeOffset ToMicros(DateTimeOffset instant) => EventTime.At(EventTime.Micros(instant));
}

/// <param name="Tell">Whether subscribers hear of it.</param>
internal sealed record Change(Alert Alert, bool Tell);

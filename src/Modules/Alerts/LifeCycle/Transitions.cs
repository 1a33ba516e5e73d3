namespace LiveInsight.Alerts;

/// <param name="Tell">Whether subscribers hear of it.</param>
internal sealed record Change(Alert Alert, bool Tell);

/// <summary>Where the sales rules enter their findings: the stored alerts, or those of a backtest.</summary>
internal interface IAlertBook
{
    /// <summary>The open and acknowledged alerts of a rule.</summary>
    IReadOnlyList<Alert> Active(AlertRule rule);

    /// <summary>
    /// Whether a finding would open an alert or make one more severe, once it has lasted long enough.
    /// </summary>
    bool WouldRaise(AlertRule rule, Finding finding);

    /// <param name="rule">As tuned.</param>
    /// <param name="isComplete">
    /// These are all the subjects that there are, so the alerts of any others are resolved.
    /// </param>
    void Apply(AlertRule rule, IReadOnlyList<Finding> findings, bool isComplete);
}

/// <summary>
/// Decides when an alert opens, grows more severe and resolves. It stores nothing, and is not thread-safe.
/// </summary>
internal sealed class Transitions(AlertSettings settings)
{
    private readonly Dictionary<string, Dictionary<string, DateTimeOffset>> brokenSince = [];

    public static Change Resolve(Alert alert, string resolution, DateTimeOffset now) =>
        new(alert with { ResolvedAt = now, Resolution = resolution }, alert.IsNotified);

    /// <summary>Holds back each breach until it has lasted as long as the rule asks.</summary>
    public IReadOnlyList<Finding> Sustained(
        AlertRule rule, IReadOnlyList<Finding> findings, bool isComplete, DateTimeOffset now)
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

    public IEnumerable<Change> Changes(
        AlertRule rule, Dictionary<string, Alert> known, IReadOnlyList<Finding> findings, bool isComplete,
        DateTimeOffset now)
    {
        var seen = new HashSet<string>();
        foreach (var finding in findings.Where(finding => seen.Add(finding.Key)))
        {
            if (Next(rule, known.GetValueOrDefault(finding.Key), finding, now) is { } change)
            {
                yield return change;
            }
        }

        foreach (var alert in known.Values.Where(alert =>
            isComplete && alert.IsActive && !seen.Contains(alert.Finding.Key)))
        {
            yield return Resolve(alert, rule.Enabled
                ? $"{alert.Finding.Subject}: this no longer applies."
                : "The rule was switched off.", now);
        }
    }

    public Change? Next(AlertRule rule, Alert? last, Finding finding, DateTimeOffset now)
    {
        if (finding.Severity is not { } severity || !finding.MayOpen)
        {
            return last is { IsActive: true } && finding.IsClear ? Resolve(last, finding.Message, now) : null;
        }

        var isNews = !(now - finding.At > settings.HistoryAfter);
        if (last is { IsActive: true })
        {
            // Growing worse, or turning out to be still true today, asks for attention anew.
            return severity > last.Severity || (isNews && !last.IsNotified)
                ? new Change(
                    new Alert(last.Id, rule.Name, severity, finding,
                        last.OpenedAt)
                    { IsNotified = last.IsNotified || isNews }, isNews)
                : null;
        }

        var isCoolingDown = last is { IsNotified: true } && now - last.ResolvedAt < rule.CoolDown
            && severity <= last.Severity;
        return isCoolingDown ? null : new Change(
            new Alert(0, rule.Name, severity, finding, ToMicros(now)) { IsNotified = isNews }, isNews);
    }

    /// <summary>As precise as the store keeps it, so that every message about an alert gives the same time.</summary>
    private static DateTimeOffset ToMicros(DateTimeOffset instant) => EventTime.At(EventTime.Micros(instant));
}

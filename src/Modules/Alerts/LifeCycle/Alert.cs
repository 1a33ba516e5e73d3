using System.Globalization;
using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

/// <summary>What a rule makes of one subject now.</summary>
internal sealed record Finding(string Key, string Subject, string? Store, string Message)
{
    /// <summary>Null when no limit is broken.</summary>
    public AlertSeverity? Severity { get; init; }

    /// <summary>Well back within its limits. Between that and a broken limit, an alert stays as it is.</summary>
    public bool IsClear { get; init; }

    public DateTimeOffset? At { get; init; }

    public bool MayOpen { get; init; } = true;

    public decimal? Expected { get; init; }

    public decimal? Actual { get; init; }

    public IReadOnlyList<AlertCause> Causes { get; init; } = [];

    public static Finding Of(AlertRule rule, Observation seen)
    {
        var warning = seen.Limit ?? rule.Warning;
        bool Breaks(double? limit, double slack = 0) => rule.Breach switch
        {
            Breach.Above => seen.Value > limit - slack,
            Breach.Below => seen.Value < limit + slack,
            _ => seen.Value <= limit + slack,
        };

        return new Finding(seen.Key, seen.Subject, seen.Store, seen.Message)
        {
            Severity = Breaks(rule.Critical) ? AlertSeverity.Critical : Breaks(warning) ? AlertSeverity.Warning : null,
            IsClear = !double.IsNaN(seen.Value) && !Breaks(warning, rule.Hysteresis)
                && !Breaks(rule.Critical, rule.Hysteresis),
            At = seen.At,
            MayOpen = seen.MayOpen,
            Expected = Number(Breaks(rule.Critical) ? rule.Critical : warning),
            Actual = Number(seen.Value),
        };
    }

    public static decimal? Number(double? value, int places = 6) =>
        value is > -1e20 and < 1e20 ? Math.Round((decimal)value, places) : null;
}

/// <param name="Finding">What opened it, or last made it more severe.</param>
internal sealed record Alert(long Id, string Rule, AlertSeverity Severity, Finding Finding, DateTimeOffset OpenedAt)
{
    public const string Open = "open";
    public const string Acknowledged = "acknowledged";
    public const string Resolved = "resolved";

    /// <summary>False while it rests on history alone.</summary>
    public bool IsNotified { get; init; }

    public DateTimeOffset? AcknowledgedAt { get; init; }

    public string? AcknowledgedBy { get; init; }

    public DateTimeOffset? ResolvedAt { get; init; }

    public string? Resolution { get; init; }

    public bool IsActive => ResolvedAt is null;

    public string IdText => Id.ToString(CultureInfo.InvariantCulture);

    public string State => !IsActive ? Resolved : AcknowledgedAt is null ? Open : Acknowledged;

    public static string Spell(AlertSeverity severity) => severity == AlertSeverity.Critical ? "critical" : "warning";

    public AlertRaised AsRaised() => new()
    {
        MessageId = Guid.NewGuid(),
        AlertId = IdText,
        Rule = Rule,
        Severity = Severity,
        Subject = Finding.Subject,
        Store = Finding.Store,
        Message = Finding.Message,
        OpenedAt = OpenedAt,
        Expected = Finding.Expected,
        Actual = Finding.Actual,
        Causes = Finding.Causes,
    };

    public AlertResolved AsResolved() => new()
    {
        MessageId = Guid.NewGuid(),
        AlertId = IdText,
        Rule = Rule,
        Severity = Severity,
        Subject = Finding.Subject,
        Store = Finding.Store,
        Message = Resolution!,
        OpenedAt = OpenedAt,
        ResolvedAt = ResolvedAt!.Value,
    };
}

namespace LiveInsight.Core;

/// <summary>Which values break a rule's limit.</summary>
internal enum Breach
{
    Above,
    Below,
    AtOrBelow,
}

/// <summary>
/// A rule and its defaults. Register it as a singleton, so that users can tune it under <c>alerts.rules.NAME</c> and
/// route by it, and give its readings to <see cref="IAlerts"/>.
/// </summary>
internal sealed record AlertRule(string Name, string Description)
{
    public Breach Breach { get; init; }

    public double? Warning { get; init; }

    /// <summary>The words that follow a limit, such as "minutes".</summary>
    public string? Unit { get; init; }

    /// <summary>Says what the limit is, where each subject has its own.</summary>
    public string? OwnLimit { get; init; }

    public double? Critical { get; init; }

    /// <summary>How far back past the limit a value must come to resolve the alert, in the value's own unit.</summary>
    public double Hysteresis { get; init; }

    /// <summary>How long the limit must stay broken before an alert opens.</summary>
    public TimeSpan For { get; init; }

    /// <summary>
    /// After an alert is resolved, its subject gets no new one for this long, unless that is more severe.
    /// </summary>
    public TimeSpan CoolDown { get; init; } = TimeSpan.FromMinutes(5);

    public bool Enabled { get; init; } = true;
}

/// <summary>One reading of one subject, healthy or not.</summary>
/// <param name="Subject">
/// For a person, such as a node or an area. A subject has at most one open alert of a rule.
/// </param>
/// <param name="Message">
/// A sentence that states the reading. It must also read well as the news that the alert is over.
/// </param>
internal sealed record Observation(string Subject, double Value, string Message)
{
    /// <summary>Identifies the subject, where its wording may change or repeat.</summary>
    public string Key { get; init; } = Subject;

    /// <summary>For routing, and for callers who may see only some stores.</summary>
    public string? Store { get; init; }

    /// <summary>This subject's own limit, in place of <see cref="AlertRule.Warning"/>.</summary>
    public double? Limit { get; init; }

    /// <summary>
    /// The event time behind the reading; null is now. An alert about the past is kept, and nobody is told of it.
    /// </summary>
    public DateTimeOffset? At { get; init; }

    /// <summary>False when another rule already tells of it: an open alert stays, and no new one opens.</summary>
    public bool MayOpen { get; init; } = true;
}

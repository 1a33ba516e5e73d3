namespace LiveInsight.Contracts;

/// <summary>An alert that was announced by <see cref="AlertRaised"/> is over.</summary>
public sealed record AlertResolved
{
    /// <summary>Identifies this message. It may arrive more than once, always with the same id.</summary>
    public required Guid MessageId { get; init; }

    /// <summary>The <see cref="AlertRaised.AlertId"/>.</summary>
    public required string AlertId { get; init; }

    /// <summary>The rule's name, such as <c>low-stock</c>.</summary>
    public required string Rule { get; init; }

    /// <summary>The highest severity that the alert reached.</summary>
    public required AlertSeverity Severity { get; init; }

    /// <summary>What it was about.</summary>
    public required string Subject { get; init; }

    /// <summary>The store, when it was about one.</summary>
    public string? Store { get; init; }

    /// <summary>How things stand now, in plain text.</summary>
    public required string Message { get; init; }

    /// <summary>When the alert was opened.</summary>
    public required DateTimeOffset OpenedAt { get; init; }

    /// <summary>When it was resolved.</summary>
    public required DateTimeOffset ResolvedAt { get; init; }
}

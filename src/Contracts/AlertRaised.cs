namespace LiveInsight.Contracts;

/// <summary>An alert was opened, or an open one became critical.</summary>
public sealed record AlertRaised
{
    /// <summary>Identifies this message. It may arrive more than once, always with the same id.</summary>
    public required Guid MessageId { get; init; }

    /// <summary>Identifies the alert, from its opening to its <see cref="AlertResolved"/>.</summary>
    public required string AlertId { get; init; }

    /// <summary>The rule's name, such as <c>low-stock</c>.</summary>
    public required string Rule { get; init; }

    /// <summary>How urgent it is.</summary>
    public required AlertSeverity Severity { get; init; }

    /// <summary>What it is about: an item in a store, a store, an area, a machine.</summary>
    public required string Subject { get; init; }

    /// <summary>The store, when it is about one.</summary>
    public string? Store { get; init; }

    /// <summary>
    /// Plain text for a person. It holds names from the data, so escape it before putting it in markup.
    /// </summary>
    public required string Message { get; init; }

    /// <summary>When the alert was opened.</summary>
    public required DateTimeOffset OpenedAt { get; init; }

    /// <summary>The usual value, or the limit that was passed.</summary>
    public decimal? Expected { get; init; }

    /// <summary>The value that was seen.</summary>
    public decimal? Actual { get; init; }

    /// <summary>For a sales alert, what makes up most of the difference, largest first.</summary>
    public IReadOnlyList<AlertCause> Causes { get; init; } = [];
}

/// <summary>One part of the difference between what was expected and what happened.</summary>
/// <param name="Dimension">Such as <c>category</c> or <c>payment</c>.</param>
/// <param name="Name">The dimension's value, such as <c>Bakery</c>.</param>
/// <param name="Expected">Its part of <see cref="AlertRaised.Expected"/>.</param>
/// <param name="Actual">Its part of <see cref="AlertRaised.Actual"/>.</param>
public sealed record AlertCause(string Dimension, string Name, decimal Expected, decimal Actual);

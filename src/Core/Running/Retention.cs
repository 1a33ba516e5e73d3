namespace LiveInsight.Core;

/// <summary>
/// How long each dataset is kept; the module that owns it does the deleting. Null keeps it for good, or leaves it to that module.
/// </summary>
internal sealed class RetentionSettings
{
    public TimeSpan? Sales { get; set; }

    public TimeSpan? Sightings { get; set; }

    public TimeSpan? Stock { get; set; }

    public TimeSpan? Alerts { get; set; }

    public TimeSpan? Host { get; set; }
}

internal enum Person
{
    Customer,
    Device,
}

/// <summary>Removes what a module holds about one person. Every eraser runs in the one transaction of the <c>erase</c> command.</summary>
internal interface IEraser
{
    /// <summary>Gives what it changed in history, so that each <see cref="IHistoryObserver"/> can be told; null for nothing.</summary>
    Erasure? Erase(IStoreWriter store, Person kind, string id);
}

internal sealed record Erasure(EventSchema Kind, long Events, DayRange Days);

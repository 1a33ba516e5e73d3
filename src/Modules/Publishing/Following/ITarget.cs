namespace LiveInsight.Publishing;

/// <summary>A place that results are published to. One is made for each run of its <see cref="Publisher"/>.</summary>
internal interface ITarget : IDisposable
{
    IReadOnlyList<IOutlet> Outlets { get; }

    /// <summary>Something that stays wrong though all was sent; null for nothing.</summary>
    string? Problem => null;

    /// <summary>
    /// Makes the place ready, and gives each outlet's generation by its name. An outlet starts again from nothing when that changes,
    /// as it does when an index or a folder has been deleted.
    /// </summary>
    Task<Dictionary<string, string>> PrepareAsync(CancellationToken cancel);
}

/// <summary>One view or kind of history on its way to a target. It has a cursor of its own.</summary>
internal interface IOutlet
{
    string Name { get; }

    /// <summary>What the change feed calls its source.</summary>
    string Topic { get; }

    /// <summary>When it has work to do even if the store does not change; null for never.</summary>
    DateTimeOffset? DueAt => null;

    /// <summary>Publishes what changed after a revision, or everything. False when some of that was put off.</summary>
    Task<bool> PublishAsync(long? after, Cursors cursors, CancellationToken cancel);
}

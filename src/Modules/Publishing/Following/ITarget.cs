namespace LiveInsight.Publishing;

/// <summary>
/// A place that results are published to. One is made for each run of its <see cref="Publisher"/>.
/// A <see cref="ViewFailedException"/> delays one outlet; any other failure ends the run.
/// </summary>
internal interface ITarget : IDisposable
{
    IReadOnlyList<IOutlet> Outlets { get; }

    /// <summary>Something that stays wrong though all was sent; null for nothing.</summary>
    string? Problem => null;

    /// <summary>How often it is inspected while nothing fails.</summary>
    TimeSpan InspectionInterval => TimeSpan.FromMinutes(1);

    /// <summary>
    /// Whether each round needs a new <see cref="Cursors.Version"/>, which costs a write to the store.
    /// </summary>
    bool NeedsVersions => true;

    /// <summary>Looks at what the place holds now.</summary>
    Task InspectAsync(CancellationToken cancel);

    /// <summary>
    /// Makes the place ready for one outlet, and gives its generation. The outlet starts again from nothing when that
    /// changes, as it does when an index, a topic or a folder has been deleted.
    /// </summary>
    Task<string> PrepareAsync(IOutlet outlet, Cursors cursors, CancellationToken cancel);

    /// <summary>
    /// Notes at the place that it may hold rows up to a version. False when a later one is noted there.
    /// </summary>
    Task<bool> MarkAsync(long version, CancellationToken cancel) => Task.FromResult(true);
}

/// <summary>One view or kind of history on its way to a target. It has a cursor of its own.</summary>
internal interface IOutlet
{
    string Name { get; }

    /// <summary>What the change feed calls its source.</summary>
    string Topic { get; }

    /// <summary>When it has work to do even if the store does not change; null for never.</summary>
    DateTimeOffset? DueAt => null;

    /// <summary>For a topic: the offset after the last message in each partition. It is kept with the cursor.</summary>
    Dictionary<int, long>? Ends => null;

    /// <summary>Publishes what changed after a revision, or everything. False when some of that was put off.</summary>
    Task<bool> PublishAsync(long? after, Cursors cursors, CancellationToken cancel);
}

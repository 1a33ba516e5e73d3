namespace LiveInsight.Core;

/// <summary>
/// Tells when the store has changed, whichever process changed it. What changed is read from the store.
/// </summary>
internal interface IChangeFeed
{
    long Revision { get; }

    /// <summary>Completes once a later revision than <paramref name="after"/> is committed.</summary>
    Task<StoreChange> WaitAsync(long after, CancellationToken cancel);
}

/// <param name="Topics">
/// Those announced since the revision asked about: an event kind, a dataset, or one of <see cref="Core.Topics"/>.
/// </param>
internal sealed record StoreChange(long Revision, IReadOnlyList<string> Topics);

internal static class Topics
{
    public const string Ledger = "ledger";
    public const string Reference = "reference";

    /// <summary>
    /// Rows were deleted from the <see cref="NamesTable"/>, so no process may go on supposing that they are there.
    /// </summary>
    public const string Erasure = "erasure";
}

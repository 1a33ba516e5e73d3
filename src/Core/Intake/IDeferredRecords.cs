namespace LiveInsight.Core;

/// <summary>
/// Records whose events depend on what is stored, such as a row's delete or an order whose lines came earlier.
/// They are resolved under the write lock, so two workers never each miss the other's half.
/// </summary>
internal interface IDeferredRecords
{
    /// <summary>Each is one record in the ledger, however many lines it restates.</summary>
    int Count { get; }

    /// <summary>
    /// Adds their events and rejects to a parcel, in the sink's transaction. Gives how many were duplicates.
    /// </summary>
    int Resolve(IStoreWriter store, Parcel into);
}

namespace LiveInsight.Core;

/// <summary>
/// What one kind of event means. The pipeline calls these in order, a batch at a time, each from its own stage.
/// A batch's memory is reused after its commit, so keep none.
/// </summary>
internal interface IEventHandler
{
    EventSchema Schema { get; }

    /// <summary>
    /// Completes each row or refuses it. Times are already resolved.
    /// Clears <see cref="EventColumns.Origin"/> on rows that carry an identity of their own.
    /// </summary>
    void Validate(ColumnBatch events, Action<int, string> reject);

    /// <summary>
    /// Sets <see cref="EventColumns.GroupKey"/>, which starts as the content key. Equal contents must get equal keys,
    /// whether or not they have been enriched.
    /// </summary>
    void Group(ColumnBatch events);

    void Enrich(ColumnBatch events, ReferenceSnapshot reference);

    /// <summary>
    /// Aggregates as if every row were new. When the sink finds duplicates, it drops them, throws this result away and
    /// asks again, so this must change nothing.
    /// </summary>
    IPendingChanges Aggregate(ColumnBatch events);

    /// <summary>
    /// Runs in the sink's transaction, for a kind whose latest statement stands even where it repeats an older one.
    /// Such a row is given an <see cref="EventColumns.Occurrence"/> that makes it new. True if any was changed.
    /// </summary>
    bool Renumber(IStoreReader store, ColumnBatch events) => false;

    /// <summary>Corrects the aggregates when stored groups change. Both batches hold those groups whole.</summary>
    void Replace(IStoreWriter store, ColumnBatch before, ColumnBatch after)
    {
    }
}

internal interface IPendingChanges
{
    /// <summary>Runs in the sink's transaction, after the events were added to history.</summary>
    /// <param name="earlier">Events stored before this batch that share a group key with it.</param>
    void Write(IStoreWriter store, ColumnBatch earlier);
}

/// <summary>Keeps state that derives from history, inside the transactions that change history.</summary>
internal interface IHistoryObserver
{
    /// <summary>New events of any kind, enriched and free of duplicates, were added.</summary>
    void Added(IStoreWriter store, ColumnBatch events)
    {
    }

    /// <summary>
    /// Newer versions, a void or an undo took some lines out, and may have put others in. <see cref="Added"/> is not
    /// called for those.
    /// </summary>
    /// <param name="removed">As they were stored.</param>
    /// <param name="added">With the new revision.</param>
    void Replaced(IStoreWriter store, ColumnBatch removed, ColumnBatch added)
    {
        var days = DayRange.Of(removed);
        Rewritten(store, (EventSchema)removed.Schema, added.Count == 0 ? days : days.Including(DayRange.Of(added)));
    }

    /// <summary>Events of these days were removed or changed, as by <c>undo</c>.</summary>
    void Rewritten(IStoreWriter store, EventSchema kind, DayRange days)
    {
    }

    /// <summary>Events before this local day are about to be deleted for their age.</summary>
    void Expiring(IStoreWriter store, EventSchema kind, long firstKeptDay)
    {
    }
}

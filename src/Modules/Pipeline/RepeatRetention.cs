namespace LiveInsight.Pipeline;

/// <summary>Deletes the repeats of events that expire.</summary>
internal sealed class RepeatRetention : IHistoryObserver
{
    public void Replaced(IStoreWriter store, ColumnBatch removed, ColumnBatch added)
    {
    }

    /// <summary>A repeat does not say what kind of event it is of, so those of the other kinds are looked up.</summary>
    public void Expiring(IStoreWriter store, EventSchema kind, long firstKeptDay)
    {
        var isOfNoOtherKind = EventSchema.All.Where(other => other != kind).Select(other =>
            $"NOT EXISTS (SELECT 1 FROM {other.Table} e WHERE e.local_day < $1 AND e.group_key = repeats.group_key)");
        store.Execute(
            $"DELETE FROM repeats WHERE local_day < $1 AND {string.Join(" AND ", isOfNoOtherKind)}", firstKeptDay);
    }
}

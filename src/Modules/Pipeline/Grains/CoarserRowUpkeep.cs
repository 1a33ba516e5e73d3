namespace LiveInsight.Pipeline;

/// <summary>Keeps the rows that are set apart in step with erasure and retention.</summary>
internal sealed class CoarserRowUpkeep : IEraser, IHistoryObserver
{
    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        foreach (var (shown, stated) in SaleLine.Merged.Where(pair => kind == Person.Customer
            && pair.Shown == SaleLine.Customer))
        {
            store.Clear(CoarserReports.Schema, shown, NameKey.Of(shown, id));
            store.Clear(CoarserReports.Schema, stated, NameKey.Of(shown, id));
        }

        return null;
    }

    public void Replaced(IStoreWriter store, ColumnBatch removed, ColumnBatch added)
    {
    }

    public void Expiring(IStoreWriter store, EventSchema kind, long firstKeptDay)
    {
        if (kind == SaleLine.Schema)
        {
            store.Execute("DELETE FROM coarser_rows WHERE local_day < $1", firstKeptDay);
        }
    }
}

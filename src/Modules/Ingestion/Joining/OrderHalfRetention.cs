namespace LiveInsight.Ingestion;

/// <summary>
/// Deletes the stored halves of orders whose sales expire. Those that count for no sale, such as a cancelled
/// order's, go once they have been stored for as long as sales are kept.
/// </summary>
internal sealed class OrderHalfRetention : IHistoryObserver
{
    public void Replaced(IStoreWriter store, ColumnBatch removed, ColumnBatch added)
    {
    }

    public void Expiring(IStoreWriter store, EventSchema kind, long firstKeptDay)
    {
        if (kind != SaleLine.Schema || store.Whole("SELECT 1 FROM order_parts LIMIT 1") == 0)
        {
            return;
        }

        var itsSales = $"SELECT 1 FROM {kind.Table} s WHERE s.transaction = order_parts.order_id";
        var unused = $"DELETE FROM order_parts WHERE NOT EXISTS ({itsSales} AND s.local_day >= $1)";
        store.Execute($"{unused} AND EXISTS ({itsSales} AND s.local_day < $1)", firstKeptDay);
        store.Execute($"{unused} AND stored_at < $2", firstKeptDay, firstKeptDay * EventTime.MicrosPerDay);
    }
}

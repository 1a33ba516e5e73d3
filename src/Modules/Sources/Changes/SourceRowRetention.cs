namespace LiveInsight.Sources;

/// <summary>
/// Forgets the rows whose sales expire. If one comes again it is rejected for its age, so a row stays where only what
/// is remembered of it gives its sale a time: it would otherwise count again as a sale of today.
/// </summary>
internal sealed class SourceRowRetention : IHistoryObserver
{
    public void Replaced(IStoreWriter store, ColumnBatch removed, ColumnBatch added)
    {
    }

    public void Expiring(IStoreWriter store, EventSchema kind, long firstKeptDay)
    {
        if (kind != SaleLine.Schema)
        {
            return;
        }

        // The times are on any clock, so a day is left to spare.
        var before = (firstKeptDay - 1) * EventTime.MicrosPerDay;
        const string IsLongUnchanged = "greatest(first_seen, changed_at) BETWEEN 1 AND $2";
        var tables = new SourceTables(store);
        foreach (var table in tables.All)
        {
            var isExpired = table.Shape switch
            {
                // A shop's order may have later refunds, and its cells are the times that were given to those.
                null => "changed_at BETWEEN 1 AND $2 AND cells = '{}'",
                _ when table.Shape.HasTime || tables.ParentOf(table) is not null =>
                    $"is_waiting = 0 AND (sold_at BETWEEN 1 AND $2 OR (sold_at = 0 AND {IsLongUnchanged}))",
                _ => null,
            };
            if (isExpired is not null)
            {
                store.Execute($"DELETE FROM source_rows WHERE table_key = $1 AND {isExpired}", table.Key, before);
            }
        }
    }
}

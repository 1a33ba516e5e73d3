namespace LiveInsight.Pipeline;

/// <summary>Leaves history, views and the ledger as if a delivery had never come.</summary>
internal sealed class Undoer(IEnumerable<IEventHandler> handlers, IEnumerable<IHistoryObserver> observers, TimeProvider time)
{
    public UndoResult Undo(IStoreWriter store, long delivery)
    {
        var (source, counts) = store.Query(
            "SELECT max(source), sum(accepted), sum(duplicates), sum(rejected) FROM ledger WHERE delivery = $1",
            row => (row.Text(0), Ledger.Of(-row.Whole(1), -row.Whole(2), -row.Whole(3))),
            delivery)[0];
        if (source is null)
        {
            throw new NotFoundException($"There is no delivery {delivery}. 'liveinsight deliveries' lists them.");
        }

        var entries = new ColumnBatch(LedgerEntry.Schema);
        entries[LedgerEntry.IsUndo, LedgerEntry.Add(entries, store, delivery, time.GetUtcNow(), counts)] = 1;
        store.Execute("DELETE FROM repeats WHERE delivery = $1", delivery);
        store.Execute("DELETE FROM rejects WHERE delivery = $1", delivery);

        long removed = 0, kept = 0;
        foreach (var kind in handlers.Select(handler => handler.Schema))
        {
            kept += PassToHeirs(store, kind.Table, delivery, entries);
            removed += Remove(store, kind, delivery);
        }

        store.Append(entries);
        return new UndoResult(delivery, source, removed, kept);
    }

    /// <summary>Gives each event that came again to the earliest other delivery that brought it.</summary>
    private long PassToHeirs(IStoreWriter store, string table, long delivery, ColumnBatch entries)
    {
        static string SameEvent(string one, string other) =>
            $"{one}.local_day = {other}.local_day AND {one}.content_key = {other}.content_key AND {one}.occurrence = {other}.occurrence";

        store.Execute(FormattableString.Invariant($"""
            CREATE TEMP TABLE heirs AS
            SELECT r.local_day, r.content_key, r.occurrence, min(r.delivery) AS heir
            FROM repeats r JOIN {table} e ON {SameEvent("r", "e")} WHERE e.delivery = {delivery} GROUP BY 1, 2, 3
            """));
        var shares = store.Query("SELECT heir, count(*) FROM heirs GROUP BY 1", row => (Heir: row.Whole(0), Events: row.Whole(1)));
        store.Execute($"UPDATE {table} SET delivery = heir FROM heirs WHERE {SameEvent(table, "heirs")} AND delivery = $1", delivery);
        store.Execute($"DELETE FROM repeats USING heirs WHERE {SameEvent("repeats", "heirs")} AND delivery = heir");
        store.Execute("DROP TABLE heirs");
        foreach (var (heir, events) in shares)
        {
            LedgerEntry.Add(entries, store, heir, time.GetUtcNow(), Ledger.Of(events, -events, 0));
        }

        return shares.Sum(share => share.Events);
    }

    private long Remove(IStoreWriter store, EventSchema kind, long delivery)
    {
        var (events, days) = store.Extent(kind, EventColumns.Delivery, delivery);
        if (events > 0)
        {
            store.Execute($"DELETE FROM {kind.Table} WHERE delivery = $1", delivery);
            store.Announce(kind.Kind);
            foreach (var observer in observers)
            {
                observer.Rewritten(store, kind, days);
            }
        }

        return events;
    }
}

namespace LiveInsight.Pipeline;

/// <summary>Leaves history, views and the ledger as if a delivery had never come.</summary>
internal sealed class Undoer(
    IEnumerable<IEventHandler> handlers, IEnumerable<IHistoryObserver> observers, HistoryEditor history,
    GrainKeeper grains,
    TimeProvider time)
{
    // From this size on, computing the views of its months again is cheaper than subtracting a delivery from them.
    private const long FewestLinesRebuilt = 100_000;
    private const long MostOtherLinesPerLine = 4;

    public UndoResult Undo(IStoreWriter store, long delivery)
    {
        var (source, counts) = store.Query(
            "SELECT max(source), sum(accepted), sum(duplicates), sum(rejected), "
            + "sum(replaced) FROM ledger WHERE delivery = $1",
            row =>
                (row.Text(0), Ledger.Of(-row.Whole(1), -row.Whole(2), -row.Whole(3)) with { Replaced = -row.Whole(4) }),
            delivery)[0];
        if (source is null)
        {
            throw new NotFoundException($"There is no delivery {delivery}. 'liveinsight deliveries' lists them.");
        }

        var entries = new ColumnBatch(LedgerEntry.Schema);
        entries[LedgerEntry.IsUndo, LedgerEntry.Add(entries, store, delivery, time.GetUtcNow(), counts)] = 1;
        store.Execute("DELETE FROM repeats WHERE delivery = $1", delivery);
        store.Execute("DELETE FROM rejects WHERE delivery = $1", delivery);
        FileEdges.Forget(store, delivery);

        long removed = 0, kept = 0, restored = 0;
        grains.Undo(store, delivery, () =>
        {
            foreach (var kind in handlers.Select(handler => handler.Schema))
            {
                kept += PassToHeirs(store, kind, delivery, entries);
                removed += kind == SaleLine.Schema
                    ? RemoveSales(store, delivery, out restored)
                    : Remove(store, kind, delivery);
            }
        });

        store.Append(entries);
        return new UndoResult(delivery, source, removed, kept, restored);
    }

    /// <summary>Gives each event that came again to the earliest other delivery that brought it.</summary>
    private long PassToHeirs(IStoreWriter store, EventSchema kind, long delivery, ColumnBatch entries)
    {
        const string Keys = "local_day, content_key, occurrence";
        var isOriginal = FormattableString.Invariant($"delivery = {delivery} AND effect = {(int)Effect.Original}");
        var originals = kind == SaleLine.Schema
            ? $"UNION SELECT {Keys}, is_share FROM sale_versions WHERE {isOriginal}"
            : "";
        var (table, isShare) = (kind.Table, kind == SaleLine.Schema ? "is_share" : "0 AS is_share");
        static string SameEvent(string one, string other) =>
            $"{one}.local_day = {other}.local_day AND {one}.content_key = {other}.content_key AND {one}.occurrence = "
            + $"{other}.occurrence";

        store.Execute(FormattableString.Invariant($"""
            CREATE TEMP TABLE heirs AS
            SELECT r.local_day, r.content_key, r.occurrence, min(r.delivery) AS heir, max(e.is_share) AS shared
            FROM repeats r
            JOIN (SELECT {Keys}, {isShare} FROM {table} WHERE delivery = {delivery} {originals}) AS e ON {SameEvent("r", "e")}
            GROUP BY 1, 2, 3
            """));
        var shares = store.Query(
            "SELECT heir, sum(1 - shared) FROM heirs GROUP BY 1", row => (Heir: row.Whole(0), Events: row.Whole(1)));
        store.Execute(
            $"UPDATE {table} SET delivery = heir FROM heirs WHERE {SameEvent(table, "heirs")} AND delivery = $1",
            delivery);
        if (kind == SaleLine.Schema)
        {
            store.Execute(
                $"UPDATE sale_versions SET delivery = heir FROM heirs WHERE "
                + $"{SameEvent("sale_versions", "heirs")} AND {isOriginal}");
        }

        store.Execute($"DELETE FROM repeats USING heirs WHERE {SameEvent("repeats", "heirs")} AND delivery = heir");
        store.Execute("DROP TABLE heirs");
        foreach (var (heir, events) in shares)
        {
            LedgerEntry.Add(entries, store, heir, time.GetUtcNow(), Ledger.Of(events, -events, 0));
        }

        return shares.Sum(share => share.Events);
    }

    /// <summary>
    /// Transactions that have versions are replayed without the delivery's, which brings back what it replaced.
    /// </summary>
    private long RemoveSales(IStoreWriter store, long delivery, out long restored)
    {
        var (lines, days) = store.Extent(SaleLine.Schema, EventColumns.Delivery, delivery);
        store.Execute($"DELETE FROM sale_versions WHERE {VersionTable.IsHeldBy(delivery)}");
        restored = Replay(store, VersionTable.Schema, delivery);
        store.Execute("DELETE FROM sale_versions WHERE delivery = $1", delivery);
        var isBulk = lines >= FewestLinesRebuilt
            && store.Whole($"SELECT count(*) FROM sale_lines WHERE {days.Sql}") <= lines * (1 + MostOtherLinesPerLine);
        if (isBulk)
        {
            Remove(store, SaleLine.Schema, delivery);
        }
        else
        {
            Replay(store, SaleLine.Schema, delivery);
        }

        return lines;
    }

    /// <summary>
    /// Takes a delivery out of the transactions that it has rows of in a table. Gives the lines that come back.
    /// </summary>
    private long Replay(IStoreWriter store, TableSchema table, long delivery)
    {
        long restored = 0;
        var isOfDelivery = FormattableString.Invariant($"delivery = {delivery}");
        foreach (var slice in store.Slices(table, DayRange.All, isOfDelivery).ToList())
        {
            var own = store.Load(table, $"{slice} AND {isOfDelivery}", [EventColumns.GroupKey, EventColumns.Day]);
            if (own.Count > 0)
            {
                var set =
                    TransactionSet.Load(store, DayRange.Of(own), KeyIndex.Of(own.Values(EventColumns.GroupKey)).Keys);
                set.All.Values.ToList().ForEach(transaction => transaction.Forget(delivery));
                restored += set.Save(store, history);
                set.Rows.Release();
            }
        }

        return restored;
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

using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>Shows the versions of transactions, and keeps them in step with erasure and retention.</summary>
internal sealed class SaleVersions : ISaleVersions, IEraser, IHistoryObserver
{
    public IReadOnlyList<SaleVersion> Of(IStoreReader store, DayRange days, ReadOnlySpan<long> groups)
    {
        var set = TransactionSet.Load(store, days, groups);
        store.WithNames(set.Rows);
        var deliveries = set.Rows.Values(EventColumns.Delivery).ToArray().Distinct().ToArray();
        var loadedAt = store.Query(
            $"SELECT delivery, "
            + $"min(committed_at) FROM ledger WHERE {store.IsIn(LedgerEntry.Delivery, deliveries)} GROUP BY 1",
            row => (row.Whole(0), row.Whole(1))).ToDictionary();
        var versions = new List<SaleVersion>();
        foreach (var (group, transaction) in set.All.Where(pair => pair.Value.Versions.Count > 0))
        {
            foreach (var (first, lines) in States(set.Rows, transaction))
            {
                var delivery = set.Rows[EventColumns.Delivery, first];
                var received = set.Rows[SaleLine.ReceivedAt, first] is not 0 and var noted
                    ? noted
                    : loadedAt.GetValueOrDefault(delivery);
                versions.Add(new SaleVersion(group, delivery, EventTime.At(received), set.Rows.Take([.. lines])));
            }
        }

        return versions;
    }

    public ColumnBatch Voided(IStoreReader store, DayRange days)
    {
        var voids = store.Load(VersionTable.Schema, $"{days.Sql} AND version > 0 AND void_status <> 0", [GroupKey]);
        var set = TransactionSet.Load(store, days, KeyIndex.Of(voids.Values(GroupKey)).Keys);
        var lines = set.All.Values.Where(transaction => transaction.Stored.Count == 0).SelectMany(transaction =>
            States(set.Rows, transaction).LastOrDefault(state => state.Lines.Count > 0).Lines
                ?? transaction.Statements.Last().Rows);
        return store.WithNames(set.Rows.Take([.. lines]));
    }

    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        foreach (var (shown, stated) in SaleLine.Merged.Where(
            pair => kind == Person.Customer && pair.Shown == SaleLine.Customer))
        {
            store.Clear(VersionTable.Schema, shown, NameKey.Of(shown, id));
            store.Clear(VersionTable.Schema, stated, NameKey.Of(shown, id));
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
            store.Execute("DELETE FROM sale_versions WHERE local_day < $1", firstKeptDay);
        }
    }

    /// <summary>The lines that stood after each statement that changed them, with a row of that statement.</summary>
    private static IEnumerable<(int First, List<int> Lines)> States(ColumnBatch rows, Transaction transaction)
    {
        var standing = new Standing(rows);
        List<int>? before = null;
        foreach (var (effect, statement) in transaction.Statements)
        {
            standing.Apply(effect, statement);
            if (before is null || !before.ToHashSet().SetEquals(standing.Lines))
            {
                yield return (statement[0], before = [.. standing.Lines]);
            }
        }
    }
}

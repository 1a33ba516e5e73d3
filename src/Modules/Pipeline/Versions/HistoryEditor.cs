using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Changes the stored lines of some transactions. The views and every observer follow, at the cost of those lines.
/// </summary>
internal sealed class HistoryEditor(
    IEnumerable<IEventHandler> handlers, IEnumerable<IHistoryObserver> observers, EarlierEvents earlierEvents)
{
    private readonly IEventHandler sales = handlers.Single(handler => handler.Schema == SaleLine.Schema);

    /// <summary>A row that is in both lists stays as it is.</summary>
    /// <param name="rows">Lines with their keys and deliveries, and the names of those that the store lacks.</param>
    /// <param name="before">Every stored line of the transactions that change.</param>
    /// <param name="after">Every line that they are to have.</param>
    /// <param name="keepsRevision">New rows that are only old ones with another key.</param>
    public void Replace(
        IStoreWriter store, ColumnBatch rows, IReadOnlyList<int> before, IReadOnlyList<int> after,
        int[]? keepsRevision = null)
    {
        if (before.Count + after.Count == 0)
        {
            return;
        }

        var (old, removed) = (rows.Take([.. before]), rows.Take([.. before.Except(after)]));
        int[] addedRows = [.. after.Except(before)];
        var revision = store.Announce(SaleLine.Schema.Kind);
        Array.ForEach([.. addedRows.Except(keepsRevision ?? [])], row => rows[Revision, row] = revision);
        var (lines, added) = (rows.Take([.. after]), rows.Take(addedRows));
        if (removed.Count > 0)
        {
            var groups = store.IsIn(GroupKey, KeyIndex.Of(old.Values(GroupKey)).Keys);
            store.Execute($"DELETE FROM {SaleLine.Schema.Table} WHERE {DayRange.Of(old).Sql} AND {groups}");
        }

        store.Append(removed.Count > 0 ? lines : added);
        earlierEvents.Note(added, revision);
        sales.Replace(store, old, lines);
        store.WithNames(added);
        foreach (var observer in observers)
        {
            if (removed.Count > 0)
            {
                observer.Replaced(store, removed, added);
            }
            else
            {
                observer.Added(store, added);
            }
        }

        Array.ForEach([old, removed, lines, added], batch => batch.Release());
    }

    /// <summary>Adds rows to <see cref="VersionTable"/>. The batch is used up.</summary>
    public void AddVersions(IStoreWriter store, ColumnBatch rows)
    {
        if (rows.Count > 0)
        {
            var versions = rows.Share(VersionTable.Schema);
            store.Append(versions);
            earlierEvents.Note(versions, revision: 0);
        }

        rows.Release();
    }
}

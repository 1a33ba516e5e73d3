namespace LiveInsight.Inventory;

/// <summary>
/// All that stock adds to the sink's transaction: it announces that levels may have moved, and notes removed lines.
/// The stored edition is absent until stock is first used, and changes whenever history is rewritten.
/// </summary>
internal sealed class StockObserver(GeneralSettings general, IReferenceData reference, StockSettings settings)
    : IHistoryObserver
{
    private const string Edition = "stock.edition";

    private bool? inUse;

    public static string? EditionOf(IStoreReader store) => store.GetState(Edition);

    public void Added(IStoreWriter store, ColumnBatch events)
    {
        if (events.Schema != SaleLine.Schema && events.Schema != StockMovement.Schema)
        {
            return;
        }

        if (IsInUse(store))
        {
            store.Announce(StockDataset.Topic);
        }
        else if (events.Schema == StockMovement.Schema
            || (events.Has(SaleLine.OnHand) && events.Values(SaleLine.OnHand).ContainsAnyExcept(Column.Missing)))
        {
            StartEdition(store);
        }
    }

    public void Replaced(IStoreWriter store, ColumnBatch removed, ColumnBatch added)
    {
        if (!IsInUse(store))
        {
            Added(store, added);
        }
        else if (removed.Schema == SaleLine.Schema && RemovedLines.Size(store) + removed.Count <= RemovedLines.MostRows)
        {
            RemovedLines.Add(store, removed, store.Announce(StockDataset.Topic));
        }
        else if (removed.Schema == SaleLine.Schema || removed.Schema == StockMovement.Schema)
        {
            RemovedLines.Clear(store);
            StartEdition(store);
        }
    }

    public void Rewritten(IStoreWriter store, EventSchema kind, DayRange days)
    {
        if (kind != Sighting.Schema && IsInUse(store))
        {
            StartEdition(store);
        }
    }

    /// <summary>Carries each level forward as a count, because the events that it came from are about to go.</summary>
    public void Expiring(IStoreWriter store, EventSchema kind, long firstKeptDay)
    {
        if (kind == Sighting.Schema || !IsInUse(store)
            || store.Whole($"SELECT max(occurred_at) FROM {kind.Table} WHERE local_day < $1",
                firstKeptDay) is not (> 0 and var last))
        {
            return;
        }

        var book = new StockBook(settings, reference.AsOf(store), before: new TimeBound(last + 1, IsWallClock: false));
        book.CatchUp(store);
        store.Execute($"DELETE FROM {StockTables.Carried.Table} WHERE occurred_at <= $1", last);
        store.Append(CarryForward(book, last));
        StartEdition(store);
    }

    /// <summary>Each item's level and reorder level, as rows that stand for all events up to an instant.</summary>
    private static ColumnBatch CarryForward(StockBook book, long instant)
    {
        var rows = new ColumnBatch(StockTables.Carried, book.Items.Count);
        foreach (var item in book.Items)
        {
            var row = rows.AddRows();
            rows[EventColumns.Time, row] = instant;
            rows[EventColumns.Day, row] = instant / EventTime.MicrosPerDay;
            rows[StockMovement.Store, row] = item.Store;
            rows[StockMovement.Sku, row] = item.Sku;
            rows[StockMovement.Product, row] = item.Product;
            rows[StockMovement.OnHand, row] = item.IsCounted ? long.CreateSaturating(item.OnHand) : Column.Missing;
            rows[StockMovement.ReorderLevel, row] = item.ReorderLevel ?? Column.Missing;
        }

        return rows;
    }

    private bool IsInUse(IStoreWriter store)
    {
        // Another process may start using stock in a shared database at any time.
        if (inUse is null || (inUse == false && general.Database is not null))
        {
            inUse = EditionOf(store) is not null;
        }

        return inUse.Value;
    }

    private void StartEdition(IStoreWriter store)
    {
        store.SetCounter(Edition, store.Announce(StockDataset.Topic));
        store.AfterCommit(() => inUse = true);
    }
}

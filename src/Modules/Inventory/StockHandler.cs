using static LiveInsight.Core.StockMovement;

namespace LiveInsight.Inventory;

/// <summary>
/// Admits counts, deliveries and reorder levels. What they add up to is worked out from history, by <see cref="StockBook"/>.
/// </summary>
internal sealed class StockHandler : IEventHandler, IPendingChanges
{
    public EventSchema Schema => StockMovement.Schema;

    public void Validate(ColumnBatch events, Action<int, string> reject)
    {
        for (var row = 0; row < events.Count; row++)
        {
            if (events[Sku, row] == NameKey.Unknown && events[Product, row] == NameKey.Unknown)
            {
                reject(row, "It names no item. Fill in sku or product.");
            }
            else if (events[OnHand, row] == Column.Missing && events[Received, row] == Column.Missing
                && events[ReorderLevel, row] == Column.Missing)
            {
                reject(row, "It has no quantity. Fill in on_hand for a count, received for a delivery, or reorder_level.");
            }
            else if (events[ReorderLevel, row] is < 0 and not Column.Missing)
            {
                reject(row, "Its reorder level is negative. Give 0 or more.");
            }
        }
    }

    public void Group(ColumnBatch events)
    {
        // Each movement stands alone.
    }

    public void Enrich(ColumnBatch events, ReferenceSnapshot reference)
    {
        // Product names are looked up when levels are read, so the order of loading does not matter.
    }

    public IPendingChanges Aggregate(ColumnBatch events) => this;

    public void Write(IStoreWriter store, ColumnBatch earlier)
    {
        // No totals are stored.
    }
}

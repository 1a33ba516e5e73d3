using static LiveInsight.Core.StockMovement;

namespace LiveInsight.Inventory;

/// <summary>
/// Admits counts, deliveries, transfers, orders and reorder levels.
/// What they add up to is worked out from history, by <see cref="StockBook"/>.
/// </summary>
internal sealed class StockHandler(IReferenceData reference) : IEventHandler, IPendingChanges
{
    private static readonly long Opening = NameKey.Of(CountIs, "opening"), Closing = NameKey.Of(CountIs, "closing");
    private static readonly Column[] Quantities = [OnHand, Received, Transferred, OnOrder, ReorderLevel];

    public EventSchema Schema => StockMovement.Schema;

    public void Validate(ColumnBatch events, Action<int, string> reject)
    {
        for (var row = 0; row < events.Count; row++)
        {
            if (events.Has(ToStore) && events.GetName(ToStore, row) is { } destination)
            {
                // Each column keys its names apart, and this one has to meet the stores.
                events.Names.Add(events[ToStore, row] = NameKey.Of(Store, destination), destination);
            }

            if (ProblemOf(events, row) is { } problem)
            {
                reject(row, problem);
                continue;
            }

            events[Message, row] = events[EventColumns.Origin, row] | 1;
            if (events[CountIs, row] == Closing && events[OnHand, row] != Column.Missing)
            {
                MoveToEndOfDay(events, row);
            }
        }
    }

    /// <summary>
    /// Each movement stands alone. Format 1 did not read a delivery's bin or what is on order, so these stay out of its
    /// key: a file that was loaded then must not deliver its goods again.
    /// </summary>
    public void Group(ColumnBatch events)
    {
        var later = new long[events.Has(Bin) || events.Has(OnOrder) ? events.Count : 0];
        if (later.Length == 0)
        {
            return;
        }

        Contents.Hash(events, Bin, later);
        Contents.Hash(events, OnOrder, later);
        for (var row = 0; row < later.Length; row++)
        {
            if (events[Received, row] != Column.Missing && events[EventColumns.Occurrence, row] == 0)
            {
                events[EventColumns.GroupKey, row] = events[EventColumns.ContentKey, row] -= later[row];
            }
        }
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

    private static string? ProblemOf(ColumnBatch events, int row)
    {
        bool Has(Column column) => events[column, row] != column.Unset;
        bool IsNegative(Column column) => Has(column) && events[column, row] < 0;

        if (!Has(Sku) && !Has(Product))
        {
            return "It names no item. Fill in sku or product.";
        }

        if (!Array.Exists(Quantities, Has))
        {
            return "It has no quantity. Fill in on_hand for a count, received for a delivery, transferred, "
                + "on_order or reorder_level.";
        }

        if (IsNegative(ReorderLevel) || IsNegative(OnOrder))
        {
            return $"Its {(IsNegative(OnOrder) ? "quantity on order" : "reorder level")} is negative. Give 0 or more.";
        }

        if (Has(Transferred) && (!Has(ToStore) || events[ToStore, row] == events[Store, row]))
        {
            return "It is a transfer to no other store. Fill in store with where it left, "
                + "and to_store with where it went.";
        }

        return Has(CountIs) && events[CountIs, row] != Closing && events[CountIs, row] != Opening
            ? "Its count_is is neither opening nor closing. Give one of those."
            : null;
    }

    /// <summary>A count with a time of day keeps it.</summary>
    private void MoveToEndOfDay(ColumnBatch events, int row)
    {
        var local = events[EventColumns.Time, row] + (events[EventColumns.UtcOffset, row] * EventTime.MicrosPerSecond);
        if (local % EventTime.MicrosPerDay == 0)
        {
            var zone = Zone.Parse(events.GetName(EventColumns.TimeZone, row)!);
            var end = zone.ToUtc(
                local + EventTime.MicrosPerDay + (reference.Current.Calendar.DayStart * EventTime.MicrosPerSecond)) - 1;
            (events[EventColumns.Time, row], events[EventColumns.UtcOffset, row]) = (end, zone.OffsetAt(end));
        }
    }
}

using static LiveInsight.Core.ColumnTraits;

namespace LiveInsight.Core;

/// <summary>A count of an item, a delivery or a transfer of it, or word of what is on order.</summary>
internal static class StockMovement
{
    private static readonly ColumnList List = EventColumns.Extend();

    public static readonly Column Store = List.Name("store", Field);
    public static readonly Column Sku = List.Name("sku", Field);
    public static readonly Column Product = List.Name("product", Field);
    public static readonly Column OnHand = List.Exact("on_hand", Field | Optional);
    public static readonly Column Received = List.Exact("received", Field | Optional);
    public static readonly Column ReorderLevel = List.Exact("reorder_level", Field | Optional);

    /// <summary>Where in the store it was counted, such as the shelf or the back room.</summary>
    public static readonly Column Bin = List.Name("bin", Field);

    /// <summary>All that is ordered and not yet delivered.</summary>
    public static readonly Column OnOrder = List.Exact("on_order", Field | Optional);

    public static readonly Column ToStore = List.Name("to_store", Field);

    /// <summary>Moved from <see cref="Store"/> to <see cref="ToStore"/>.</summary>
    public static readonly Column Transferred = List.Exact("transferred", Field | Optional);

    /// <summary>The name <c>opening</c> or <c>closing</c>, for a count with only a date.</summary>
    public static readonly Column CountIs = List.Name("count_is", Field | Transient);

    /// <summary>Tells apart the messages of one delivery, whose counts do not add up as those of one file do.</summary>
    public static readonly Column Message = List.Whole("message_key");

    public static readonly EventSchema Schema = new("stock", "stock_movements", List.All, Store);
}

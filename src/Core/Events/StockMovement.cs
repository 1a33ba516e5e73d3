using static LiveInsight.Core.ColumnTraits;

namespace LiveInsight.Core;

/// <summary>A count of an item, or a delivery of it.</summary>
internal static class StockMovement
{
    private static readonly ColumnList List = EventColumns.Extend();

    public static readonly Column Store = List.Name("store", Field);
    public static readonly Column Sku = List.Name("sku", Field);
    public static readonly Column Product = List.Name("product", Field);
    public static readonly Column OnHand = List.Exact("on_hand", Field | Optional);
    public static readonly Column Received = List.Exact("received", Field | Optional);
    public static readonly Column ReorderLevel = List.Exact("reorder_level", Field | Optional);

    public static readonly EventSchema Schema = new("stock", "stock_movements", List.All, Store);
}

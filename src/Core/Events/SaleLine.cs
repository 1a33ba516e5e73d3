using static LiveInsight.Core.ColumnTraits;

namespace LiveInsight.Core;

internal enum SaleType
{
    NotStated,
    Sale,
    Return,
}

/// <summary>One line of a sale. Readers write what the source states; the Sales module works out the rest.</summary>
internal static class SaleLine
{
    private static readonly ColumnList List = EventColumns.Extend();

    public static readonly Column Transaction = List.Text("transaction", Field);
    public static readonly Column Store = List.Name("store", Field);
    public static readonly Column Sku = List.Name("sku", Field);
    public static readonly Column Product = List.Name("product", Field);
    public static readonly Column Category = List.Name("category", Field);
    public static readonly Column Brand = List.Name("brand", Field);
    public static readonly Column Currency = List.Name("currency", Field);
    public static readonly Column Payment = List.Name("payment", Field);
    public static readonly Column Seller = List.Name("seller", Field);
    public static readonly Column Customer = List.Name("customer", Field);
    public static readonly Column Segment = List.Name("segment", Field);
    public static readonly Column Loyalty = List.Name("loyalty", Field);
    public static readonly Column City = List.Name("city", Field);
    public static readonly Column Country = List.Name("country", Field);

    /// <summary>The name <c>true</c> or <c>false</c>.</summary>
    public static readonly Column Holiday = List.Name("holiday", Field);

    public static readonly Column StoreType = List.Name("store_type");

    /// <summary>The store's size and that date's features, as the text of a flat JSON object.</summary>
    public static readonly Column Features = List.Name("features");

    public static readonly Column Quantity = List.Exact("quantity", Field | Optional);
    public static readonly Column UnitPrice = List.Exact("unit_price", Field | Optional);

    /// <summary>An amount taken off the line, so positive on a sale.</summary>
    public static readonly Column Discount = List.Exact("discount", Field);

    public static readonly Column Tax = List.Exact("tax", Field);

    /// <summary>What the till billed: after discount, with tax. Negative for a return.</summary>
    public static readonly Column Amount = List.Exact("amount", Field | Optional);

    public static readonly Column OnHand = List.Exact("on_hand", Field | Optional);
    public static readonly Column IsReturn = List.Whole("is_return");

    /// <summary>A <see cref="SaleType"/>.</summary>
    public static readonly Column Type = List.Whole("type", Field | Transient);

    public static readonly EventSchema Schema = new("sales", "sale_lines", List.All, Store);
}

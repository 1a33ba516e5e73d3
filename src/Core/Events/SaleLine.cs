using static LiveInsight.Core.ColumnTraits;
using static LiveInsight.Core.ReferenceKind;

namespace LiveInsight.Core;

/// <summary>
/// One line of a sale. Each field is declared here once: reading, storage, views, Avro, exports and the API follow from
/// it. Add a field after the last one, as <see cref="Core.Provenance.Supplied"/> goes by their order. Readers write
/// what the source states; the Sales module works out the rest.
/// </summary>
internal static class SaleLine
{
    /// <summary>How many dimensions, and how many sums, users can declare. See <see cref="ISaleModel"/>.</summary>
    public const int OwnFields = 12;

    private static readonly ColumnList Columns = EventColumns.Extend();
    private static readonly SaleFieldList Declare = new(Columns);

    public static readonly Column Transaction = Declare.Add(
        new(Columns.Text("transaction", Field), FieldRole.Detail,
            "The receipt or order number.")
        { IsOfTransaction = true });

    public static readonly Column Store = Declare.OfTransaction("store", "The store's name or code.");
    public static readonly Column Sku = Declare.OfLine("sku", "The item's code.");
    public static readonly Column Product = Declare.OfLine("product", "The item's name.", from: Products);
    public static readonly Column Category =
        Declare.OfLine("category", "The item's category or department.", from: Products);
    public static readonly Column Brand = Declare.OfLine("brand", "The item's brand.", from: Products);
    public static readonly Column Currency =
        Declare.OfTransaction("currency", "An ISO 4217 code, such as EUR.", from: Stores);
    public static readonly Column Payment = Declare.OfTransaction("payment", "The payment method.");
    public static readonly Column Seller = Declare.OfTransaction("seller", "The member of staff.");
    public static readonly Column Customer =
        Declare.OfTransaction("customer", "The customer's id; never a name or an address.");
    public static readonly Column Segment =
        Declare.OfTransaction("segment", "The customer's segment.", from: Customers);
    public static readonly Column Loyalty = Declare.OfTransaction(
        "loyalty", "The loyalty tier, or whether a card was shown.", from: Customers);
    public static readonly Column City =
        Declare.OfTransaction("city", "Where the sale was made or sent.", "", Stores, Customers);
    public static readonly Column Country = Declare.OfTransaction(
        "country", "Where the sale was made or sent.", "", Stores, Customers);
    public static readonly Column Holiday =
        Declare.OfTransaction("holiday", "true or false.", from: ReferenceKind.Features);

    public static readonly Column StoreType = Declare.Add(
        new(Columns.Name("store_type"), FieldRole.Dimension, "The store's format.") { SuppliedBy = [Stores] });

    /// <summary>The store's size and that date's features, as the text of a flat JSON object.</summary>
    public static readonly Column Features = Columns.Name("features");

    public static readonly Column Quantity = Declare.Sum("quantity", "Units or weight.", measure: "units");

    public static readonly Column UnitPrice = Declare.Add(
        new(Columns.Exact("unit_price", Field | Optional), FieldRole.Detail,
            "The price of one unit, before the discount."));

    public static readonly Column Discount = Declare.Add(
        new(Columns.Exact("discount", Field), FieldRole.Sum,
            "An amount taken off the line.")
        { IsNegativeOnReturn = true });

    public static readonly Column Tax = Declare.Add(
        new(Columns.Exact("tax", Field), FieldRole.Sum, "The tax on the line.") { IsNegativeOnReturn = true });

    public static readonly Column Amount = Declare.Sum(
        "amount", "What the till billed: after the discount, with tax.", measure: "revenue");

    public static readonly Column OnHand = Declare.Add(
        new(Columns.Exact("on_hand", Field | Optional), FieldRole.Detail, "The item's stock after the sale."));

    public static readonly Column IsReturn = Columns.Whole("is_return");

    public static readonly Column Till = Declare.OfTransaction(
        "till", "The till, which tells apart receipts that are numbered alike.",
        "tillid tillno tillnumber tillname register registerid registerno registernumber registername "
        + "terminal terminalid "
        + "terminalno posid posno posterminal");

    public static readonly Column LineId = Declare.Add(
        new(Columns.Text("line_id", Field), FieldRole.Detail,
            "Names the line that a later message replaces or removes.")
        {
            Spellings = "lineitemid orderlineid orderitemid lineno linenumber",
        });

    /// <summary>One of <see cref="LineKinds"/>. An unset cell is goods.</summary>
    public static readonly Column Kind = Declare.Add(
        new(Columns.Add("kind", ColumnKind.Name, Field, LineKinds.Goods), FieldRole.Dimension,
            "goods, shipping, gift card or fee.")
        {
            SuppliedBy = [Products],
        });

    public static readonly Column Channel = Declare.OfTransaction(
        "channel", "How it was sold, such as in store or online.",
        "saleschannel orderchannel ordersource diningoption");
    public static readonly Column Region = Declare.OfTransaction(
        "region", "The sales region.", "salesregion storeregion territory", Stores);
    public static readonly Column Subcategory = Declare.OfLine(
        "subcategory", "The level below the category.", "productsubcategory itemsubcategory subgroup subdepartment",
        Products);
    public static readonly Column Variant = Declare.OfLine(
        "variant", "The item's size, colour or other option.", "variantname varianttitle variation variationname",
        Products);
    public static readonly Column Supplier = Declare.OfLine(
        "supplier", "Who supplies the item.", "suppliername supplierid", Products);
    public static readonly Column Coupon = Declare.OfTransaction(
        "coupon", "The discount code.", "couponcode discountcode promocode promotioncode vouchercode");

    public static readonly Column Cost = Declare.Sum(
        "cost", "What the line's goods cost the shop.",
        "totalcost linecost cogs costofgoods costofgoodssold costofsales");

    public static readonly Column UnitCost = Declare.Add(
        new(Columns.Exact("unit_cost", Field | Optional | Transient), FieldRole.Detail, "The cost of one unit.")
        {
            Spellings = "costprice costperunit costperitem unitcostprice",
            SuppliedBy = [Products],
        });

    public static readonly Column Tip = Declare.Sum("tip", "A tip, which is no part of revenue.", measure: "tips");

    public static readonly Column Fee = Declare.Sum(
        "fee", "What a processor or a marketplace kept.", "fees processingfee transactionfee paymentfee", "fees",
        negativeOnReturn: false);

    public static readonly Column Shipping = Declare.Sum("shipping", "A shipping charge, which is no part of revenue.");

    public static readonly Column Restock = Declare.Add(
        new(Columns.Name("restock", Field), FieldRole.Detail, "no, for a return that does not go back on the shelf.")
        {
            Spellings = "restocked restocktype returntostock returnedtostock",
        });

    public static readonly Column[] OwnDimensions =
        [.. Enumerable.Range(1, OwnFields).Select(number => Columns.Name($"own_dimension_{number}", Field | Spare))];

    public static readonly Column[] OwnSums =
        [.. Enumerable.Range(1, OwnFields)
            .Select(number => Columns.Exact($"own_sum_{number}", Field | Optional | Spare))];

    /// <summary>A <see cref="SaleType"/>.</summary>
    public static readonly Column Type = Columns.Whole("type", Field | Transient);

    /// <summary>A <see cref="Core.Grain"/>.</summary>
    public static readonly Column Grain = Columns.Whole("grain");

    /// <summary>When the source last changed the transaction, in microseconds. It orders versions.</summary>
    public static readonly Column UpdatedAt = Columns.Whole("updated_at", Optional);

    /// <summary>The whole line's amount, on each of the rows that a split payment makes of it.</summary>
    public static readonly Column LineAmount = Columns.Exact("line_amount", Optional);

    /// <summary>1 on each of those rows but the first, so that the line is counted once.</summary>
    public static readonly Column IsShare = Columns.Whole("is_share");

    /// <summary>A <see cref="Core.Provenance"/>.</summary>
    public static readonly Column Provenance = Columns.Whole("provenance");

    /// <summary>Which export of an archive the line is from; see <see cref="Parcel.Member"/>.</summary>
    public static readonly Column Member = Columns.Whole("member");

    /// <summary>
    /// What the source wrote, where <see cref="ReferenceSnapshot.SameAs"/> has put another name in its place.
    /// </summary>
    public static readonly (Column Shown, Column Stated)[] Merged =
    [
        (Store, Columns.Name("stated_store")), (Sku, Columns.Name("stated_sku")),
        (Product, Columns.Name("stated_product")),
        (Customer, Columns.Name("stated_customer")),
    ];

    /// <summary>Stored only with the versions of a transaction that has changed.</summary>
    public static readonly Column Version = Columns.Whole("version", Transient);

    /// <inheritdoc cref="Version"/>
    public static readonly Column Effect = Columns.Whole("effect", Transient);

    /// <inheritdoc cref="Version"/>
    public static readonly Column ReceivedAt = Columns.Whole("received_at", Transient);

    /// <summary>A <see cref="Core.Statement"/>.</summary>
    public static readonly Column Statement = Columns.Whole("statement", Transient);

    /// <summary>
    /// A hash of the status that keeps the line from counting, such as cancelled or unpaid; 0 for a line that counts.
    /// </summary>
    public static readonly Column VoidStatus = Columns.Whole("void_status", Transient);

    public static readonly EventSchema Schema = new("sales", "sale_lines", Columns.All, Store);

    /// <summary>The built-in fields. <see cref="ISaleModel"/> adds the user's.</summary>
    public static IReadOnlyList<SaleField> Fields => Declare.All;
}

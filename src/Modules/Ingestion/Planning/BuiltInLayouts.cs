namespace LiveInsight.Ingestion;

internal static class BuiltInLayouts
{
    public static readonly IReadOnlyList<Layout> All =
    [
        Define(
            "branch-sales",
            signature: "TransactionID, BranchName, FinalAmount",
            map: "transaction=TransactionID, time=Timestamp, store=BranchName, customer=CustomerID, category=Category, product=Product, "
                + "quantity=Quantity, "
                + "unit_price=UnitPrice|PricePerUnit, discount=Discount, tax=Tax, amount=FinalAmount, payment=PaymentType, city=City, "
                + "segment=CustomerType, loyalty=",
            set: "amount_is=billed") with
        {
            DashedDates = DayOrder.Dmy,
            Columns = List("TransactionID, Timestamp, StoreName, BranchName, BranchID, TotalBranches, CustomerID, Category, Product, "
                + "Quantity, UnitPrice, "
                + "TotalAmount, Discount, FinalAmount, LoyaltyPoints, PaymentType"),
        },
        Define(
            "invoices",
            signature: "invoice_no, type, items.unit_price, items.quantity",
            map: "transaction=invoice_no, time=timestamp, country=country, type=type, sku=items.SKU, product=items.title, "
                + "unit_price=items.unit_price, quantity=items.quantity"),
        Define(
            "online-retail",
            signature: "InvoiceNo, StockCode, Quantity, InvoiceDate, UnitPrice",
            map: "transaction=InvoiceNo, sku=StockCode, product=Description, quantity=Quantity, time=InvoiceDate, unit_price=UnitPrice, "
                + "customer=CustomerID, country=Country"),
        Define(
            "weekly-sales",
            signature: "Store, Weekly_Sales",
            map: "store=Store, category=Dept|Department, time=Date, amount=Weekly_Sales, holiday=IsHoliday|Holiday_Flag",
            set: "negatives=reject"),
        Define(
            "product-sales",
            signature: "product_name, quantity_sold, price_per_unit",
            map: "transaction=transaction_id, product=product_name, category=product_category, brand=brand, quantity=quantity_sold, "
                + "unit_price=price_per_unit, "
                + "time=transaction_date, customer=customer_id"),
        Define(
            "purchases",
            signature: "Seller_Name, productid, Number_Available_stock, Amount",
            map: "seller=Seller_Name, sku=productid, category=Product_Category, on_hand=Number_Available_stock, payment=Payment_Method, "
                + "amount=Amount, "
                + "loyalty=Loyalty_Card, time=Timestamp",
            set: "quantity=1"),
        Define(
            "mall-sensors",
            signature: "sensor_UID, MAC",
            map: "sensor=sensor_UID, device=MAC, latitude=latitude, longitude=longitude, time=Timestamp"),
        Define(
            "square-items",
            signature: "Item, Qty, Gross Sales, Net Sales, Transaction ID, Event Type",
            map: "date=Date, time=Time, time_zone=Time Zone, category=Category, product=Item, quantity=Qty, sku=SKU, discount=Discounts, "
                + "amount=Net Sales, tax=Tax, "
                + "transaction=Transaction ID, type=Event Type, store=Location, customer=Customer ID, payment=Card Brand",
            set: "amount_is=before_tax") with { IsComplete = true },
        Define(
            "shopify-orders",
            signature: "Name, Lineitem quantity, Lineitem price",
            map: "transaction=Name, time=Created at, status=Financial Status, currency=Currency, quantity=Lineitem quantity, "
                + "product=Lineitem name, "
                + "unit_price=Lineitem price, sku=Lineitem sku, discount=Lineitem discount, brand=Vendor, store=Location, payment=Payment Method, "
                + "country=Shipping Country|Billing Country, city=Shipping City|Billing City, order_subtotal=Subtotal, "
                + "order_discount=Discount Amount, "
                + "order_tax=Taxes, order_total=Total, shipping=Shipping, refunded=Refunded Amount") with { IsComplete = true },
    ];

    private static Layout Define(string name, string signature, string map, string set = "") =>
        new(name, List(signature), Instructions.From(Pairs(map), Pairs(set), null));

    private static string[] List(string text) => text.Split(", ", StringSplitOptions.RemoveEmptyEntries);

    private static Dictionary<string, string> Pairs(string text) =>
        List(text).Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
}

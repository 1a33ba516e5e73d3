namespace LiveInsight.Tests.Changes;

/// <summary>Invented orders, cut down to the fields of each vendor's schema that bear on the books.</summary>
internal static class VendorOrders
{
    /// <summary>
    /// One of two mugs comes back with the shipping. The bank has not confirmed it yet, which Shopify lists as a
    /// discrepancy.
    /// </summary>
    public const string ShopifyRefund = """
        {"id": 31, "created_at": "2025-03-05T09:00:00-05:00",
         "refund_line_items": [{"id": 41, "line_item_id": 1, "quantity": 1, "subtotal": 9.0, "total_tax": 0.9}],
         "transactions": [{"kind": "refund", "status": "pending", "amount": "15.40", "currency": "USD"}],
         "order_adjustments": [
           {"kind": "shipping_refund", "amount": "-5.00", "tax_amount": "-0.50"},
           {"kind": "refund_discrepancy", "amount": "15.40", "tax_amount": "0.00"}]}
        """;

    public static string Shopify(
        int day, string status = "paid", string refunds = "", bool includesTax = false, string more = "") => $$"""
        {"id": 820982911946154508, "name": "#1001", "currency": "USD", "financial_status": "{{status}}", {{more}}
         "created_at": "2025-03-03T22:00:00-05:00", "updated_at": "2025-03-0{{day}}T22:00:00-05:00", "source_name": "web",
         "taxes_included": {{Feed.Json(includesTax)}}, "total_price": "{{(includesTax ? "51.00" : "53.30")}}", "total_tip_received": "3.00",
         "email": "ada@example.com", "customer": {"id": 115, "first_name": "Ada"}, "payment_gateway_names": ["shopify_payments"],
         "line_items": [
           {"id": 1, "title": "Mug", "sku": "MUG", "product_id": 5, "quantity": 2, "price": "10.00", "total_discount": "0.00",
            "discount_allocations": [{"amount": "2.00"}], "tax_lines": [{"price": "1.20"}, {"price": "0.60"}]},
           {"id": 2, "title": "Gift card", "product_id": 6, "gift_card": true, "quantity": 1, "price": "25.00", "tax_lines": []},
           {"id": 3, "title": "Tip", "product_id": null, "requires_shipping": false, "quantity": 1, "price": "3.00", "tax_lines": []}],
         "shipping_lines": [{"price": "5.00", "discounted_price": "5.00", "tax_lines": [{"price": "0.50"}]}], "refunds": [{{refunds}}]}
        """;

    public static string WooCommerce(int day, string status, string refunds = "") => $$"""
        {"id": 727, "number": "A-727", "status": "{{status}}", "currency": "EUR", "prices_include_tax": true, "total": "36.01",
         "date_created": "2025-03-03T00:30:00", "date_created_gmt": "2025-03-02T23:30:00", "transaction_id": "pay-{{status}}",
         "date_modified": "2025-03-0{{day}}T00:30:00", "date_modified_gmt": "2025-03-0{{day - 1}}T23:30:00",
         "shipping_total": "5.00", "shipping_tax": "1.00", "customer_id": 0, "payment_method_title": "Card",
         "line_items": [
           {"id": 1, "name": "Mug - Blue", "parent_name": "Mug", "quantity": 2, "subtotal": "25.00", "subtotal_tax": "5.00",
            "total": "20.00", "total_tax": "4.00"}],
         "fee_lines": [{"id": 2, "name": "Wrapping", "total": "5.00", "total_tax": "1.00"}], "refunds": [{{refunds}}]}
        """;

    public static string Square(string state, int version, string currency = "USD")
    {
        string Money(int amount) => $$"""{"amount": {{amount}}, "currency": "{{currency}}"}""";
        var tenders = state == "OPEN" ? "" : $$"""
            {"type": "CARD", "amount_money": {{Money(900)}}, "tip_money": {{Money(150)}}}, {"type": "CASH", "amount_money": {{Money(250)}} }
            """;
        return $$"""
            {"order": {"id": "SALE{{currency}}", "location_id": "L1", "state": "{{state}}", "version": {{version}},
              "created_at": "2025-03-03T15:00:00Z", "updated_at": "2025-03-03T15:00:02Z",
              "line_items": [{"uid": "a", "name": "Latte", "quantity": "2", "base_price_money": {{Money(450)}},
                "total_tax_money": {{Money(100)}}, "total_money": {{Money(1000)}} }],
              "tenders": [{{tenders}}], "total_tip_money": {{Money(150)}}, "total_money": {{Money(1150)}} } }
            """;
    }

    public static string SquareReturn => """
        {"order": {"id": "BACK", "location_id": "L1", "state": "COMPLETED", "created_at": "2025-03-05T15:00:00Z",
          "returns": [{"source_order_id": "SALEUSD", "return_line_items": [{"uid": "b", "name": "Latte", "quantity": "1",
            "total_tax_money": {"amount": 50, "currency": "USD"}, "total_money": {"amount": 500, "currency": "USD"}}]}],
          "return_amounts": {"total_money": {"amount": 500, "currency": "USD"}},
          "net_amounts": {"total_money": {"amount": -500, "currency": "USD"}}}}
        """;
}

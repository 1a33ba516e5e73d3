using System.Text.Json;
using static LiveInsight.Sources.OrderParts;

namespace LiveInsight.Sources;

/// <summary>
/// Reads the order of Shopify's webhooks and REST API, in the shop's own currency. An edit keeps the old lines: what it
/// removes is listed as a refund, and what it adds as a further line.
/// </summary>
internal static class ShopifyOrder
{
    public static bool Fits(JsonElement json) =>
        json.Has("line_items") && json.Has("financial_status") && json.Has("total_price") && json.Has("id")
            && json.Has("name");

    public static OrderMessage Read(JsonElement order)
    {
        var (name, includesTax, status) = (order.Required("name"), order.IsTrue("taxes_included"), StatusOf(order));
        var address =
            order.At("shipping_address").Has("city") ? order.At("shipping_address") : order.At("billing_address");
        var refunds = order.Items("refunds").Select(refund => ShopifyRefund.Read(refund, order, name))
            .OfType<OrderTransaction>().ToList();
        var duties = order.At("original_total_duties_set").At("shop_money").Number("amount") ?? 0;
        var otherFees = order.At("original_total_additional_fees_set").At("shop_money").Number("amount") ?? 0;
        return new OrderMessage(Vendor.Shopify, order.Required("id"))
        {
            UpdatedAt = order.Instant("updated_at"),
            Progress = (status == Cancelled ? 1_000_000 : 0) + (refunds.Count * 1_000) + order.Items("line_items").Count
                + (status == Paid ? 1 : 0),
            Total = order.Number("total_price") - duties - otherFees,
            Transactions = [Sale(order, name, includesTax), .. refunds],
            Fields = new()
            {
                ["status"] = status,
                ["store"] = order.Text("location_id"),
                ["currency"] = order.Text("currency"),
                ["channel"] = order.Text("source_name"),
                ["seller"] = order.Text("user_id"),
                ["customer"] = order.At("customer").Text("id"),
                ["city"] = address.Text("city"),
                ["country"] = address.Text("country_code"),
                ["coupon"] = Joined(order.Items("discount_codes").Select(discount => discount.Text("code"))),
                ["payment"] = Joined(order.Items("payment_gateway_names").Select(gateway => gateway.GetString()))
                    ?? order.Text("gateway"),
            },
        };
    }

    /// <summary>A tip is a line with no product.</summary>
    public static bool IsTip(JsonElement item) => item.Has("tip") || item.Text("tip_payment_gateway") is not null
        || (item.Text("title") == "Tip" && item.Text("product_id") is null && !item.IsTrue("requires_shipping"));

    public static OrderLine Named(JsonElement item, decimal quantity, decimal amount, decimal tax) =>
        new(item.Text("title") ?? item.Text("name"), quantity, amount, tax)
        {
            Id = item.Text("id"),
            Sku = item.Text("sku"),
            Variant = item.Text("variant_title"),
            Brand = item.Text("vendor"),
            Kind = item.IsTrue("gift_card") ? LineKinds.GiftCard : LineKinds.Goods,
            UnitPrice = item.Number("price"),
        };

    /// <summary>Refunds are transactions of their own, so a refunded order still counts.</summary>
    private static string StatusOf(JsonElement order) => order.Text("financial_status") switch
    {
        _ when order.Text("cancelled_at") is not null || order.IsTrue("test") => Cancelled,
        null or "paid" or "refunded" or "partially_refunded" => Paid,
        var other => other,
    };

    private static OrderTransaction Sale(JsonElement order, string name, bool includesTax)
    {
        var items = order.Items("line_items").ToLookup(IsTip);
        var lines = items[false].Select(Line).ToList();
        var shipping = order.Items("shipping_lines");
        var shippingTax = shipping.Sum(line => line.Sum("tax_lines", "price"));

        // Orders that apps or old API versions made state their discount and tax only once.
        var unallocated = lines.Sum(line => line.Amount) - order.Number("subtotal_price") ?? 0;
        if (unallocated > 0 && unallocated <= order.Number("total_discounts") - lines.Sum(line => line.Discount))
        {
            lines = Share(
                lines,
                unallocated,
                (line, share) => line with { Amount = line.Amount - share, Discount = line.Discount + share });
        }

        if (lines.TrueForAll(line => line.Tax == 0) && order.Number("total_tax") - shippingTax is > 0 and var tax)
        {
            lines = Share(lines, tax, (line, share) => line with { Tax = share });
        }

        var time = order.Text("processed_at") ?? order.Required("created_at");
        return new OrderTransaction(
            name, time, includesTax ? lines : lines.ConvertAll(line => line with { Amount = line.Amount + line.Tax }))
        {
            Shipping = shipping.Sum(ShippingPrice) + (includesTax ? 0 : shippingTax),
            Tip =
                items[true].Any() ? items[true].Sum(tip => Line(tip).Amount) : order.Number("total_tip_received") ?? 0,
        };
    }

    private static OrderLine Line(JsonElement item)
    {
        var quantity = item.RequiredNumber("quantity");
        var discount = item.Items("discount_allocations").Count > 0
            ? item.Sum("discount_allocations", "amount")
            : item.Number("total_discount") ?? 0;
        var amount = (quantity * item.RequiredNumber("price")) - discount;
        return Named(item, quantity, amount, item.Sum("tax_lines", "price")) with { Discount = discount };
    }

    private static decimal ShippingPrice(JsonElement line) => line.Items("discount_allocations").Count > 0
        ? (line.Number("price") ?? 0) - line.Sum("discount_allocations", "amount")
        : line.Number("discounted_price") ?? line.Number("price") ?? 0;
}

using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>Reads one of the refunds that a Shopify order lists.</summary>
internal static class ShopifyRefund
{
    /// <summary>Null for one that moves neither goods nor money.</summary>
    public static OrderTransaction? Read(JsonElement refund, JsonElement order, string name)
    {
        JsonElement ItemOf(JsonElement part) => part.Has("line_item")
            ? part.At("line_item")
            : order.Items("line_items").Find(item => item.Text("id") == part.Text("line_item_id"));

        var parts = refund.Items("refund_line_items").ToLookup(part => ShopifyOrder.IsTip(ItemOf(part)));
        var lines = parts[false].Select(part => Line(part, ItemOf(part), order.IsTrue("taxes_included"))).ToList();
        var adjustments =
            refund.Items("order_adjustments").ToLookup(adjustment => adjustment.Text("kind") == "shipping_refund");
        var discrepancy = adjustments[false].Sum(WithTax);
        discrepancy -= Math.Min(Math.Max(0, discrepancy), Pending(refund, order));
        if (discrepancy != 0)
        {
            // More or less money went back than the goods come to.
            lines.Add(new OrderLine(
                "Refund adjustment", 0, discrepancy, adjustments[false].Sum(one => one.Number("tax_amount") ?? 0))
            {
                Kind = LineKinds.Fee,
            });
        }

        var time = refund.Text("processed_at") ?? refund.Required("created_at");
        var transaction = new OrderTransaction($"{name} refund {refund.Required("id")}", time, lines)
        {
            IsReturn = true,
            Tip = -parts[true].Sum(part => part.Number("subtotal") ?? 0),
            Shipping = adjustments[true].Any()
                ? adjustments[true].Sum(WithTax)
                : -refund.Items("refund_shipping_lines")
                    .Sum(line => line.At("subtotal_amount_set").At("shop_money").Number("amount") ?? 0),
        };
        return lines.Count > 0 || transaction.Total != 0 ? transaction : null;
    }

    private static decimal WithTax(JsonElement adjustment) =>
        (adjustment.Number("amount") ?? 0) + (adjustment.Number("tax_amount") ?? 0);

    private static OrderLine Line(JsonElement part, JsonElement item, bool includesTax)
    {
        var (quantity, tax) = (part.RequiredNumber("quantity"), part.Number("total_tax") ?? 0);
        var subtotal = part.Number("subtotal") ?? quantity * item.RequiredNumber("price");
        var line = ShopifyOrder.Named(item, quantity, subtotal + (includesTax ? 0 : tax), tax);
        var discount = Math.Max(0, (quantity * (line.UnitPrice ?? 0)) - subtotal);
        return (line with { Id = part.Text("id"), Discount = discount }).Negated();
    }

    /// <summary>
    /// Until the bank confirms a refund, Shopify lists all of it as a discrepancy. Its payment is in the customer's
    /// currency.
    /// </summary>
    private static decimal Pending(JsonElement refund, JsonElement order)
    {
        var pending = refund.Items("transactions").FindAll(payment => payment.Text("status") == "pending");
        var isForeign =
            pending.Exists(payment => payment.Text("currency") is { } currency && currency != order.Text("currency"));
        if (!isForeign)
        {
            return pending.Sum(payment => payment.Number("amount") ?? 0);
        }

        decimal Adjusted(string money) => refund.Items("order_adjustments")
            .Sum(adjustment => Math.Max(0, adjustment.At("amount_set").At(money).Number("amount") ?? 0));
        var foreign = Adjusted("presentment_money");
        return foreign == 0
            ? 0
            : Math.Round(pending.Sum(payment => payment.Number("amount") ?? 0) * Adjusted("shop_money") / foreign, 2);
    }
}

using System.Globalization;
using System.Text.Json;
using static LiveInsight.Sources.OrderParts;

namespace LiveInsight.Sources;

/// <summary>
/// Reads the order of WooCommerce's webhooks and REST API, version 2 and 3. Its totals never include tax.
/// </summary>
internal static class WooCommerceOrder
{
    private const decimal Cent = 0.01m;

    public static bool Fits(JsonElement json) => json.Has("line_items") && json.Has("prices_include_tax")
        && json.Has("status")
        && (json.Has("date_created") || json.Has("date_created_gmt")) && !IsSubscription(json);

    /// <summary>It looks like an order, and each of its renewals is sent as one.</summary>
    public static bool IsSubscription(JsonElement json) => json.Has("billing_period") && json.Has("prices_include_tax");

    public static OrderMessage Read(JsonElement order)
    {
        var (id, stated) = (order.Required("id"), order.Required("status"));
        var status = stated is "processing" or "completed" or "refunded" ? Paid : stated;
        var sale = Sale(order, order.Text("number") ?? id);
        var refunds = Refunds(order, sale).ToList();
        var address = order.At("shipping").Text("city") is null ? order.At("billing") : order.At("shipping");
        return new OrderMessage(Vendor.Woocommerce, id)
        {
            UpdatedAt = order.Instant("date_modified_gmt")
                ?? order.Instant("date_modified") - OffsetOf(order, "date_created").GetValueOrDefault(),
            Progress = (refunds.Count * 10) + StageOf(stated),

            // The Gift Cards extension takes what they paid off the total.
            Total = order.Number("total") + order.Sum("gift_cards", "amount"),
            Transactions = [sale, .. refunds],
            Fields = new()
            {
                ["status"] = status,
                ["currency"] = order.Text("currency"),
                ["channel"] = order.Text("created_via"),
                ["customer"] = order.Text("customer_id") is not "0" and var customer ? customer : null,
                ["city"] = address.Text("city"),
                ["country"] = address.Text("country"),
                ["coupon"] = Joined(order.Items("coupon_lines").Select(coupon => coupon.Text("code"))),
                ["payment"] = order.Text("payment_method_title") ?? order.Text("payment_method"),
            },
        };
    }

    private static int StageOf(string status) => status switch
    {
        "checkout-draft" => 0,
        "pending" or "failed" => 1,
        "on-hold" => 2,
        "cancelled" => 4,
        _ => 3,
    };

    private static OrderTransaction Sale(JsonElement order, string number)
    {
        var fees = order.Items("fee_lines")
            .ToLookup(fee => fee.Text("name")?.ToLowerInvariant().Split(' ', '(')[0] is "tip" or "gratuity");
        var lines = order.Items("line_items").ConvertAll(item => Line(item, order.IsTrue("prices_include_tax")));
        lines.AddRange(fees[false].Select(Fee));
        var sale = new OrderTransaction(number, TimeOf(order, "date_created") ?? order.Required("date_created"), lines)
        {
            Shipping = (order.Number("shipping_total") ?? 0) + (order.Number("shipping_tax") ?? 0),
            Tip = fees[true].Sum(tip => Fee(tip).Amount),
        };

        // Each line is rounded for the message, and the order only once.
        if (order.Number("total") - sale.Total is { } rounding && lines.Count > 0
            && Math.Abs(rounding) <= Cent * (lines.Count + 1))
        {
            lines[^1] = lines[^1] with { Amount = lines[^1].Amount + rounding };
        }

        return sale;
    }

    private static OrderLine Line(JsonElement item, bool showsTax)
    {
        var (quantity, total, tax) =
            (item.RequiredNumber("quantity"), item.RequiredNumber("total"), item.Number("total_tax") ?? 0);
        var listed = (item.Number("subtotal") ?? total) + (showsTax ? item.Number("subtotal_tax") ?? tax : 0);
        var (name, parent) = (item.Text("name"), item.Text("parent_name"));
        return new OrderLine(parent ?? name, quantity, total + tax, tax)
        {
            Id = item.Text("id"),
            Sku = item.Text("sku"),
            Variant = parent is not null && name?.StartsWith($"{parent} - ", StringComparison.Ordinal) == true
                ? name[(parent.Length + 3)..]
                : null,
            UnitPrice = quantity == 0 ? null : listed / quantity,
            Discount = listed - total - (showsTax ? tax : 0),
        };
    }

    private static OrderLine Fee(JsonElement fee) =>
        new(
            fee.Text("name"),
            0,
            fee.RequiredNumber("total") + (fee.Number("total_tax") ?? 0),
            fee.Number("total_tax") ?? 0)
        {
            Id = fee.Text("id"),
            Kind = LineKinds.Fee,
        };

    /// <summary>
    /// The message gives a refund's sum alone. It comes off the goods first, then shipping, then tips.
    /// Only a refund of all the goods at once shows which came back.
    /// </summary>
    private static IEnumerable<OrderTransaction> Refunds(JsonElement order, OrderTransaction sale)
    {
        var sums = order.Items("refunds").OrderBy(refund => refund.Number("id"))
            .Select(refund => (Id: $" {refund.Required("id")}", Sum: Math.Abs(refund.RequiredNumber("total"))))
            .Where(refund => refund.Sum > 0).ToList();
        if (sums.Count == 0 && order.Text("status") == "refunded")
        {
            sums.Add(("", sale.Total));
        }

        var (goods, tax) = (sale.Lines.Sum(line => line.Amount), sale.Lines.Sum(line => line.Tax));
        var (goodsLeft, taxLeft, shippingLeft) = (Math.Max(0, goods), tax, sale.Shipping);
        foreach (var (id, sum) in sums)
        {
            var ofGoods = Math.Min(sum, goodsLeft);
            var ofTax = ofGoods == goodsLeft
                ? taxLeft
                : Math.Round(taxLeft * ofGoods / goodsLeft, 2, MidpointRounding.AwayFromZero);
            var ofShipping = Math.Min(sum - ofGoods, shippingLeft);
            (goodsLeft, taxLeft, shippingLeft) = (goodsLeft - ofGoods, taxLeft - ofTax, shippingLeft - ofShipping);
            List<OrderLine> lines =
                ofGoods == 0 ? [] : ofGoods == goods ? [.. sale.Lines] : [new OrderLine(null, 0, ofGoods, ofTax)];
            var time = TimeOf(order, "date_modified") ?? sale.Time;
            yield return new OrderTransaction($"{sale.Id} refund{id}", time, lines.ConvertAll(line => line.Negated()))
            {
                IsReturn = true,
                KeepsFirstTime = true,
                Shipping = -ofShipping,
                Tip = -Math.Min(sum - ofGoods - ofShipping, sale.Tip),
            };
        }
    }

    /// <summary>Each time is sent on the shop's clock and in UTC, which together give its offset.</summary>
    private static string? TimeOf(JsonElement order, string name)
    {
        if (order.Instant(name) is not { } local)
        {
            return order.Instant($"{name}_gmt")?.ToString("O", CultureInfo.InvariantCulture);
        }

        return (OffsetOf(order, name) ?? OffsetOf(order, "date_created")) is { } offset
            ? new DateTimeOffset(local.DateTime, offset).ToString("O", CultureInfo.InvariantCulture)
            : order.Text(name);
    }

    private static TimeSpan? OffsetOf(JsonElement order, string name) =>
        order.Instant(name) - order.Instant($"{name}_gmt") is { } offset && offset.Duration().TotalHours <= 14
            ? TimeSpan.FromMinutes(Math.Round(offset.TotalMinutes))
            : null;
}

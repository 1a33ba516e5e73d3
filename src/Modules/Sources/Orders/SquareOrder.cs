using System.Text.Json;
using static LiveInsight.Sources.OrderParts;

namespace LiveInsight.Sources;

/// <summary>
/// Reads the order of Square's Orders API. Money is in minor units, and a return is an order of its own.
/// </summary>
internal static class SquareOrder
{
    public static bool Fits(JsonElement json) => json.Has("location_id")
        && (json.At("total_money").Has("amount") || json.At("return_amounts").Has("total_money"));

    /// <summary>The order that a notification about an order, a payment or a refund names.</summary>
    public static string? NamedBy(JsonElement notification) =>
        notification.Text("type")?.Split('.')[0] is "order" or "payment" or "refund"
        && notification.At("data").At("object") is { ValueKind: JsonValueKind.Object } subjects
            ? subjects.EnumerateObject().Select(subject => subject.Value.Text("order_id"))
                .FirstOrDefault(id => id is not null)
            : null;

    public static OrderMessage Read(JsonElement order)
    {
        var (id, tenders, returns) = (order.Required("id"), order.Items("tenders"), order.Items("returns"));
        var sold = Part(order, "line_items", "service_charges");
        var returned = returns.ConvertAll(part => Part(part, "return_line_items", "return_service_charges"));
        var tipsBack = returned.Sum(part => part.Gratuity)
            + returns.Sum(part => part.Items("return_tips").Sum(tip => Money(tip, "applied_money")));
        var time =
            tenders.FirstOrDefault().Text("created_at") ?? order.Text("closed_at") ?? order.Required("created_at");
        var payments = tenders.GroupBy(MethodOf)
            .Select(method => (Method: method.Key, Amount: method.Sum(PaidForGoods))).ToList();
        var transaction = new OrderTransaction(
            id, time, [.. sold.Lines, .. returned.SelectMany(part => part.Lines).Select(line => line.Negated())])
        {
            IsReturn = returns.Count > 0,
            Tip = Money(order, "total_tip_money") + sold.Gratuity - tipsBack,
            Payments = payments.Count > 1 ? payments : [],
        };
        var net = order.Has("net_amounts") || returns.Count > 0 ? order.At("net_amounts") : order;
        return new OrderMessage(Vendor.Square, id)
        {
            UpdatedAt = order.Instant("updated_at"),
            Progress = (long)(order.Number("version") ?? 0),
            Total = net.Has("total_money") ? Money(net, "total_money") : null,
            Transactions = [transaction],
            Fields = new()
            {
                ["status"] = StatusOf(order),
                ["store"] = order.Text("location_id"),
                ["currency"] =
                    (order.Has("total_money") ? order : order.At("return_amounts")).At("total_money").Text("currency"),
                ["channel"] = order.At("source").Text("name"),
                ["customer"] = order.Text("customer_id") ?? tenders.FirstOrDefault().Text("customer_id"),
                ["payment"] = Joined(payments.Select(payment => payment.Method)),
            },
        };
    }

    /// <summary>An order that is paid stays open until it has been handed over.</summary>
    private static string StatusOf(JsonElement order) => order.Text("state") switch
    {
        null or "COMPLETED" => Paid,
        "CANCELED" => Cancelled,
        "OPEN" when order.Items("tenders").Count + order.Items("refunds").Count > 0
            && Money(order, "net_amount_due_money") <= 0 => Paid,
        _ => Unpaid,
    };

    private static decimal PaidForGoods(JsonElement tender) =>
        Money(tender, "amount_money") - Money(tender, "tip_money");

    private static string MethodOf(JsonElement tender) =>
        (tender.Text("type") ?? "other").Replace('_', ' ').ToLowerInvariant();

    /// <summary>The lines and charges of the sale, or of one return, all positive.</summary>
    private static (List<OrderLine> Lines, decimal Gratuity) Part(
        JsonElement part, string itemsName, string chargesName)
    {
        // An apportioned charge is inside its lines' totals already.
        var charges = part.Items(chargesName).Where(charge => charge.Text("treatment_type") != "APPORTIONED_TREATMENT")
            .ToLookup(charge => charge.Text("type") == "AUTO_GRATUITY");
        List<OrderLine> lines = [.. part.Items(itemsName).Select(Line), .. charges[false].Select(Charge)];
        if (Money(part.At("rounding_adjustment"), "amount_money") is not 0 and var rounding)
        {
            lines.Add(new OrderLine("Cash rounding", 0, rounding, 0) { Kind = LineKinds.Fee });
        }

        return (lines, charges[true].Sum(charge => Money(charge, "total_money")));
    }

    private static OrderLine Line(JsonElement item) => !item.At("total_money").Has("amount")
        ? throw new InvalidDataException("a line has no 'total_money'")
        : new(item.Text("name") ?? "Custom amount", item.RequiredNumber("quantity"), Money(item, "total_money"), Money(
            item, "total_tax_money"))
        {
            Id = item.Text("uid"),
            Sku = item.Text("catalog_object_id"),
            Variant = item.Text("variation_name"),
            Kind = item.Text("item_type") == "GIFT_CARD" ? LineKinds.GiftCard : LineKinds.Goods,
            UnitPrice = item.Has("base_price_money") ? Money(item, "base_price_money") : null,
            Discount = Money(item, "total_discount_money"),
        };

    private static OrderLine Charge(JsonElement charge) =>
        new(charge.Text("name"), 0, Money(charge, "total_money"), Money(charge, "total_tax_money"))
        {
            Id = charge.Text("uid"),
            Kind = LineKinds.Fee,
        };

    /// <summary>0 where it is absent.</summary>
    private static decimal Money(JsonElement owner, string name) =>
        (owner.At(name).Number("amount") ?? 0) * MinorUnitOf(owner.At(name).Text("currency"));

    /// <summary>By ISO 4217.</summary>
    private static decimal MinorUnitOf(string? currency) => currency switch
    {
        "BIF" or "CLP" or "DJF" or "GNF" or "ISK" or "JPY" or "KMF" or "KRW" or "PYG" or "RWF" or "UGX" or "VND"
            or "VUV" or "XAF" or "XOF" or "XPF" => 1,
        "BHD" or "IQD" or "JOD" or "KWD" or "LYD" or "OMR" or "TND" => 0.001m,
        _ => 0.01m,
    };
}

using System.Globalization;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>What a vendor's message held: orders, an order that is still to be fetched, or no sale at all.</summary>
internal sealed class OrderMessages
{
    public List<OrderMessage> Orders { get; } = [];

    /// <summary>One for each order that cannot be read.</summary>
    public List<string> Problems { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Square's notifications name an order, and hold none of its lines.</summary>
    public string? SquareOrderId { get; private set; }

    /// <summary>
    /// Null unless all of the text is a vendor's: one message, several, or a list as the vendor's API gives it.
    /// </summary>
    public static OrderMessages? Read(ReadOnlySpan<byte> text, ReadOptions options)
    {
        var isMapped = options.Layout is not null || options.Map.Count > 0;
        var mayBeVendors = text.IndexOf("line_items\""u8) >= 0 || text.IndexOf("\"merchant_id\""u8) >= 0
            || text.IndexOf("gid:"u8) >= 0;
        if (isMapped || !mayBeVendors || Parse(text) is not { Count: > 0 } messages)
        {
            return null;
        }

        var read = new OrderMessages();
        return messages.TrueForAll(read.TryAdd) ? read : null;
    }

    /// <summary>
    /// Reads a webhook's body by the topic in its headers, such as <c>orders/paid</c> or <c>order.deleted</c>.
    /// </summary>
    public static OrderMessages Read(ReadOnlySpan<byte> text, Vendor vendor, string? topic)
    {
        var (read, messages) = (new OrderMessages(), Parse(text));

        // Headers are not signed, so the body too must be that of a delete.
        if (topic is "orders/delete" or "order.deleted" && messages is [var gone]
            && gone.At("id").ValueKind == JsonValueKind.Number
            && !gone.Has("line_items"))
        {
            read.Orders.Add(new OrderMessage(vendor, gone.Required("id")) { IsDeleted = true });
        }
        else if (messages is null)
        {
            read.Problems.Add("It is not whole JSON. Set the webhook's format to JSON.");
        }
        else if (!messages.TrueForAll(read.TryAdd))
        {
            read.Warnings.Add("It holds no order, so nothing is counted.");
        }

        return read;
    }

    public Parcel ToParcel(ChangeResolver resolver, ReadOptions options)
    {
        var batch = new ChangeBatch(resolver);
        batch.Orders.AddRange(
            Orders.Select((order, index) => new ShopMessage(order.ShopOf(options), order, new(index + 1, 0))));
        var parcel = new Parcel
        {
            Deferred = batch.Count > 0 ? batch : null,
            DescribePosition = order => FormattableString.Invariant($"order {order}"),
        };
        parcel.Rejects.AddRange(Problems.Select(problem => new Reject("an order", problem)));
        parcel.Warnings.AddRange(Warnings.Distinct());
        if (SquareOrderId is not null)
        {
            parcel.Warnings.Add(
                "Square's notifications hold no lines. Post the order itself, or set up sources.webhooks to fetch it.");
        }

        return parcel;
    }

    private static List<JsonElement>? Parse(ReadOnlySpan<byte> text)
    {
        var reader = new Utf8JsonReader(
            text.StartsWith(Encoding.UTF8.Preamble)
                ? text[3..]
                : text, new JsonReaderOptions { AllowMultipleValues = true });
        var messages = new List<JsonElement>();
        try
        {
            while (reader.Read())
            {
                messages.AddRange(Unwrap(JsonElement.ParseValue(ref reader)));
            }

            return messages;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static List<JsonElement> Unwrap(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()]
        : json.At("order").ValueKind == JsonValueKind.Object ? [json.At("order")]
        : json.Items("orders") is { Count: > 0 } orders ? orders
        : [json];

    private bool TryAdd(JsonElement json)
    {
        try
        {
            var order = ShopifyOrder.Fits(json) ? ShopifyOrder.Read(json)
                : WooCommerceOrder.Fits(json) ? WooCommerceOrder.Read(json)
                : SquareOrder.Fits(json) ? SquareOrder.Read(json)
                : null;
            if (order is null)
            {
                return TryAddOther(json);
            }

            Check(order, isTest: order.Vendor == Vendor.Shopify && json.IsTrue("test"));
            Orders.Add(order);
        }
        catch (Exception error) when (error is InvalidDataException or OverflowException or InvalidOperationException)
        {
            var cause =
                error is InvalidDataException ? error.Message : "it holds a number that is too large, or broken text";
            Problems.Add($"The order cannot be read: {cause}. Send it as its vendor wrote it.");
        }

        return true;
    }

    private bool TryAddOther(JsonElement json)
    {
        if (json.Has("merchant_id") && json.Has("event_id") && json.Has("data"))
        {
            SquareOrderId = SquareOrder.NamedBy(json);
            Warnings.AddRange(SquareOrderId is null ? ["It names no order, so nothing is counted."] : []);
            return true;
        }

        var isShopifys =
            json.Text("admin_graphql_api_id")?.StartsWith("gid://shopify/", StringComparison.Ordinal) == true;
        if (isShopifys || json.Has("abandoned_checkout_url") || WooCommerceOrder.IsSubscription(json))
        {
            Warnings.Add(json.Has("refund_line_items")
                ? "A refund counts when its order is sent, as orders/updated does."
                : "It holds no order, so nothing is counted.");
            return true;
        }

        return false;
    }

    private void Check(OrderMessage order, bool isTest)
    {
        // Throws for what is too large to store.
        _ = order.Transactions.Sum(
            transaction => Exact.From(Math.Abs(transaction.Shipping) + Math.Abs(transaction.Tip) + transaction.Lines
            .Sum(line => new[] { line.Quantity, line.Amount, line.Tax, line.Discount, line.UnitPrice ?? 0 }.Max(
                Math.Abs))));
        var sale = order.Transactions[0];
        if (isTest)
        {
            Warnings.Add($"Order {sale.Id} is a test order, so it is not counted.");
        }
        else if (order.Total is { } total && total != sale.Total)
        {
            Warnings.Add(string.Create(
                CultureInfo.InvariantCulture,
                $"Order {sale.Id} states a total of {total}, but counts as its lines and charges: {sale.Total}."));
        }
    }
}

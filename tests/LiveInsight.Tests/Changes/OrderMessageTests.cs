using System.Text.Json;
using static LiveInsight.Tests.Changes.VendorOrders;

namespace LiveInsight.Tests.Changes;

/// <summary>Vendors' orders, posted as sales.</summary>
public sealed class OrderMessageTests : IAsyncLifetime
{
    private readonly Sandbox sandbox = new();
    private TestServer server = null!;

    public async ValueTask InitializeAsync() => server = await sandbox.Serve();

    [Fact]
    public async Task A_shopify_order_counts_as_it_now_stands_with_its_refund_on_its_own_day()
    {
        Assert.Equal(
            """{"received":1,"accepted":1,"duplicates":0,"rejected":0}""",
            (await Post(Shopify(3, "pending"))).GetRawText());
        Assert.Equal("", await server.Sales("day"));

        await Post(Shopify(5, "partially_refunded", ShopifyRefund));
        Assert.Equal(new Ledger(1, 0, 1, 0), (await Post(Shopify(4))).AsLedger());
        Assert.Equal("03-03 44.80, 03-05 -9.90", await server.Sales("day"));
        Assert.Equal("gift card 25.00, goods 9.90", await server.Sales("kind"));
        Assert.Equal("03-03 5.50, 03-05 -5.50", await server.Sales("day", "shipping"));
        Assert.Equal("web 3.00", await server.Sales("channel", "tips"));

        await Post(Shopify(6, "refunded", ShopifyRefund, more: "\"cancelled_at\": \"2025-03-06T10:00:00-05:00\","));
        Assert.Equal("", await server.Sales("day"));
    }

    [Fact]
    public async Task Prices_that_include_tax_are_not_taxed_again()
    {
        Assert.False((await Post(Shopify(3, includesTax: true))).TryGetProperty("warnings", out _));

        Assert.Equal("Gift card 25.00, Mug 18.00", await server.Sales("product"));
        Assert.Equal("03-03 1.80", await server.Sales("day", "tax"));
    }

    [Fact]
    public async Task A_woocommerce_refund_keeps_the_day_on_which_it_first_showed()
    {
        const string Part = """{"id": 730, "total": "-12.00"}""", Rest = """{"id": 731, "total": "-24.01"}""";

        // Created and paid within one second, and sent in the wrong order.
        await Post(WooCommerce(3, "processing"));
        await Post(WooCommerce(3, "pending"));
        Assert.Equal("Mug 24.00, Wrapping 6.01", await server.Sales("product"));

        await Post(WooCommerce(5, "processing", Part));
        await Post(WooCommerce(6, "completed", Part));
        await Post(WooCommerce(7, "refunded", $"{Rest}, {Part}"));
        Assert.Equal("03-03 30.01, 03-05 -12.00, 03-07 -18.01", await server.Sales("day"));
        Assert.Equal("EUR 0.00", await server.Sales("currency", "tax"));
        Assert.Equal("EUR 0.00", await server.Sales("currency", "shipping"));
    }

    [Fact]
    public async Task Square_states_minor_units_split_tenders_and_returns_as_orders_of_their_own()
    {
        await Post($"{Square("COMPLETED", 2)}\n{Square("OPEN", 1)}\n{Square("COMPLETED", 1, "JPY")}");
        Assert.Equal("JPY 1000.00, USD 10.00", await server.Sales("currency"));
        Assert.Equal("card 7.50, cash 2.50", await server.Sales("payment", more: "&where=currency=USD"));
        Assert.Equal("L1 1.50", await server.Sales("store", "tips", "&where=currency=USD"));

        await Post(SquareReturn);
        Assert.Equal("03-03 2.00, 03-05 -1.00", await server.Sales("day", "units", "&where=currency=USD"));
    }

    [Fact]
    public async Task The_reply_warns_of_what_is_not_counted_or_does_not_add_up()
    {
        async Task<string?> Warning(string body) => (await Post(body)).GetProperty("warnings")[0].GetString();

        Assert.Contains("test order", await Warning(Shopify(3, more: "\"test\": true,")));
        Assert.Contains("no order", await Warning(
            """{"admin_graphql_api_id": "gid://shopify/DraftOrder/1", "line_items": [{"price": "9"}]}"""));
        Assert.Contains("no lines", await Warning("""
            {"merchant_id": "M", "event_id": "E", "type": "order.updated", "data": {"object": {"order_updated": {"order_id": "O"}}}}
            """));
        Assert.Equal("", await server.Sales("day"));

        Assert.Contains("states a total of 99.00", await Warning(Shopify(4).Replace("53.30", "99.00")));
        await Post(Shopify(5).Replace("\"quantity\": 2", "\"quantity\": \"two\""));
        await Post(Square("COMPLETED", 1).Replace("\"id\"", "\"reference_id\""));
        Assert.Matches("(?s)'id' is missing.*'quantity' is not a number", await server.Reasons());
        Assert.Equal("03-03 44.80", await server.Sales("day"));
    }

    [Fact]
    public async Task The_reply_to_any_body_carries_the_warnings_of_inspect()
    {
        var file = System.Text.Encoding.Latin1.GetBytes(
            "time,product,amount\n2025-03-03,\u00cf\u00f0\u00e8\u00e2\u00e5\u00f2 \u00ec\u00e8\u00f0,3\n");
        var inspected = await sandbox.Json("inspect", sandbox.Write("sales.csv", file));

        using var reply = await server.Http.PostAsync("/api/v1/sales", new ByteArrayContent(file));

        var warnings = JsonElement.Parse(await reply.Content.ReadAsStringAsync()).GetProperty("warnings");
        Assert.Contains(warnings[0].GetRawText(), JsonSerializer.Serialize(inspected, ResultFormats.Json));
    }

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        sandbox.Dispose();
    }

    private Task<JsonElement> Post(string body) => server.Post("/api/v1/sales", body);
}

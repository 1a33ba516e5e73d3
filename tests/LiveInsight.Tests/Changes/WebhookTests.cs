using System.Security.Cryptography;
using System.Text;
using LiveInsight.Tests.Access;
using LiveInsight.Tests.Sources;
using Microsoft.AspNetCore.Http;
using static LiveInsight.Tests.Changes.VendorOrders;

namespace LiveInsight.Tests.Changes;

public sealed class WebhookTests : IDisposable
{
    private const string SquareUrl = "https://shop.example/api/v1/webhooks/square";

    private readonly Sandbox sandbox = new();

    [Fact]
    public async Task A_signature_stands_in_place_of_a_key()
    {
        sandbox.Configure("""
            sources:
              webhooks:
                shopify: { secret: hush }
                north: { vendor: woocommerce, secret: "sh&h", set: { store: North } }
                south: { vendor: woocommerce, secret: other, set: { store: South } }
            """);
        sandbox.Variables["LIVEINSIGHT_ACCESS__ADMIN_KEY"] = Keyed.AdminKey;
        await using var server = await sandbox.Serve();
        server.Http.DefaultRequestHeaders.Authorization = new("Bearer", Keyed.AdminKey);
        var (order, woo) = (Shopify(3), WooCommerce(3, "completed"));
        Task<int> ToShopify(string body, string secret, string topic) =>
            Send(server, "shopify", body, ("x-shopify-hmac-sha256", Sign(secret, body)), ("X-Shopify-Topic", topic));
        Task<int> ToWoo(string name, string secret, string body, string topic) =>
            Send(server, name, body, ("X-WC-Webhook-Signature", Sign(secret, body)), ("X-WC-Webhook-Topic", topic));

        Assert.Equal(401, await ToShopify(order, "wrong", "orders/paid"));
        Assert.Equal(401, await Send(server, "shopify", order));
        Assert.Contains("sources.webhooks.shopify.secret", await server.Complaint("webhook shopify"));
        Assert.Equal(404, await Send(server, "unknown", order));
        Assert.Equal(413, await Send(server, "shopify", new string(' ', (4 << 20) + 1), ("Expect", "100-continue")));
        Assert.Equal(200, await Send(server, "north", "webhook_id=12"));
        Assert.Equal(200, await ToShopify("""{"id": 5, "title": "Mug"}""", "hush", "products/update"));
        Assert.Equal(0, (await server.Ledger()).Received);

        Assert.Equal(200, await ToShopify(order, "hush", "orders/paid"));
        Assert.Equal(200, await ToWoo("north", "sh&h", woo, "order.updated"));
        Assert.Equal(200, await ToWoo("south", "other", woo, "order.updated"));
        Assert.Equal(" 44.80, North 30.01, South 30.01", await server.Sales("store"));

        // A delete names only the id, and a message from before it does not bring the order back.
        await ToShopify("""{"id": 820982911946154508}""", "hush", "orders/delete");
        await ToWoo("south", "other", """{"id": 727}""", "order.deleted");
        await ToShopify(Shopify(4), "hush", "orders/updated");
        Assert.Equal("North 30.01", await server.Sales("store"));
    }

    [Fact]
    public async Task The_order_that_square_names_is_fetched_and_a_failure_asks_for_the_notification_again()
    {
        var isUp = false;
        await using var square = new LoopbackServer(http =>
        {
            var isAllowed = http.Request.Headers.Authorization == "Bearer token" && isUp;
            http.Response.StatusCode = !isAllowed ? 401 : http.Request.Path == "/v2/orders/SALEUSD" ? 200 : 404;
            return http.Response.WriteAsync(
                http.Response.StatusCode == 200 ? Square("COMPLETED", 2) : """{"errors": []}""");
        });
        await square.UpAsync();
        sandbox.Configure($$"""
            sources:
              webhooks:
                square: { secret: hush, url: "{{SquareUrl}}", access_token: token, api: "{{square.Url}}" }
            """);
        await using var server = await sandbox.Serve();
        Task<int> Notify(string order, string url = SquareUrl)
        {
            var data = new { @object = new { payment = new { order_id = order } } };
            var body = Feed.Json(new { merchant_id = "M", event_id = "E", type = "payment.updated", data });
            return Send(server, "square", body, ("x-square-hmacsha256-signature", Sign("hush", url + body)));
        }

        Assert.Equal(401, await Notify("SALEUSD", url: "https://elsewhere.example/"));
        Assert.Equal(503, await Notify("SALEUSD"));
        Assert.Contains("access_token", await server.Complaint("webhook square"));

        isUp = true;
        Assert.Equal((200, 200, 200), (await Notify("SALEUSD"), await Notify("SALEUSD"), await Notify("NONE")));
        Assert.Equal("L1 10.00", await server.Sales("store"));
        Assert.Equal(new Ledger(2, 1, 1, 0), await server.Ledger());
    }

    [Fact]
    public async Task A_key_for_one_store_posts_orders_only_for_that_store()
    {
        sandbox.Variables["LIVEINSIGHT_ACCESS__ADMIN_KEY"] = Keyed.AdminKey;
        await using var server = await sandbox.Serve();
        var key = (await sandbox.Json("keys", "add", "quay", "--role", "ingest", "--store", "Quay")).Text("key");
        async Task<int> Post(string body)
        {
            using var request =
                new HttpRequestMessage(HttpMethod.Post, "/api/v1/sales") { Content = new StringContent(body) };
            request.Headers.Authorization = new("Bearer", key);
            return (int)(await server.Http.SendAsync(request)).StatusCode;
        }

        Assert.Equal(403, await Post(Square("COMPLETED", 2)));
        Assert.Equal(403, await Post(new Feed().Insert("sales", new { id = 1, store = "Market", amount = 1 }).Value!));
        Assert.Equal(200, await Post(WooCommerce(3, "completed")));
        Assert.Equal("Quay", Assert.Single(await sandbox.Rows("query", "sales", "--by", "store")).Text("store"));
    }

    [Theory]
    [InlineData("shop: { secret: hush }", "needs 'vendor'")]
    [InlineData("square: { secret: hush }", "needs 'url'")]
    [InlineData("square: { secret: hush, url: 'https://shop.example/' }", "needs 'access_token'")]
    public async Task A_webhook_that_cannot_work_is_refused_at_the_start(string settings, string complaint)
    {
        sandbox.Configure($"sources: {{ webhooks: {{ {settings} }} }}");

        var outcome = await sandbox.Run("serve", "--port", "0");
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(complaint, outcome.Error);
    }

    public void Dispose() => sandbox.Dispose();

    private static string Sign(string secret, string text) =>
        Convert.ToBase64String(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(text)));

    private static async Task<int> Send(
        TestServer server, string name, string body, params (string Name, string Value)[] headers)
    {
        using var request =
            new HttpRequestMessage(HttpMethod.Post, $"/api/v1/webhooks/{name}") { Content = new StringContent(body) };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var stranger = new HttpClient { BaseAddress = server.Address };
        using var reply = await stranger.SendAsync(request);
        return (int)reply.StatusCode;
    }
}

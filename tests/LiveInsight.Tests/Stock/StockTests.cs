using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Stock;

public sealed class StockTests
{
    private static readonly DateTimeOffset Now = new(2025, 3, 10, 18, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task Over_http_four_sales_open_one_alert_and_a_delivery_resolves_it()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await server.Post("/api/v1/stock", """{"store":"North","sku":"TEA","on_hand":12}""");
        for (var sale = 1; sale <= 4; sale++)
        {
            await server.Post("/api/v1/sales",
                $$"""{"transaction":"T{{sale}}","store":"North","sku":"TEA","quantity":1,"unit_price":3}""");
        }

        await Eventually.Equal("low-stock open Item TEA at North", () => Alerts(server));
        Assert.Equal("reorder", (await server.Rows("/api/v1/query/stock-levels")).Single().Text("status"));

        await server.Post("/api/v1/stock", """{"store":"North","sku":"TEA","received":50}""");
        await Eventually.Equal("low-stock resolved Item TEA at North", () => Alerts(server));
        Assert.Equal(58, (await server.Rows("/api/v1/query/stock")).Single().Number("on_hand"));

        var ledger = await server.Post(
            "/api/v1/stock",
            """[{"store":"North","on_hand":1},{"sku":"A","on_hand":1,"reorder_level":-1},{"sku":"B","on_hand":40}]""");
        Assert.Equal(Ledger.Of(1, 0, 2), ledger.AsLedger());
    }

    [Fact]
    public async Task Status_cover_and_urgency_follow_recent_sales_and_the_forecast()
    {
        using var sandbox = new Sandbox
        {
            Clock = new FakeTimeProvider(Now),
            Adjust = services =>
            services.AddSingleton<IDemandForecast, RushOnIce>()
        };
        await using var server = await sandbox.Serve();
        (string Product, int Daily, int Left)[] items =
            [("Tea", 2, 100), ("Milk", 20, 40), ("Jam", 1, 6), ("Oats", 3, 0), ("Ice", 1, 50)];
        await server.Submit(StockEvent.Submission(
        [
            .. items.SelectMany(item => Enumerable.Range(0, 10)
                .Select(day =>
                    new StockEvent(Now.AddDays(-day).AddHours(-2), null, null, item.Product) { Sold = item.Daily })),
            .. items.Select(item => new StockEvent(Now, null, null, item.Product) { OnHand = item.Left }),
            new StockEvent(Now, null, null, "Salt") { Received = 5 },
            new StockEvent(Now, null, null, "Rice") { Sold = 5 },
            new StockEvent(Now.AddDays(-9), null, null, "Soap") { OnHand = 30, ReorderLevel = 30 },
        ]));

        static string Describe(JsonElement row) =>
            string.Join(
                ' ', ((string[])["product", "status", "on_hand", "days_of_cover", "sell_through"]).Select(name =>
                row.GetProperty(name))).TrimEnd();
        Assert.Equal(
            ["Tea sufficient 100 50 0.1667", "Ice sufficient 50 50 0.1667", "Milk sufficient 40 2 0.8333",
                "Soap reorder 30  0",
                "Jam reorder 6 6 0.625", "Oats out 0 0 1", "Salt unknown"],
            (await server.Rows("/api/v1/query/stock?by=product,status")).Select(Describe));
        Assert.Equal(
            ["Oats", "Milk", "Jam", "Soap"], (await server.Rows("/api/v1/stock/reorder"))
                .Select(row => row.Text("product")));

        await Eventually.Equal(
            "low-stock open Jam, low-stock open Soap, out-of-stock open Oats, running-out open Ice, "
            + "running-out open Milk",
            () => Alerts(server));
        Assert.Equal("Soap", (await server.Rows("/api/v1/alerts?where=notified=false")).Single().Text("subject"));
        Assert.Contains("takes no window", (await sandbox.Run("query", "stock", "--window", "day")).Error);

        server.Get<IDeliveries>().Undo((long)(await server.Rows("/api/v1/deliveries")).Single().Number("id"));
        await Eventually.True(async () => !(await Alerts(server)).Contains("open", StringComparison.Ordinal));
        Assert.Empty(await server.Rows("/api/v1/query/stock-levels"));
    }

    [Fact]
    public async Task Retention_deletes_old_events_and_keeps_their_level()
    {
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Now) };
        var tea = new StockEvent(Now.AddDays(-200), "North", "1");
        await using (var first = await sandbox.Serve())
        {
            await first.Submit(StockEvent.Submission(
                tea with { OnHand = 90, ReorderLevel = 25 }, tea with { Time = Now.AddDays(-150), Sold = 7 },
                    tea with { Time = Now.AddDays(-1), Sold = 3 }));
        }

        sandbox.Configure("retention: {sales: 60d, stock: 30d}");
        await using var server = await sandbox.Serve();
        await Eventually.True(() => server.Get<IStore>()
            .Read(reader => reader.Whole("SELECT count(*) FROM sale_lines")
                + reader.Whole("SELECT count(*) FROM stock_movements")) == 1);
        var level = Assert.Single(server.Get<IStockLevels>().Read());
        Assert.Equal((80, 25), (level.OnHand, level.ReorderLevel));
    }

    private static async Task<string> Alerts(TestServer server) => string.Join(", ",
        (await server.Rows("/api/v1/alerts?where=rule=low-stock&where=rule=out-of-stock&where=rule=running-out"))
            .Select(alert => $"{alert.Text("rule")} {alert.Text("state")} {alert.Text("subject")}")
            .Order(StringComparer.Ordinal));

    private sealed class RushOnIce : IDemandForecast
    {
        public double? DailyUnits(StockLevel item, TimeSpan ahead) => item.Product == "Ice" ? 100 : null;
    }
}

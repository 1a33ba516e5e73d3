using System.Net.Http.Json;

namespace LiveInsight.Tests.Setup;

public sealed class RenamingTests
{
    [Fact]
    public async Task A_renamed_store_keeps_its_zone_target_stock_and_visitors_and_a_merged_product_its_stock()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await sandbox.Json(
            "ingest", "--reference", sandbox.Write("stores.csv", "store,time_zone\n003,America/New_York\n"));
        await server.Post("/api/v1/stock", "time,store,sku,on_hand\n2025-03-03 08:00,003,TEA-OLD,50", "text/csv");
        await server.Post("/api/v1/counts", "time,store,in,out\n2025-03-03 20:00,003,10,10", "text/csv");
        Task Sell(int receipt) => server.Post(
            "/api/v1/sales",
            $"transaction,time,store,sku,quantity,amount\n{receipt},2025-03-04T01:00:00Z,003,TEA-OLD,2,6",
            "text/csv");
        await Sell(receipt: 1);
        using var target = await server.Http.PutAsJsonAsync(
            "/api/v1/targets",
            new { period = "day", date = "2025-03-03", targets = new Dictionary<string, int> { ["003"] = 900 } });
        async Task<string> Row(string query) =>
            string.Join(' ', Assert.Single(await server.Rows($"/api/v1/query/{query}")).EnumerateObject()
                .Where(cell => cell.Name != "currency")
                .Select(cell => cell.Value.ToString()));
        const string Stock = "stock?by=store,sku&measures=on_hand";
        Assert.Equal("003 TEA-OLD 48", await Row(Stock));

        await server.Post($"{Admin.Settings}/references/stores", """[{"store":"003","same_as":"Astoria"}]""");
        await server.Post($"{Admin.Settings}/references/products", """[{"sku":"TEA-OLD","same_as":"TEA"}]""");
        await Sell(receipt: 2);

        Assert.Equal("Astoria TEA 46", await Row(Stock));
        Assert.Equal("Astoria 10 2", await Row("conversion?by=store&measures=visitors,transactions"));
        var day = Assert.Single(await server.Rows("/api/v1/query/sales?by=store&window=day&measures=revenue,target"));
        Assert.Equal(
            ("2025-03-03T00:00:00-05:00", "Astoria", 12m, 900m),
            (day.Text("window_start"), day.Text("store"), day.Number("revenue"), day.Number("target")));

        await server.Post($"{Admin.Settings}/references/stores", """[{"store":"003","same_as":null}]""");
        Assert.Equal("003 TEA 46", await Row(Stock));
    }
}

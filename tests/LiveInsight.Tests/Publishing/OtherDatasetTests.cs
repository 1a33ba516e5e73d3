namespace LiveInsight.Tests.Publishing;

/// <summary>Datasets that have no revisions: the mall's, stock, alerts and the models' results.</summary>
public sealed class OtherDatasetTests
{
    [Fact]
    public async Task Traffic_stock_and_alerts_are_mirrored_and_no_sighting_is_archived()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = new Sandbox();
        cluster.Join(sandbox);
        sandbox.Configure(
            "timezone: Pacific/Auckland\narchive: { to: lake, views: [zone-traffic-20m, stock-levels], "
            + "view_format: parquet, "
            + "interval: 50ms }");
        await using var server = await sandbox.Serve();
        async Task AllMirrored()
        {
            foreach (var view in server.Get<IQueries>().Views.Where(view => view.Dataset is not ("sales" or "host")))
            {
                await server.Mirrors(view.Name, () => cluster.Documents(view.Name));
            }
        }

        // One device walks from shop to shop, and is seen every minute.
        Task Walk(string day, int device) => server.Post(
            "/api/v1/sightings",
            "time,device,venue,zone,area\n" + string.Concat(Enumerable.Range(0, 30).Select(minute =>
                $"{day}T00:{minute:00}:00,00:00:5e:00:53:0{device},Plaza,Fashion,{(minute < 15 ? "Zara" : "Mango")}\n")),
            "text/csv");

        await Walk("2022-10-20", 1);
        await server.Post("/api/v1/stock", """{"store":"Zara","sku":"A1","on_hand":3}""");
        await server.Sell([new Line(new DateTimeOffset(2022, 10, 19, 11, 5, 0, TimeSpan.Zero), 20) { Store = "Zara" }]);
        await Eventually.True(
            async () => (await cluster.Documents("alert-log")).Exists(alert => alert.Text("rule") == "low-stock"));
        await AllMirrored();

        await Walk("2022-10-29", 1);
        await Walk("2022-10-29", 2);
        await server.Post("/api/v1/stock", """{"store":"Zara","sku":"A1","received":50}""");
        await Eventually.True(async () =>
            (await cluster.Documents("alert-log")).Find(alert => alert.Text("rule") == "low-stock")
                .Text("state") == "resolved");
        await AllMirrored();
        Assert.Equal(53, await cluster.Sum("stock-levels", "on_hand"));
        Assert.Equal(3, await cluster.Sum("mall-traffic-daily", "visitors"));

        await sandbox.Json("erase", "--device", "00:00:5e:00:53:01");
        await AllMirrored();
        Assert.Equal(1, await cluster.Sum("mall-traffic-daily", "visitors"));
        await Eventually.Equal(2, () =>
            Task.FromResult(
                ArchiveReader.Query(sandbox.PathOf("lake/views/zone-traffic-20m")).Sum(row => row.Number("visitors"))));
        await Eventually.True(() =>
            ArchiveReader.Query(sandbox.PathOf("lake/views/stock-levels")) is [var level]
                && level.Number("on_hand") == 53);
        await Eventually.True(() => ArchiveReader.Query(sandbox.PathOf("lake/stock")).Count == 2);
        Assert.Equal(["sales", "stock", "views"],
            Directory.GetDirectories(sandbox.PathOf("lake")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task Forecasts_and_recommendations_are_published_and_an_erased_customer_leaves_them()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox =
            new Sandbox { Clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider(Trade.Start.AddDays(21)) };
        await using (var loading = await sandbox.Serve())
        {
            await loading.Sell(Trade.Lines(1, 150, days: 21), customer: "Ana");
            await loading.Sell(Trade.Lines(2, 150, days: 21), customer: "Ben");
        }

        string[] views = ["forecast-store-revenue", "customer-recommendations", "segment-sales"];
        cluster.Join(sandbox);
        sandbox.Variables["LIVEINSIGHT_ELASTICSEARCH__VIEWS"] = string.Join(',', views);
        sandbox.Configure(
            "forecasting: { start_after: 0 }\narchive: { to: lake, views: [forecast-store-revenue], interval: 50ms }");
        await using var server = await sandbox.Serve();
        foreach (var view in views)
        {
            await Eventually.True(async () => (await cluster.Documents(view)).Count > 0, $"documents in {view}");
            await server.Mirrors(view, () => cluster.Documents(view));
        }

        await server.Mirrors(views[0], () => Task.FromResult(ArchiveReader.JsonLines(sandbox.PathOf("lake/views"))));
        await sandbox.Json("erase", "--customer", "Ana");
        await Eventually.Equal(
            "Ben",
            async () => string.Join(
                ',', (await cluster.Documents(views[1])).Select(offer => offer.Text("customer")).Distinct()));
    }
}

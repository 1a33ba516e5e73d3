using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using ClosedXML.Excel;
using LiveInsight.Tests.Access;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Meeting;

public sealed class TradeRouteTests
{
    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_key_that_is_limited_to_a_store_learns_nothing_of_the_others(StoreKind kind)
    {
        using var sandbox = Keyed.Sandbox(kind);
        sandbox.Clock = new FakeTimeProvider(SmallChain.Now);
        await sandbox.Json("ingest", sandbox.Write("sales.csv", SmallChain.Export()));
        await using var server = await sandbox.Serve();
        var key = server.Get<IKeys>().Add("manager", "read", ["Hill"]);
        server.Get<ITargets>()
            .Set("month", new(2025, 3, 1), new Dictionary<string, decimal?> { ["Harbour"] = 1550, ["Hill"] = 775 });
        foreach (var store in new[] { "Harbour", "Hill" })
        {
            server.Get<ISavedViews>()
                .Save(new($"{store}'s week", "sales",
                    new Dictionary<string, string[]> { ["where"] = [$"store={store}"] }, "boss"));
        }

        async Task<string> Read(string path, string asker)
        {
            using var reply = await server.Ask("GET", $"/api/v1/{path}", asker);
            Assert.Equal((path, HttpStatusCode.OK), (path, reply.StatusCode));
            return await reply.Content.ReadAsStringAsync();
        }

        string[] paths =
        [
            "query/sales?range=last-week&compare=auto&by=store&measures=revenue,target",
            "comparison/sales?range=last-week&like_for_like=true",
            "trade/why", "trade/stores", "trade/staff", "trade/pace?range=month-to-date&by=store", "targets",
            "saved-views",
            "receipts?item=croiss&min=10&where=weekday=Monday&where=hour=10",
        ];
        const string Others = "Harbour|Mill|Quay";
        foreach (var path in paths)
        {
            Assert.Matches(Others, await Read(path, Keyed.AdminKey));
            Assert.DoesNotMatch(Others, await Read(path, key));
        }

        // Footfall and the server's own readings belong to no store.
        foreach (var path in new[] { "query/traffic", "query/host", "comparison/traffic?range=today" })
        {
            Assert.Equal(HttpStatusCode.Forbidden, await server.Status("GET", $"/api/v1/{path}", key));
        }

        Assert.Equal(HttpStatusCode.BadRequest, await server.Status("GET", "/api/v1/query/sales?by=shop", key));
        Assert.Contains("\"revenue\":70,", await Read("trade/products?range=last-week", key), StringComparison.Ordinal);
        Assert.Contains("\"seller\"", await Read("trade/fields", key), StringComparison.Ordinal);
        var theirs = JsonElement.Parse(await Read("receipts?id=Ha-250318-15", Keyed.AdminKey))[0].Text("receipt");
        Assert.Contains("Tea", await Read($"receipts/{theirs}", Keyed.AdminKey), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.NotFound, await server.Status("GET", $"/api/v1/receipts/{theirs}", key));
        Assert.Equal(HttpStatusCode.Forbidden,
            await server.Status("DELETE", "/api/v1/saved-views?name=hill's week", key));
        Assert.Equal(HttpStatusCode.NoContent,
            await server.Status("DELETE", "/api/v1/saved-views?name=hill's week", Keyed.AdminKey));
    }

    [Fact]
    public async Task A_target_is_spread_by_usual_weekdays_and_a_day_of_its_own_stands()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var days = new DateSpan(new(2024, 12, 1), new(2025, 2, 14)).Days()
            .Where(day => day.DayOfWeek != DayOfWeek.Sunday);
        await server.Submit(Line.Submission(days.Select(day =>
            new Line(new(day, new(12, 0), TimeSpan.Zero), day.DayOfWeek == DayOfWeek.Saturday
                ? 50
                : 10)
            { Store = "Harbour", Currency = "EUR" })));
        Task<HttpResponseMessage> Set(string period, string date, decimal? amount) =>
            server.Http.PutAsJsonAsync("/api/v1/targets", new { period, date, targets = new { harbour = amount } });
        async Task<decimal?[]> Targets(string words) =>
            [.. (await server.Rows($"/api/v1/query/sales?measures=target&{words}"))
                .Select(row => row.Optional("target"))];

        await Set("month", "2025-02-20", 800);
        Assert.Equal([20, 100, 0, 20], await Targets("window=day&from=2025-02-14&to=2025-02-18"));
        Assert.Equal([null], await Targets("from=2025-02-01&to=2025-03-01&by=hour"));
        var pace = (await server.Rows("/api/v1/trade/pace?range=month-to-date")).Single();
        Assert.Equal(
            ("EUR", 200, 400, -0.5m, 400),
            (pace.Text("currency"), pace.Number("revenue"), pace.Number("target_to_date"),
                pace.Number("against_target"), pace.Number("projected")));

        await Set("day", "2025-02-14", 33.33m);
        Assert.Equal([33.33m], await Targets("from=2025-02-14&to=2025-02-15"));
        Assert.Equal([800], await Targets("from=2025-02-01&to=2025-03-01"));
        await Set("month", "2025-02-01", null);
        Assert.Equal([33.33m], await Targets("by=store"));
        Assert.Equal(HttpStatusCode.BadRequest, (await Set("fortnight", "2025-02-01", 1)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await Set("day", "2025-02-01", -1)).StatusCode);
    }

    [Theory]
    [InlineData("store,date,target\nHill,2025-03-01,3100\nHill,2025-04-01,6000\n", 700)]
    [InlineData("Branch;Month;Sales Target\nHill;Mar 2025;3.100,00 €\n", 700)]
    [InlineData("Store,Week ending,Budget\nHill,16/03/2025,\"£1,400\"\n", 1400)]
    [InlineData("store,date,period,target\nHill,2025-03-10,Daily,50\nHill,2025-03-12,week,300\n", 300)]
    public async Task Targets_come_from_a_file_and_are_never_sales(string file, decimal ofWeek)
    {
        using var sandbox = new Sandbox();
        await sandbox.Json("ingest", sandbox.Write("plan.csv", file));

        var week = await sandbox.Rows(
            "query", "sales", "--from", "2025-03-10", "--to", "2025-03-17", "--by", "store", "--measures",
                "revenue,target");
        Assert.Equal([("Hill", 0, ofWeek)],
            week.Select(row => (row.Text("store"), row.Number("revenue"), row.Number("target"))));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_receipt_shows_its_earlier_versions_and_a_void_counts_against_its_seller(StoreKind kind)
    {
        using var sandbox = Sandbox.On(kind);
        await using var server = await sandbox.Serve();
        Task Post(string id, string status, int minute, params decimal[] amounts) => server.Post(
            "/api/v1/sales",
            JsonSerializer.Serialize(new
            {
                transaction = id,
                time = "2025-03-03T10:00",
                updated_at = $"2025-03-03T10:0{minute}",
                store = "Hill",
                seller = "Ana",
                status,
                lines = amounts.Select((amount, index) => new { product = $"Item {index}", amount }),
            }));
        await Post("A1", "paid", 1, 5, 7);
        await Post("A1", "paid", 2, 5);
        await Post("A2", "paid", 3, 9);
        await Post("A2", "cancelled", 4, 9);

        async Task<IEnumerable<(string?, decimal)>> Lines(string id) =>
            (await sandbox.Rows("receipts", "--id", id)).Select(line => (line.Text("version"), line.Number("amount")));
        Assert.Equal([("current", 5), ("replaced", 5), ("replaced", 7)], await Lines("a1"));
        Assert.Equal([("void", 9)], await Lines("A2"));
        Assert.Equal(["A1"], (await sandbox.Rows("receipts", "--amount", "5", "--to", "2025-03-03T10:01"))
            .Select(row => row.Text("transaction")));
        Assert.Empty(await sandbox.Rows("receipts", "--only", "voids", "--where", "store=Harbour"));
        var seller = (await server.Rows("/api/v1/trade/staff?range=all")).Single();
        Assert.Equal((1, 0.5m), (seller.Number("voids"), seller.Number("void_rate")));
    }

    [Fact]
    public async Task A_workbook_holds_every_row_with_names_as_text()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var noon = new DateTimeOffset(2025, 3, 3, 12, 0, 0, TimeSpan.Zero);
        await server.Submit(Line.Submission(
            Enumerable.Range(1, 300).Select(number => new Line(noon, number + 0.25m) { Product = $"=A{number}" })));

        using var book = new XLWorkbook(new MemoryStream(await server.Http.GetByteArrayAsync(
            "/api/v1/query/sales?by=product&window=day&measures=revenue&format=xlsx")));

        var sheet = book.Worksheet("sales");
        Assert.Equal(301, sheet.RowsUsed().Count());
        Assert.Equal(
            (noon.Date, "=A300", false, 300.25),
            (sheet.Cell("A2").GetDateTime(), sheet.Cell("B2").GetText(), sheet.Cell("B2").HasFormula,
                sheet.Cell("C2").GetDouble()));
    }
}

using System.Net;
using System.Net.Http.Json;

namespace LiveInsight.Tests.Files;

public sealed class RememberedReadingTests
{
    [Fact]
    public async Task Corrections_hold_for_the_next_file_with_that_header_and_constants_do_not()
    {
        using var sandbox = new Sandbox();
        await sandbox.Json("ingest", sandbox.Write("one.csv", "Date,Status,Zq\n01/02/2025,Layby,5\n"),
            "--map", "amount=Zq", "--date-order", "dmy", "--set", "counted=Layby", "--set", "store=Quay");

        var outcome = await sandbox.Run("ingest", sandbox.Write("two.csv", "Zq,DATE,Status\n7,03/02/2025,Layby\n"));

        Assert.Contains("one.csv", outcome.Error);
        var rows = await sandbox.Rows("query", "sales", "--by", "store", "--from", "2025-02-01", "--to", "2025-02-04");
        Assert.Equal([(null, 7m), ("Quay", 5m)],
            rows.Select(row => (row.Text("store"), row.Number("revenue"))).Order());

        await sandbox.Json("readings", "--forget", Assert.Single(await sandbox.Rows("readings")).Text("id")!);
        Assert.Equal(1, (await sandbox.Run("ingest", "two.csv")).Exit);
    }

    [Fact]
    public async Task What_one_file_showed_answers_the_doubts_of_the_next_unless_that_shows_otherwise()
    {
        using var sandbox = new Sandbox();
        const string Header = "Date,Item,Total,Tax\n";
        sandbox.Write("short.csv", $"{Header}01/02/2025,A,10.00,0.30\n");
        Assert.Equal(1, (await sandbox.Run("ingest", "short.csv")).Exit);
        await sandbox.Json("ingest",
            sandbox.Write("long.csv", $"{Header}13/01/2025,A,100.00,6.00\n14/01/2025,B,200.00,12.00\n"));

        await sandbox.Json("ingest", "short.csv");
        await sandbox.Json("ingest",
            sandbox.Write("other.csv", $"{Header}03/14/2025,A,50.00,3.00\n03/04/2025,A,150.00,9.00\n"));

        var months = await sandbox.Rows("query", "sales", "--window", "month");
        Assert.Equal([318m, 10.30m, 212m], months.Select(row => row.Number("revenue")));
    }

    [Fact]
    public async Task Overlapping_exports_are_read_from_the_same_columns()
    {
        using var sandbox = new Sandbox();
        const string First =
            "Transaction ID,Order ID,Date,Item,Total\n901,51,2025-06-02,Pin,3\n902,52,2025-06-02,Card,4\n";
        await sandbox.Json("ingest", sandbox.Write("first.csv", First));

        // By itself this one would be read by its order ids, which its lines share.
        await sandbox.Json("ingest",
            sandbox.Write("second.csv", First + "903,53,2025-06-02,Pin,5\n904,53,2025-06-02,Mug,6\n"));

        Assert.Equal(18, (await sandbox.Rows("query", "sales"))[0].Number("revenue"));
    }

    [Fact]
    public async Task Inspect_applies_what_is_remembered_and_says_what_a_file_would_change()
    {
        using var sandbox = new Sandbox();
        const string First = "Receipt,Date,Item,Zq\n1,2025-06-02,Pin,3\n2,2025-06-02,Card,4\n";
        await sandbox.Json("ingest", sandbox.Write("first.csv", First), "--map", "amount=Zq");

        var later = First.Replace("Card,4", "Card,6") + "3,2025-06-03,Mug,5\n";
        var inspected = await Inspected.Of(sandbox, System.Text.Encoding.UTF8.GetBytes(later));

        var effect = inspected.Report.GetProperty("effect");
        Assert.Equal((1, 7), (effect.GetProperty("ledger").Number("replaced"),
            effect.GetProperty("revenue").Number("")));
        Assert.Equal(7, (await sandbox.Rows("query", "sales"))[0].Number("revenue"));
    }

    [Fact]
    public async Task A_reading_is_listed_changed_and_forgotten_over_http()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        const string File = "Date,Zq,Zr\n2025-06-02,5,700\n";
        await server.Post("/api/v1/uploads?name=till.csv&map=amount%3DZq", File);
        var reading = Assert.Single(await server.Rows("/api/v1/readings"));
        var route = $"/api/v1/readings/{reading.Text("id")}";
        Assert.Equal(("till.csv", "Zq"),
            (reading.Text("file"), reading.GetProperty("corrections").GetProperty("map").Text("amount")));

        Assert.Equal(HttpStatusCode.BadRequest,
            (await server.Http.PutAsJsonAsync(route, new { map = new { amount = "Nope" } })).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest,
            (await server.Http.PutAsJsonAsync(route, new { set = new { store = "Quay" } })).StatusCode);
        (await server.Http.PutAsJsonAsync(route, new { map = new { amount = "Zr" } })).EnsureSuccessStatusCode();
        new Inspected(await server.Post("/api/v1/uploads/preview", File)).Has(1, 700);

        (await server.Http.DeleteAsync(route)).EnsureSuccessStatusCode();
        Assert.NotNull(new Inspected(await server.Post("/api/v1/uploads/preview", File)).Refusal);
        Assert.Equal(HttpStatusCode.NotFound, (await server.Http.DeleteAsync(route)).StatusCode);
    }
}

using LiveInsight.Tests.Sources;

namespace LiveInsight.Tests.Changes;

/// <summary>One table's changes.</summary>
public sealed class ChangeFeedTests : IDisposable
{
    private const string Table = "sale_lines";

    private readonly Sandbox sandbox = new();
    private readonly Feed feed = new();

    [Fact]
    public async Task Updates_move_a_line_deletes_remove_it_and_what_is_sent_again_never_comes_back()
    {
        await using var server = await sandbox.Serve();
        Sent[] first = [feed.Insert(Table, Line(1, "5.00")), feed.Insert(Table, Line(2, "5.00")), feed.Insert(
            Table, Line(3, "1.125"))];
        Assert.Equal(new Ledger(3, 3, 0, 0), await Feed.SendAsync(server, first));

        await Feed.SendAsync(server, [feed.Update(Table, Line(1, "7.00", day: 4)), .. feed.Delete(Table, 3)]);
        Assert.Equal(3, (await Feed.SendAsync(server, first)).Duplicates);
        Assert.Equal("03-03 5.00, 03-04 7.00", await server.Sales("day"));

        // A row may return to earlier values, and one that cannot be read leaves what stood before.
        Assert.Equal(new Ledger(2, 1, 0, 1) { Replaced = 1 }, await Feed.SendAsync(
            server, feed.Update(Table, Line(1, "5.00")), feed.Update(Table, Line(2, "a lot"))));
        Assert.Equal("03-03 10.00", await server.Sales("day"));
    }

    [Fact]
    public async Task Sums_that_flat_lines_repeat_for_their_order_count_once_through_edits()
    {
        await using var server = await sandbox.Serve();
        static object Row(int id, int amount) =>
            new
            {
                id,
                transaction = "R1",
                time = "2025-03-03",
                product = "Tea",
                amount,
                order_discount = 2,
                shipping = 5,
            };
        await Feed.SendAsync(
            server, feed.Insert(Table, Row(1, 10)), feed.Insert(Table, Row(2, 20)), feed.Insert(Table, Row(3, 30)));

        await Feed.SendAsync(server, feed.Update(Table, Row(1, 100)));
        Assert.Equal("03-03 148.00", await server.Sales("day"));
        await Feed.SendAsync(server, feed.Delete(Table, 1));
        Assert.Equal(("03-03 48.00", "03-03 5.00"), (await server.Sales("day"), await server.Sales("day", "shipping")));
    }

    [Fact]
    public async Task Old_rows_are_purged_without_loss_and_a_burst_of_other_deletes_raises_an_alert()
    {
        sandbox.Configure(
            "{ sources: { changes: { purge_age: 7d } }, alerts: { rules: { delete-burst: { warning: 2 } } } }");
        await using var server = await sandbox.Serve();
        await Feed.SendAsync(
            server, Enumerable.Range(1, 6).Select(id => feed.Insert(Table, Line(id, "1.00", day: id <= 2 ? 1 : 20))));

        await Feed.SendAsync(
            server, [.. Enumerable.Range(1, 5).SelectMany(id => feed.Delete(Table, id)), feed.Truncate(Table)]);

        Assert.Equal("03-01 2.00, 03-20 1.00", await server.Sales("day"));
        await Eventually.True(async () => (await server.Rows("/api/v1/alerts")).Any(
            alert => alert.Text("message")!.Contains("deleted 3 ")));
        Assert.Contains("whose sales stay: 2 ", server.Part("changes shop.public.sale_lines")!.Detail);
    }

    [Fact]
    public async Task Flattened_rows_replace_one_another_only_where_their_key_names_a_row()
    {
        await using var server = await sandbox.Serve();
        static Sent Row(string topic, object key, object? row) => new(topic, Feed.Json(key), Feed.Json(row));
        static object Marked(int id, string total, string deleted, long lsn) =>
            new { id, store = "Marked", sold_at = "2025-03-03", line_total = total, __deleted = deleted, __lsn = lsn };
        static object Plain(string product) =>
            new { receipt_no = "R1", store = "Plain", sold_at = "2025-03-03", product, amount = 1 };

        await Feed.SendAsync(
            server,
            Row("bare", new { id = 1 }, Line(1, "5.00")), Row("bare", new { id = 2 }, Line(2, "9.00")),
            Row("bare", new { id = 1 }, Line(1, "6.00")), Row("bare", new { id = 2 }, null),
            Row("marked", new { id = 1 }, Marked(1, "3.00", "false", 20)), Row(
                "marked", new { id = 1 }, Marked(1, "8.00", "false", 9)),
            Row("marked", new { id = 2 }, Marked(2, "4.00", "false", 21)), Row(
                "marked", new { id = 2 }, Marked(2, "0.00", "true", 22)),
            Row("plain", new { receipt_no = "R1" }, Plain("Tea")), Row(
                "plain", new { receipt_no = "R1" }, Plain("Jam")));

        Assert.Equal("Harbour 6.00, Marked 3.00, Plain 2.00", await server.Sales("store"));
    }

    [Fact]
    public async Task What_cannot_be_known_is_rejected_with_the_setting_that_mends_it()
    {
        await using var server = await sandbox.Serve();
        var keyless = feed.Update("log", new { id = 1, amount = 1 });

        await Feed.SendAsync(
            server,
            feed.Insert(Table, Line(1, "CfY=")),
            feed.Insert("products", new { id = 1, sku = "A", price = "2.00", created_at = "2025-03-03" }),
            keyless with { Key = null, Value = keyless.Value!.Replace("\"id\"", "\"n\"") });

        Assert.Matches("(?s)message.key.columns.*reference data.*decimal.handling.mode=string", await server.Reasons());
        Assert.Equal("", await server.Sales("store"));
    }

    [Fact]
    public async Task Events_that_are_posted_replace_one_another_too()
    {
        await using var server = await sandbox.Serve();
        Sent[] messages =
        [
            feed.Insert(Table, Line(1, "5.00")), feed.Insert(Table, Line(2, "1.00")),
            feed.Update(Table, Line(1, "7.00")), feed.Delete(Table, 2)[0],
        ];
        foreach (var message in messages)
        {
            await server.Post("/api/v1/sales", message.Value!);
        }

        Assert.Equal("Harbour 7.00", await server.Sales("store"));
    }

    public void Dispose() => sandbox.Dispose();

    private static object Line(int id, string total, int day = 3) => new
    {
        id,
        receipt_no = "R1",
        store = "Harbour",
        sold_at = EventTime.Micros(new DateTime(2025, 3, day, 23, 30, 0)),
        product = "Tea",
        line_total = total,
    };
}

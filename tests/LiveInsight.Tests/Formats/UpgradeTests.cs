using System.IO.Compression;
using LiveInsight.Tests.Sources;

namespace LiveInsight.Tests.Formats;

/// <summary>
/// <c>format-1-packed</c> is a data folder and a PostgreSQL dump from commit f13fc2a, whose views are packed. Neither
/// is ever made again. They came from the command in <see cref="FormatTests"/>, then <c>ingest wide</c>, then
/// <c>ingest wide/tills.csv</c>. The files in <c>wide</c> have columns that format 1 did not read.
/// </summary>
public sealed class UpgradeTests
{
    private static readonly string Folder = Path.Combine(Machine.Repository, "tests", "LiveInsight.Tests", "Formats");

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_store_of_format_1_opens_whole_and_its_exports_add_only_their_new_columns(StoreKind store)
    {
        using var sandbox = await OpenAsync(store);
        await using var server = await sandbox.Serve();
        Assert.Equal(Ledger.Of(20, 5, 1), await server.Ledger());
        Assert.Equal("Hill 350, Web 45, Quay 21, Café Süd 10.45, Harbour 8.525", await RevenueBy(server, "store"));
        Assert.Equal(36,
            (await server.Rows("/api/v1/query/stock?by=sku&where=store=Café Süd&where=sku=007"))[0].Number("on_hand"));
        Assert.Equal(2, Assert.Single(await server.Rows("/api/v1/query/traffic")).Number("devices"));

        for (var time = 0; time < 2; time++)
        {
            var again = await sandbox.Json("ingest", Path.Combine(Folder, "wide"), Path.Combine(Folder, "sales.csv"));
            Assert.Equal(Ledger.Of(0, 16, 1), again.AsLedger());
        }

        Assert.Equal("Hill 350, Web 45, Quay 21, Café Süd 10.45, Harbour 8.525", await RevenueBy(server, "store"));
        Assert.Equal("1 15, 2 6", await RevenueBy(server, "till&where=store=Quay"));
        Assert.Equal("East 25, West 20", await RevenueBy(server, "region&where=store=Web"));

        // Format 1's second load of the tills inherits their lines, under their new keys.
        var deliveries = server.Get<IDeliveries>();
        foreach (var row in deliveries.List(100).Rows.Where(row => (long)row[0]! is 6 or > 7))
        {
            deliveries.Undo((long)row[0]!);
        }

        Assert.Equal("Ana 15, Ben 6", await RevenueBy(server, "seller&where=store=Quay"));
    }

    [Fact]
    public async Task Orders_and_totals_that_changed_since_format_1_are_replaced()
    {
        using var sandbox = await OpenAsync(StoreKind.Embedded);
        await using var server = await sandbox.Serve();
        string Edited(string name, string old, string now) =>
            sandbox.Write(name, File.ReadAllText(Path.Combine(Folder, "wide", name)).Replace(old, now));

        await sandbox.Json(
            "ingest", Edited("tills.csv", "Bun,2,4.00", "Bun,1,2.00"), Edited("days.csv", "Hill,50.00", "Hill,75.00"));
        Assert.Equal("Hill 375, Web 45, Quay 19, Café Süd 10.45, Harbour 8.525", await RevenueBy(server, "store"));
    }

    [Fact]
    public async Task A_line_whose_tax_format_1_left_out_is_corrected_and_not_added()
    {
        using var sandbox = await OpenAsync(StoreKind.Embedded);
        await using var server = await sandbox.Serve();
        var taxed = sandbox.Write("taxed.csv", """
            Timestamp,Store,Region,Product,Qty,Unit Price,Tax
            2025-05-04T23:30:00-05:00,Web,West,Mug,1,10.00,1.00
            2025-05-04T23:30:00-05:00,Web,West,Mug,1,10.00,1.00
            2025-05-05T09:00:00-05:00,Web,East,Jug,2,12.50,2.00
            """);

        Assert.Equal(Ledger.Of(0, 3, 0), (await sandbox.Json("ingest", taxed)).AsLedger());
        Assert.Equal("Web 49", await RevenueBy(server, "store&where=store=Web"));
    }

    [Fact]
    public async Task An_export_that_is_now_read_with_other_ids_adds_nothing_but_another_day_of_the_same_prices_does()
    {
        using var sandbox = await OpenAsync(StoreKind.Embedded);
        await using var server = await sandbox.Serve();
        var otherIds =
            File.ReadAllText(Path.Combine(Folder, "wide", "tills.csv")).Replace("\n1,", "\nA,").Replace("\n2,", "\nB,");

        Assert.Equal(Ledger.Of(0, 5, 0), (await sandbox.Json("ingest", sandbox.Write("ids.csv", otherIds))).AsLedger());
        Assert.Equal("Quay 21", await RevenueBy(server, "store&where=store=Quay"));
        await sandbox.Json("ingest", sandbox.Write("next.csv", otherIds.Replace("05-03", "05-04")));
        Assert.Equal("Quay 42", await RevenueBy(server, "store&where=store=Quay"));
    }

    [Fact]
    public async Task Other_items_at_the_same_times_and_prices_are_other_sales()
    {
        using var sandbox = await OpenAsync(StoreKind.Embedded);
        await using var server = await sandbox.Serve();
        await sandbox.Json("ingest", sandbox.Write("classes.csv", """
            Receipt,Date,Store,Product,Qty,Total
            A,2025-05-03 10:00,Quay,Yoga,1,3.00
            B,2025-05-03 10:00,Quay,Yoga,1,3.00
            C,2025-05-03 10:00,Quay,Yoga,2,4.00
            D,2025-05-03 10:20,Quay,Yoga,1,6.00
            E,2025-05-03 11:00,Quay,Yoga,1,5.00
            """));
        Assert.Equal("Quay 42", await RevenueBy(server, "store&where=store=Quay"));
    }

    [Fact]
    public async Task A_sender_that_split_its_receipts_over_messages_with_nested_lines_keeps_working()
    {
        using var sandbox = await OpenAsync(StoreKind.Embedded);
        await using var server = await sandbox.Serve();
        async Task<string> Post(string product, int amount, string more = "")
        {
            await server.Post("/api/v1/sales", $$"""
                {"transaction": "9", "time": "2025-06-01T10:00:00", "store": "Pier", {{more}}
                 "lines": [{"product": "{{product}}", "amount": {{amount}}}]}
                """.ReplaceLineEndings(""));
            return await RevenueBy(server, "store&where=store=Pier");
        }

        Assert.Equal("Pier 5", await Post("Tea", 5));
        Assert.Equal("Pier 12", await Post("Jam", 7));
        Assert.Equal("Pier 12", await Post("Tea", 5));
        Assert.Equal("Pier 13", await Post("Jam", 8));
        Assert.Equal("Pier 2", await Post("Fig", 2, """ "updated_at": "2025-06-01T11:00:00", """));
    }

    private static async Task<string> RevenueBy(TestServer server, string by) => string.Join(", ",
        (await server.Rows($"/api/v1/query/sales?by={by}"))
            .Select(row => FormattableString.Invariant($"{row.Text(by.Split('&')[0])} {row.Number("revenue")}")));

    private static async Task<Sandbox> OpenAsync(StoreKind store)
    {
        var sandbox = Sandbox.On(store);
        if (store == StoreKind.Embedded)
        {
            await ZipFile.ExtractToDirectoryAsync(Path.Combine(Folder, "format-1-packed.zip"), sandbox.DataFolder);
            return sandbox;
        }

        var packed = File.OpenRead(Path.Combine(Folder, "format-1-packed.sql.gz"));
        using var dump = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        using var connection = PostgresServer.Shared.Connect(sandbox.Variables["LIVEINSIGHT_DATABASE"]);
        connection.Run(await dump.ReadToEndAsync());
        return sandbox;
    }
}

using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Engine;

public sealed class KeepingDataTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 1, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task A_backup_taken_under_load_is_consistent_and_moves_to_PostgreSQL_and_back()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        Submission Hundred(int round) =>
            Line.Submission(
                Enumerable.Range(0, 100).Select(line => new Line(Noon.AddHours(round), 1) { Product = $"P{line}" }));

        await server.Submit(Hundred(0));
        var backup = sandbox.Json("backup", "copy");
        for (var round = 1; round < 2000 && !backup.IsCompleted; round++)
        {
            await server.Submit(Hundred(round));
        }

        await backup;
        Assert.Contains("is not empty", (await sandbox.Run("backup", "copy")).Error);
        var lines = Assert.Single(await sandbox.Rows("query", "sales", "--data", "copy")).Number("lines");
        Assert.True(lines >= 100 && lines % 100 == 0);

        var database = PostgresServer.Shared.NewDatabase();
        await sandbox.Json("migrate", "--data", "copy", "--to", database);
        Assert.Contains("already holds", (await sandbox.Run("migrate", "--data", "copy", "--to", database)).Error);
        await sandbox.Json("backup", "--database", database, "again");

        foreach (var place in new[] { ["--database", database], new[] { "--data", "again" } })
        {
            await using var restored = await sandbox.Serve(place);
            Assert.Equal(lines, restored.Get<IDeliveries>().Overall().Accepted);
            Assert.Equal(lines / 100,
                Assert.Single(await restored.Rows("/api/v1/query/sales?by=seller,product&where=product=p7"))
                    .Number("revenue"));
            Assert.Equal(Ledger.Of(0, 100, 0), (await restored.Submit(Hundred(0))).Ledger);
        }
    }

    [Fact]
    public async Task Data_from_a_newer_version_is_refused_untouched()
    {
        using var sandbox = new Sandbox();
        await using (var server = await sandbox.Serve())
        {
            server.Get<IStore>().Write(writer => writer.Execute("INSERT INTO migrations VALUES ('sales', 99)"));
        }

        Dictionary<string, string> Contents() =>
            Directory.GetFiles(sandbox.DataFolder).ToDictionary(file => file,
                file => Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(file))));

        foreach (var format in new[] { "1\n", "2\n" })
        {
            sandbox.Write("liveinsight-data/format", format);
            var before = Contents();
            var outcome = await sandbox.Run("query", "sales");
            Assert.Equal(1, outcome.Exit);
            Assert.Contains("newer LiveInsight", outcome.Error);
            Assert.Equal(before, Contents());
        }
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task An_erased_customer_leaves_the_totals_and_does_not_come_back(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        sandbox.Configure("views:\n  buyers:\n    by: [customer]");
        sandbox.Write("customers.csv", "customer_id,customer_segment\nC-4711,Premium\nC-1,Budget\n");
        sandbox.Write("sales.csv",
            "time,customer,amount\n2025-03-01 10:00,C-4711,1\n2025-03-01 10:00,C-1,2\n2099-03-01 10:00,C-4711,4\n"
            + "2099-03-01 10:00,C-47110,8\n");
        await sandbox.Json("ingest", "sales.csv", "--reference", "customers.csv");

        Assert.Equal(1, (await sandbox.Json("erase", "--customer", "c-4711")).Number("erased"));

        Assert.Equal([("C-1", 2m), (null, 1m)],
            (await sandbox.Rows("query", "buyers")).Select(row => (row.Text("customer"), row.Number("revenue"))));
        Assert.Equal(
            Ledger.Of(0, 2, 2), (await sandbox.Json("ingest", "sales.csv", "--reference", "customers.csv")).AsLedger());
        await using var server = await sandbox.Serve();
        Assert.Equal(0, server.Get<IStore>().Read(reader => reader.Whole("""
            SELECT count(*) FROM (SELECT name AS t FROM names UNION ALL SELECT content FROM rejects UNION ALL SELECT content FROM reference_tables) AS texts
            WHERE t LIKE '%C-4711%' AND t NOT LIKE '%C-47110%'
            """)));
        Assert.Equal(2, server.Get<IStore>()
            .Read(reader => reader.Whole("SELECT count(*) FROM rejects WHERE content LIKE '%C-47110%'")));
        Assert.Equal(
            0, Assert.Single(await sandbox.Rows("query", "sales", "--where", "customer=C-4711")).Number("lines"));
    }

    [Fact]
    public async Task Retention_deletes_whole_months_and_refuses_their_lines()
    {
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Noon.AddDays(40)) };
        Line[] lines = [new(Noon.AddDays(-1), 1), new(Noon, 2)];
        await using (var server = await sandbox.Serve())
        {
            await server.Submit(Line.Submission(lines));
        }

        sandbox.Configure("retention:\n  sales: 30d");
        await using var keeping = await sandbox.Serve();
        await Eventually.Equal(
            2m, async () => Assert.Single(await keeping.Rows("/api/v1/query/sales")).Number("revenue"));
        Assert.Equal(2, Assert.Single(await keeping.Rows("/api/v1/query/sales?by=seller")).Number("revenue"));
        Assert.Equal(Ledger.Of(0, 1, 1), (await keeping.Submit(Line.Submission(lines))).Ledger);
    }
}

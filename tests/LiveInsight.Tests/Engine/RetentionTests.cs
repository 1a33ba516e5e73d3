using System.Text.Json;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Engine;

public sealed class RetentionTests
{
    private const string Header = "transaction,time,store,product,customer,seller,amount\n";

    private static readonly DateTimeOffset Today = new(2025, 4, 10, 12, 0, 0, TimeSpan.Zero);

    private static readonly string[] Tables = ["sale_lines", "repeats", "sale_versions", "order_parts", "source_rows"];

    [Theory]
    [InlineData("sales: 36m", "retention.sales must be at least 7d, and 36m would delete nearly everything")]
    [InlineData("stock: 0", "retention.stock must be at least 7d")]
    [InlineData("sightings: 36h", "retention.sightings must be at least 2d")]
    [InlineData("alerts: 12m", "write 36mo for months")]
    [InlineData("sales: 36M", "18mo for months and 3y for years")]
    public async Task One_that_is_too_short_to_be_meant_is_refused(string setting, string complaint)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure($"retention:\n  {setting}");

        var outcome = await sandbox.Run("doctor");

        Assert.Equal(2, outcome.Exit);
        Assert.Contains("liveinsight.yaml line 2", outcome.Error);
        Assert.Contains(complaint, outcome.Error);
    }

    [Theory]
    [InlineData("1mo", 31)]
    [InlineData("12mo", 366)]
    [InlineData("1y", 366)]
    [InlineData("36mo", 1096)]
    [InlineData("3 y", 1096)]
    public void Months_and_years_are_rounded_up_to_days(string text, int days) =>
        Assert.Equal(TimeSpan.FromDays(days), SettingsBinder.ParseDuration(text));

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task It_says_what_goes_and_reaches_everything_that_is_kept_of_a_sale(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        sandbox.Clock = new FakeTimeProvider(Today);
        await using (var filling = await sandbox.Serve())
        {
            await Fill(filling, sandbox);
            Assert.Equal([9, 3, 4, 4, 3], Counts(filling));
        }

        sandbox.Configure("retention: {sales: 1mo}");
        var finding = (await sandbox.Rows("doctor")).Single(row => row.Text("service") == "retention.sales");
        await using var server = await sandbox.Serve();

        const string Expired = "4 records from 2025-01-10 to 2025-01-10";
        Assert.EndsWith(
            $"from 2025-03-01 on. A running server will delete {Expired}, and keep 5.", finding.Text("detail"));
        await Eventually.True(() =>
            server.Log.Contains($"retention.sales deleted {Expired}.", StringComparison.Ordinal));

        // The stock count's repeat stays, and so does the row that has no time of its own.
        Assert.Equal([5, 2, 2, 2, 2], Counts(server));
        var names = server.Get<IStore>().Read(reader => reader.Query("SELECT name FROM names", row => row.Text(0)));
        Assert.Equal(
            ["C-BOTH", "C-NEW", "Ida"], names.Where(name => name is ['C', '-', ..] or "Ida" or "Olaf").Order());

        // A customer who comes back has a name again.
        await server.Post("/api/v1/sales", $"{Header}9,2025-04-09 10:00,Quay,Tea,C-OLD,Ida,1", "text/csv");
        Assert.Equal(
            [null, "C-BOTH", "C-NEW", "C-OLD"],
            (await server.Rows("/api/v1/query/sales?by=customer")).Select(row => row.Text("customer")).Order());
    }

    /// <summary>In January and in March: a repeated sale, an edited one, a joined order and a feed's row.</summary>
    private static async Task Fill(TestServer server, Sandbox sandbox)
    {
        string Export(int edited) => Header + $"""
            1,2025-01-10 10:00,Quay,Tea,C-OLD,Olaf,1
            2,2025-01-10 11:00,Quay,Tea,C-BOTH,Olaf,{edited}
            3,2025-03-10 10:00,Quay,Tea,C-BOTH,Ida,1
            4,2025-03-10 11:00,Quay,Tea,C-NEW,Ida,{edited}
            """;
        var stock = sandbox.Write("stock.csv", "time,store,sku,on_hand\n2025-01-10 08:00,Quay,T1,5\n");
        await sandbox.Json("ingest", sandbox.Write("first.csv", Export(edited: 2)), stock);
        await sandbox.Json("ingest", sandbox.Write("second.csv", Export(edited: 3)), stock, "--set", "lines=replace");
        await sandbox.Json(
            "ingest",
            sandbox.Write("orders.csv", "Order ID,Order Date,City\nK1,2025-01-10,Leeds\nK2,2025-03-10,York\n"),
            sandbox.Write("lines.csv", "Order ID,Product,Quantity,Unit Price\nK1,Tea,1,2\nK2,Tea,1,2\n"));
        await Insert(server, "sales", new { id = 1, sold_at = "2025-01-10T09:00:00Z", product = "Tea", amount = 2 });
        await Insert(server, "sales", new { id = 2, sold_at = "2025-03-10T09:00:00Z", product = "Tea", amount = 2 });
        await Insert(server, "vending", new { id = 1, product = "Tea", amount = 2 });
    }

    private static async Task Insert(TestServer server, string table, object row) => await server.Post(
        "/api/v1/sales",
        JsonSerializer.Serialize(new
        {
            op = "c",
            before = (object?)null,
            after = row,
            source = new { connector = "postgresql", db = "till", table, ts_ms = Today.ToUnixTimeMilliseconds() },
        }));

    private static long[] Counts(TestServer server) => server.Get<IStore>()
        .Read(reader => Array.ConvertAll(Tables, table => reader.Whole($"SELECT count(*) FROM {table}")));
}

namespace LiveInsight.Tests.Versions;

/// <summary>
/// A zone, a calendar or a reference value gives the same results whether it comes before the sales or after them.
/// </summary>
public sealed class LateSettingsTests
{
    private const string Sales = """
        transaction,time,store,sku,product,customer,quantity,amount
        1,2025-03-07 23:50,Bar,A,Ale,0,2,10
        1,2025-03-08 00:10,Bar,C,Crisps,0,1,2
        2,2025-03-08T01:30:00Z,The Bar,A,Ale,K-17,1,5
        ,2025-03-08 01:00,Bar,P,Postage,K-17,1,3
        ,2025-03-08 01:00,Bar,P,Postage,K-17,1,3
        3,2025-03-09,Bar,A,Ale,K-18,1,20
        """;

    private static readonly string[] Everything =
    [
        "query", "sales", "--window", "day", "--by", "store,category,kind,customer,weekday,hour", "--format", "csv",
        "--measures", "revenue,transactions,cost",
    ];

    public static MatrixTheoryData<StoreKind, string> Cases => new(
        Enum.GetValues<StoreKind>(),
        ["timezone: America/Chicago\ncurrency: USD", "calendar: { day_starts: \"03:30\" }"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Stored_sales_move_and_the_same_export_adds_nothing(StoreKind store, string settings)
    {
        using Sandbox early = new(), late = Sandbox.On(store);
        foreach (var sandbox in new[] { early, late })
        {
            sandbox.Write("sales.csv", Sales);
            sandbox.Write("products.csv", "sku,category,unit_cost\nA,Beer,1.5\nC,Snacks,0.5\n");
        }

        early.Configure(settings);
        await early.Json("ingest", "sales.csv", "--reference", "products.csv");

        late.Write("wrong.csv", "sku,category,unit_cost\nA,Bear,15\n");
        await late.Json("ingest", "sales.csv", "--reference", "wrong.csv");
        await late.Json("ingest", "sales.csv");
        late.Configure(settings);
        Assert.Equal(
            Ledger.Of(0, 6, 0), (await late.Json("ingest", "sales.csv", "--reference", "products.csv")).AsLedger());

        // The first repeat has moved with its lines, and inherits them.
        await late.Json("undo", "3");
        await late.Json("undo", "1");
        Assert.Equal((await early.Run(Everything)).Out, (await late.Run(Everything)).Out);
        string[] fromViews = ["query", "store-categories-daily", "--format", "csv"];
        Assert.Equal((await early.Run(fromViews)).Out, (await late.Run(fromViews)).Out);
    }

    [Fact]
    public async Task A_business_day_holds_its_small_hours_in_every_kind_of_query()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("calendar: { day_starts: \"03:00\", fiscal: april }");
        sandbox.Write("bar.csv", """
            Receipt,Business Date,Time,Product,Total
            1,2025-03-31,23:50,Ale,1
            2,2025-03-31,01:30,Ale,2
            3,2025-04-01,12:00,Ale,4
            """);
        await sandbox.Json("ingest", "bar.csv");
        async Task<string> Query(params string[] args) =>
            string.Join(' ', (await sandbox.Rows(["query", "sales", .. args])).Select(row => row.Number("revenue")));

        Assert.Equal("3 4", await Query("--window", "day"));
        Assert.Equal("3 4", await Query("--window", "year"));
        Assert.Equal("3 4", await Query("--window", "quarter", "--by", "sku"));
        Assert.Equal("3 4", await Query("--by", "weekday"));
        Assert.Equal("1 2", await Query("--window", "1h", "--from", "2025-03-31", "--to", "2025-04-01"));
        Assert.Equal("6", await Query("--from", "2025-04-01T00:00"));
    }

    [Fact]
    public async Task A_zone_on_the_command_line_reaches_a_running_server()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await sandbox.Json("ingest", sandbox.Write("a.csv", "transaction,time,amount\n1,2025-03-08T01:30:00Z,5\n"));
        await sandbox.Json("ingest", sandbox.Write("b.csv", "transaction,time,amount\n2,2025-03-07 12:00,7\n"),
            "--timezone", "America/Lima");
        var day = Assert.Single(await sandbox.Rows("query", "sales", "--window", "day"));
        Assert.Equal(("2025-03-07T00:00:00-05:00", 12), (day.Text("window_start"), day.Number("revenue")));
    }

    [Fact]
    public async Task Spellings_are_merged_and_parted_again_and_an_erased_customer_stays_out()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await sandbox.Json("ingest", sandbox.Write("sales.csv", Sales));
        async Task<string[]> Names(string by) =>
            [.. (await sandbox.Rows("query", "sales", "--by", by)).Select(row => row.Text(by) ?? "").Order()];

        var reference = server.Get<IReferenceData>();
        reference.Replace(
            new ReferenceTable(ReferenceKind.Stores, "settings", ["store", "same_as"], [["The Bar", "Bar"]]));
        reference.Replace(
            new ReferenceTable(ReferenceKind.Customers, "settings", ["customer", "walk_in"], [["0", "true"]]));
        await sandbox.Json("erase", "--customer", "K–17");
        await sandbox.Json("ingest", sandbox.Write("edited.csv", Sales.Replace("K-17,1,5", "K-17,1,6")));
        Assert.Equal(["Bar"], await Names("store"));
        Assert.Equal(["", "K-18"], await Names("customer"));
        Assert.Equal(
            0, server.Get<IStore>().Read(store => store.Whole("SELECT count(*) FROM names WHERE name = 'K-17'")));

        reference.Replace(new ReferenceTable(ReferenceKind.Stores, "settings", ["store", "same_as"], []));
        Assert.Equal(["Bar", "The Bar"], await Names("store"));
        Assert.Equal(44, Assert.Single(await sandbox.Rows("query", "sales")).Number("revenue"));
    }
}

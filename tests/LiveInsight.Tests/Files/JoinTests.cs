namespace LiveInsight.Tests.Files;

public sealed class JoinTests
{
    private const string Orders =
        "Order ID,Order Date,Customer ID,City\nK1,14-03-2025,C7,Leeds\nK2,02-04-2025,C8,York\n";
    private const string Lines =
        "Order ID,Product,Quantity,Amount\nK1,Stool,2,64.00\nK1,Cap,3,7.50\nK2,Radio,1,31.00\n";

    [Theory]
    [InlineData(StoreKind.Embedded, true)]
    [InlineData(StoreKind.Embedded, false)]
    [InlineData(StoreKind.Postgres, true)]
    public async Task Lines_wait_for_their_orders_and_follow_a_change_to_them(StoreKind store, bool linesFirst)
    {
        using var sandbox = Sandbox.On(store);
        string[] files = [sandbox.Write("lines.csv", Lines), sandbox.Write("orders.csv", Orders)];

        var first = await sandbox.Run("ingest", files[linesFirst ? 0 : 1]);
        Assert.Equal((0, true), (first.Exit, first.Error.Contains("count once", StringComparison.Ordinal)));
        Assert.Equal(linesFirst ? [3m] : [], (await sandbox.Rows("waiting")).Select(row => row.Number("lines")));

        await sandbox.Json("ingest", files[linesFirst ? 1 : 0]);
        Assert.Empty(await sandbox.Rows("waiting"));
        Assert.Equal(["2025-03-14 Leeds 71.5", "2025-04-02 York 31"], await Sales(sandbox));

        await sandbox.Json("ingest", sandbox.Write("changed.csv",
            "Order ID,Order Date,City,Status\nK1,15-03-2025,Hull,paid\nK2,02-04-2025,York,cancelled\n"));
        Assert.Equal(["2025-03-15 Hull 71.5"], await Sales(sandbox));
    }

    [Fact]
    public async Task Two_tables_of_one_file_are_joined_with_no_store() =>
        (await Inspected.Of(Samples.Zip(("a.csv", Lines), ("b.csv", Orders)))).Has(records: 3, revenue: 102.50m);

    [Fact]
    public async Task Orders_with_totals_count_until_their_lines_come_and_share_out_their_discount()
    {
        using var sandbox = new Sandbox();
        const string WithTotals =
            "Order ID,Order Date,City,Discount,Order "
            + "Total\nK1,14-03-2025,Leeds,1.50,70.00\nK3,16-03-2025,York,0,9.00\n";

        await sandbox.Json("ingest", sandbox.Write("orders.csv", WithTotals), sandbox.Write("lines.csv", Lines));

        Assert.Equal(["2025-03-14 Leeds 70", "2025-03-16 York 9"], await Sales(sandbox));
        Assert.Equal(0, Assert.Single(await sandbox.Rows("reconcile")).Number("difference"));
    }

    [Fact]
    public async Task Another_folders_orders_are_another_shops_and_an_erased_customer_stays_erased()
    {
        using var sandbox = new Sandbox();
        await sandbox.Json("ingest", sandbox.Write("a/orders.csv", Orders), sandbox.Write("b/lines.csv", Lines));
        Assert.Empty(await Sales(sandbox));

        await sandbox.Json("erase", "--customer", "C7");
        await sandbox.Json("ingest", sandbox.Write("a/lines.csv", Lines));

        Assert.Equal([null, "C8"], (await sandbox.Rows("query", "sales", "--by", "customer"))
            .Select(row => row.Text("customer")).Order());
    }

    private static async Task<IEnumerable<string>> Sales(Sandbox sandbox) =>
        (await sandbox.Rows("query", "sales", "--by", "city", "--window", "day"))
        .Select(row => FormattableString.Invariant(
        $"{row.Text("window_start")![..10]} {row.Text("city")} {row.Number("revenue"):0.##}"));
}

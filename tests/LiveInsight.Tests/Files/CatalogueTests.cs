using System.Globalization;
using LiveInsight.Ingestion;

namespace LiveInsight.Tests.Files;

/// <summary>Each report has an invented sample in <c>Reports/</c>, and its totals in <c>ReportTotals.csv</c>.</summary>
public sealed class CatalogueTests
{
    private static readonly string Folder =
        Path.Combine(Machine.Repository, "tests", "LiveInsight.Tests", "Files", "Reports");

    private static readonly Dictionary<string,
        decimal[]> Totals = File.ReadLines(Path.Combine(Folder, "..", "ReportTotals.csv")).Skip(1)
        .Select(line => line.Split(','))
        .ToDictionary(cells => cells[0],
        cells => cells[1..].Select(cell => decimal.Parse(cell, CultureInfo.InvariantCulture)).ToArray());

    [Fact]
    public async Task Every_sample_is_recognised_and_gives_its_totals()
    {
        using var sandbox = new Sandbox();
        foreach (var name in Totals.Keys)
        {
            await sandbox.Run("ingest", SampleOf(name), "--set", $"store={name}");
        }

        var counted = (await sandbox.Rows("query", "sales", "--by", "store")).ToDictionary(row => row.Text("store")!);
        var fees = await sandbox.Rows("query", "sales", "--by", "store", "--measures", "fees");
        Assert.All(fees, row => Assert.True(row.Number("fees") >= 0, row.ToString()));
        var inspected = (await sandbox.Rows("inspect", Folder))
            .ToDictionary(file => Path.GetFileNameWithoutExtension(file.Text("file")!));
        Assert.All(Totals, report =>
        {
            var (name, expected) = report;
            Assert.True(counted.TryGetValue(name, out var row), $"{name}: {inspected[name]}");
            Assert.Equal(name, inspected[name].GetProperty("tables")[0].Text("layout"));
            decimal[] found = [row.Number("revenue"), row.Number("tax"), row.Number("units"),
                row.Number("transactions"), inspected[name].Number("rejected")];
            Assert.True(expected.SequenceEqual(found), $"{name}: {string.Join(' ', found)}");
        });
    }

    [Fact]
    public void Every_report_has_a_sample_and_says_where_it_comes_from()
    {
        var reports = Catalogue.Layouts.Where(layout => layout.IsComplete).ToList();
        var manual = File.ReadAllText(Path.Combine(Machine.Repository, "docs", "catalogue.md"));

        Assert.Equal(Totals.Keys.Order(), reports.Select(layout => layout.Name).Order());
        Assert.All(reports, layout =>
        {
            Assert.True(layout.Settings is { Title: not null, Basis: not null, Source: not null }
                && layout.Instructions.Grain is not null);
            Assert.Contains($"| `{layout.Name}` |", manual, StringComparison.Ordinal);
            Assert.Contains($"| {layout.Settings.Export} |", manual, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void A_signature_survives_added_dropped_and_reordered_columns()
    {
        var layouts = new Layouts(new Dictionary<string, LayoutSettings>());
        var readers = ReaderHarness.Create();
        var random = new Random(15);
        Assert.All(Totals.Keys, name =>
        {
            using var file = readers.Examine(SampleOf(name), new ReadOptions(), growing: false);
            var plan = file.Tables[0].Plans[0];
            var ruled = plan.Layout!.Rows?.Sales.SelectMany(condition => condition.Keys).Select(plan.Layout.Translate)
                ?? [];
            var unused = Enumerable.Range(0, plan.Header.Count)
                .Except(ruled.Select(names => Layout.Find(plan.Header, names)))
                .Where(column => !plan.Uses(column)).TakeLast(1);
            string[] names =
                [.. plan.Header.Names.Where((_, column) => !unused.Contains(column)), "Checked by", "Remarks"];
            random.Shuffle(names);

            Assert.Equal(name, layouts.Recognise(new Header(names))?.Name);
        });
    }

    [Fact]
    public async Task A_table_with_products_is_not_taken_for_a_summary_that_it_resembles()
    {
        var inspected = await Inspected.Of(
            "Date,Product,Gross sales,Refunds,Discounts,Net sales,Taxes\n2025-03-14,Bun,3.00,0,0,3.00,0\n");

        Assert.Equal("Bun", inspected.Sample[0].Text("product"));
    }

    [Fact]
    public async Task Abandoned_checkouts_are_not_orders()
    {
        var checkouts = File.ReadAllText(SampleOf("shopify-orders")).Replace(",paid,", ",,", StringComparison.Ordinal);
        using var sandbox = new Sandbox();

        await sandbox.Json("ingest", sandbox.Write("checkouts.csv", checkouts));

        Assert.Equal(0, (await sandbox.Rows("query", "sales"))[0].Number("lines"));
    }

    [Fact]
    public async Task A_tip_that_is_sold_as_an_item_is_not_revenue()
    {
        const string Orders = """
            Name,Financial Status,Subtotal,Discount Amount,Total,Created at,Lineitem quantity,Lineitem name,Lineitem price
            #1,paid,18,2,21,2025-03-14 10:00,1,Tip,3
            #1,,,,,2025-03-14 10:00,2,Mug,10
            """;

        (await Inspected.Of(Orders)).Has(records: 2, revenue: 18);
    }

    [Fact]
    public async Task Unpaid_orders_are_told_of_and_can_be_counted()
    {
        const string Orders = """
            Name,Financial Status,Total,Created at,Lineitem quantity,Lineitem name,Lineitem price
            #1,paid,20,2025-03-14 10:00,2,Mug,10
            #2,pending,7,2025-03-14 11:00,1,Cup,7
            """;

        var (unpaid, counted) = (await Inspected.Of(Orders), await Inspected.Of(Orders, "--set", "counted=pending"));

        Assert.Contains("'pending'", unpaid.Report.GetProperty("warnings")[0].GetString(), StringComparison.Ordinal);
        unpaid.Has(records: 1, revenue: 20);
        counted.Has(records: 2, revenue: 27);
    }

    [Fact]
    public async Task A_file_of_which_nothing_counts_is_a_failure()
    {
        using var sandbox = new Sandbox();

        string Bad(int rows) =>
            sandbox.Write("bad.csv", "time,amount" + string.Concat(Enumerable.Repeat("\nsoon,5", rows)));

        Assert.Equal(0, (await sandbox.Run("ingest", Bad(10))).Exit);
        var outcome = await sandbox.Run("ingest", Bad(11));

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("every record was rejected", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_definition_can_be_printed_and_saved_as_the_users_own()
    {
        using var sandbox = new Sandbox();
        var definition = (await sandbox.Run("layouts", "paypal-activity")).Out;
        sandbox.Configure(definition.Replace("paypal-activity", "my-paypal", StringComparison.Ordinal)
            .Replace("Website Payment,", "Donation Payment,", StringComparison.Ordinal));
        var donations = File.ReadAllText(SampleOf("paypal-activity"))
            .Replace("Website", "Donation", StringComparison.Ordinal);

        (await Inspected.Of(sandbox, System.Text.Encoding.UTF8.GetBytes(donations)))
            .Has(records: 2, revenue: 44, rejected: 1);
        Assert.Contains(await sandbox.Rows("layouts"), row => row.Text("name") == "my-paypal"
            && row.Text("row") == "payment");
    }

    internal static string SampleOf(string name) => Directory.GetFiles(Folder, $"{name}.?sv").Single();
}

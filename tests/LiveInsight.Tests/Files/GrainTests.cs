using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Tests.Files;

public sealed class GrainTests
{
    private static readonly Dictionary<string, string> Reports = new()
    {
        ["lines"] = """
            Date,Receipt number,Item,Quantity,Net sales,Store
            2025-03-14 09:10,1-1,Mocha,2,6.00,Quay
            2025-03-14 09:10,1-1,Bun,1,1.50,Quay
            2025-03-15 10:05,1-2,Mocha,1,3.00,Quay
            """,
        ["orders"] = """
            Date,Receipt number,Net sales,Store
            2025-03-14 09:10,1-1,7.50,Quay
            2025-03-15 10:05,1-2,3.00,Quay
            2025-03-15 11:00,1-3,5.00,Quay
            2025-03-16 12:00,1-4,40.00,Quay
            """,
        ["days"] = "Date,Net sales\n2025-03-14,7.50\n2025-03-15,8.00\n2025-03-16,40.00\n2025-03-17,100.00\n",
    };

    /// <summary>Each report's revenue from the 14th to the 17th, the finest first.</summary>
    private static readonly (string Name, decimal?[] Days)[] Revenue =
        [("lines", [7.50m, 3, null, null]), ("orders", [7.50m, 8, 40, null]), ("days", [7.50m, 8, 40, 100])];

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task The_finest_report_of_each_day_counts_whatever_is_loaded_or_undone(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        var random = new Random(15);
        List<(string Name, long Delivery)> loaded = [];
        for (var (step, deliveries) = (0, 0L); step < 12; step++)
        {
            if (loaded.Count > 1 && random.Next(5) < 2)
            {
                var undone = loaded[random.Next(loaded.Count)];
                await sandbox.Json("undo", undone.Delivery.ToString(CultureInfo.InvariantCulture));
                loaded.Remove(undone);
            }
            else
            {
                var name = Revenue[random.Next(Revenue.Length)].Name;
                var ledger = (await sandbox.Json("ingest", sandbox.Write($"{name}.csv", Reports[name]))).AsLedger();
                Assert.Equal(loaded.Exists(file => file.Name == name) ? 0 : ledger.Received, ledger.Accepted);
                loaded.Add((name, ++deliveries));
            }

            var present = Revenue.Where(report => loaded.Exists(file => file.Name == report.Name)).ToList();
            var expected = Enumerable.Range(0, 4)
                .Select(day => present.Select(report => report.Days[day]).FirstOrDefault(sum => sum is not null));
            Assert.Equal(expected.OfType<decimal>(), (await sandbox.Rows("query", "daily-revenue"))
                .Select(row => row.Number("revenue")));
        }
    }

    [Fact]
    public async Task Coarser_reports_are_reconciled_and_a_later_summary_replaces_the_earlier()
    {
        using var sandbox = new Sandbox();
        Reports.ToList().ForEach(report => sandbox.Write($"exports/{report.Key}.csv", report.Value));

        var outcome = await sandbox.Run("ingest", "exports");

        Assert.Contains("reconcile", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(["2025-03-15 orders 8 3 -5", "2025-03-15 summary 8 3 -5"],
            (await sandbox.Rows("reconcile", "--differing")).Select(Shown));
        await sandbox.Json("ingest", sandbox.Write("later.csv", "Date,Net sales\n2025-03-14,7.50\n2025-03-15,3.00\n"));
        await using var server = await sandbox.Serve();
        var rows = await server.Rows("/api/v1/reconcile?from=2025-03-15&to=2025-03-16&store=quay");
        Assert.Equal(["2025-03-15 orders 8 3 -5", "2025-03-15 summary 3 3 0"], rows.Select(Shown));
    }

    [Fact]
    public async Task A_summary_before_tax_is_compared_with_net_sales()
    {
        using var sandbox = new Sandbox();

        await sandbox.Json("ingest", CatalogueTests.SampleOf("toast-days"), CatalogueTests.SampleOf("toast-items"));

        Assert.Equal([("net_sales", 0m), ("net_sales", 0m)], (await sandbox.Rows("reconcile"))
            .Select(row => (row.Text("measure"), row.Number("difference"))));
    }

    [Fact]
    public async Task A_monthly_summary_is_held_against_its_whole_month()
    {
        using var sandbox = new Sandbox();
        var months = sandbox.Write("months.csv", "Date,Net sales\n2025-02-01,500.00\n2025-03-01,15.50\n");

        await sandbox.Json("ingest", months);
        await sandbox.Json("ingest", sandbox.Write("lines.csv", Reports["lines"]));

        Assert.Equal(510.50m, (await sandbox.Rows("query", "sales"))[0].Number("revenue"));
        Assert.Equal(["2025-03-01 monthly summary 15.5 10.5 -5"], (await sandbox.Rows("reconcile")).Select(Shown));
    }

    [Theory]
    [InlineData("Week starting,Net sales\n2025-03-03,500\n2025-03-10,15.50\n", "2025-03-10")]
    [InlineData("Week ending,Net sales\n2025-03-09,500\n2025-03-16,15.50\n", "2025-03-16")]
    [InlineData("Date,Net sales\n2025-02-24,200\n2025-03-03,300\n2025-03-10,15.50\n", "2025-03-10")]
    public async Task A_weekly_summary_is_held_against_its_whole_week(string weeks, string date)
    {
        using var sandbox = new Sandbox();
        string[] files =
        [
            sandbox.Write("weeks.csv", weeks), sandbox.Write("lines.csv", Reports["lines"]),
            sandbox.Write("other.csv", "Date,Item,Quantity,Price\n2024-01-05 10:00,Tea,1,2\n"),
        ];

        var outcome = await sandbox.Run(["ingest", .. files]);

        Assert.Contains("lines.csv: On 1 day(s)", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("other.csv", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(512.50m, (await sandbox.Rows("query", "sales"))[0].Number("revenue"));
        Assert.Equal([$"{date} weekly summary 15.5 10.5 -5"], (await sandbox.Rows("reconcile")).Select(Shown));
    }

    [Fact]
    public async Task Another_channels_orders_and_another_stores_summary_count_beside_the_lines()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("exports/lines.csv", Reports["lines"]);
        sandbox.Write("exports/market.csv", "Date,Order number,Net sales\n2025-03-14 20:00,M1,30.00\n");
        sandbox.Write("exports/hill.csv", "Date,Store,Net sales\n2025-03-15,Hill,200.00\n");

        await sandbox.Json("ingest", "exports");

        Assert.Equal(240.50m, (await sandbox.Rows("query", "sales"))[0].Number("revenue"));
    }

    [Theory]
    [InlineData("jsonl")]
    [InlineData("parquet")]
    public async Task Our_own_export_loads_back_to_the_same_totals(string format)
    {
        using Sandbox first = new(), second = new();
        first.Write("exports/days.csv", Reports["days"]);
        first.Write("exports/split.csv",
            "Receipt,Date,Product,Qty,Total,Payment\n9,2025-03-20 10:00,Lamp,1,90.00,\"Cash 40.00, Card 50.00\"\n");
        await first.Json("ingest", "exports", CatalogueTests.SampleOf("square-items"),
            CatalogueTests.SampleOf("shopify-orders"));
        await first.Json("export", second.PathOf("export"), "--as", format);

        Assert.Equal(0, (await second.Json("ingest", "export")).AsLedger().Rejected);

        string[] query = ["query", "sales", "--by", "store,payment", "--window", "day"];
        Assert.Equal((await first.Json(query)).ToString(), (await second.Json(query)).ToString());
    }

    private static string Shown(JsonElement row) => FormattableString.Invariant(
        $"{row.Text("date")} {row.Text("report")} {row.Number("stated"):0.##} {row.Number("counted"):0.##} ")
            + FormattableString.Invariant($"{row.Number("difference"):0.##}");
}

using System.IO.Compression;
using LiveInsight.Tests.Sources;

namespace LiveInsight.Tests.Versions;

/// <summary>What a file does to the stored transactions that it meets.</summary>
public sealed class ExportVersionTests : IDisposable
{
    private readonly Sandbox sandbox = new();
    private int files;

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_changed_export_says_what_it_replaced_and_how_revenue_moved()
    {
        await Load("1 Tea 5", "1 Jam 7", "2 Oat 3", "3 Fig 4");
        var outcome = await Ingest(Export("1 Tea 2", "2 Oat 3", "3 Fig 4", "4 Fig 1"), "--format", "csv");

        Assert.Equal("received,accepted,duplicates,rejected,replaced\n4,2,2,0,2\n", outcome.Out);
        Assert.Contains(
            "It restates 1 stored transaction. 2 new, 2 already loaded, 2 replaced. Revenue moves by -9.00.",
            outcome.Error);
    }

    [Fact]
    public async Task A_doubt_refuses_the_file_whole_and_either_answer_settles_it()
    {
        await Load("1 Tea 1", "2 Tea 2", "3 Tea 3", "4 Tea 4");
        var doubtful = Export("1 Tea 10", "2 Tea 20", "3 Jam 30", "4 Jam 40", "5 Jam 50");
        var outcome = await Ingest(doubtful);

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("--set lines=replace", outcome.Error);
        Assert.Equal(10, await Revenue());
        await Ingest(doubtful, "--set", "lines=add");
        Assert.Equal(160, await Revenue());
        await sandbox.Json("undo", "3");
        await Ingest(doubtful, "--set", "lines=replace");
        Assert.Equal(150, await Revenue());
    }

    [Fact]
    public async Task One_department_is_restated_without_losing_the_other()
    {
        await Load("1 Pie 1", "2 Pie 2", "3 Pie 3", "4 Pie 4");
        await Load("1 Ale 10", "2 Ale 20", "3 Ale 30", "4 Ale 40");
        await Load("1 Pie 1", "2 Pie 2", "3 Pie 8", "4 Pie 4");
        Assert.Equal(115, await Revenue());
    }

    [Fact]
    public async Task A_department_after_the_whole_export_is_refused()
    {
        await Load("1 Pie 1", "1 Ale 10", "2 Pie 2", "2 Ale 20", "3 Pie 3", "3 Ale 30", "4 Pie 4", "4 Ale 40");
        Assert.Contains(
            "only some of the lines", (await Ingest(Export("1 Pie 1", "2 Pie 2", "3 Pie 3", "4 Pie 4"))).Error);
        Assert.Equal(110, await Revenue());
    }

    [Fact]
    public async Task A_receipt_with_a_damaged_line_replaces_nothing_until_it_is_mended()
    {
        await Load("1 Tea 5", "2 Tea 5", "2 Jam 7", "3 Oat 3");
        var ledger = await Load("1 Tea 5", "2 Tea 6", "2 Jam seven", "3 Oat 3");
        Assert.Equal((Ledger.Of(0, 2, 2), 20), (ledger, await Revenue()));
        await Load("1 Tea 5", "2 Tea 6", "2 Jam 7", "3 Oat 3");
        Assert.Equal(21, await Revenue());
    }

    [Fact]
    public async Task A_receipt_whose_lines_are_far_apart_is_judged_whole()
    {
        sandbox.Configure("pipeline: { batch_records: 1 }");
        string[] between = [.. Enumerable.Range(0, Parcel.BulkRecords).Select(line => $"2 Oat{line} 1")];
        await Load(["1 Tea 5", .. between, "1 Tea 5"]);
        Assert.Equal(Ledger.Of(0, between.Length + 2, 0), await Load(["1 Tea 5", .. between, "1 Tea 5"]));
        await Load(["3 Fig 2", .. between, "3 Fig 2"]);
        await Load("3 Fig 2", "4 Fig 0");
        await Load(["3 Fig 2", "3 Fig 2", .. between, "3 Fig 2", "1 Tea 6"]);
        Assert.Equal(between.Length + 12, await Revenue());
    }

    [Fact]
    public async Task Replacing_dates_reaches_only_the_stores_of_the_file_and_can_be_undone()
    {
        await Load("1 Tea 1", "2 Tea 2", "3 Tea 4");
        await Ingest(Export("1 Tea 8"), "--set", "store=Hill");
        await Ingest(Export("1 Tea 1", "3 Tea 4"), "--replace");
        Assert.Equal(13, await Revenue());
        Assert.Equal(1, (await sandbox.Json("undo", "3")).Number("restored"));
        Assert.Equal(15, await Revenue());
    }

    [Fact]
    public async Task Records_with_no_key_are_replaced_only_with_their_dates()
    {
        const string Header = "time,product,unit_price,quantity\n", Tea = "2025-03-01 10:00,Tea,2,1\n";
        await Ingest(sandbox.Write("a.csv", Header + Tea + Tea + Tea + "2025-03-01 11:00,Jam,30,1\n"));
        await Ingest(sandbox.Write("b.csv", Header + Tea + Tea), "--replace");
        Assert.Equal(4, await Revenue());
        await sandbox.Json("undo", "2");
        Assert.Equal(36, await Revenue());
    }

    [Fact]
    public async Task Records_with_no_key_add_nothing_when_one_of_their_columns_is_declared_later()
    {
        var file = sandbox.Write(
            "a.csv", "time,product,room,amount\n2025-03-01 10:00,Tea,Bar,2\n2025-03-01 10:00,Tea,Hall,2\n");
        await Ingest(file);
        sandbox.Configure("fields: { dimensions: [room] }");
        await Ingest(file);
        Assert.Equal(4, await Revenue());
    }

    [Fact]
    public async Task A_corrected_zone_leaves_no_window_on_the_earlier_clock()
    {
        var file = Export("1 Tea 5");
        foreach (var (zone, offset) in new[]
        {
            ("Asia/Tokyo", "+09:00"),
            ("America/Phoenix", "-07:00"),
            ("Asia/Tokyo", "+09:00"),
        })
        {
            await Ingest(file, "--timezone", zone);
            Assert.EndsWith(
                offset, Assert.Single(await sandbox.Rows("query", "sales", "--window", "day")).Text("window_start"));
        }
    }

    [Fact]
    public async Task Exports_in_one_archive_follow_each_other()
    {
        Directory.CreateDirectory(sandbox.PathOf("zipped"));
        File.Move(Export("1 Tea 5", "2 Oat 3"), sandbox.PathOf("zipped/1.csv"));
        File.Move(Export("1 Tea 6", "2 Oat 3", "3 Fig 1"), sandbox.PathOf("zipped/2.csv"));
        await ZipFile.CreateFromDirectoryAsync(sandbox.PathOf("zipped"), sandbox.PathOf("both.zip"));
        await Ingest("both.zip");
        Assert.Equal(10, await Revenue());
    }

    [Fact]
    public async Task A_followed_file_adds_when_it_grows_and_restates_when_it_is_overwritten()
    {
        var followed = Export("1 Tea 5", "2 Oat 3");
        await using var server = await sandbox.Serve(followed);
        await server.Reaches(8);
        await File.AppendAllTextAsync(followed, Row("2 Fig 1"));
        await server.Reaches(9);
        File.Move(Export("1 Tea 50", "2 Oat 3", "2 Fig 1"), followed, overwrite: true);
        await server.Reaches(54);
    }

    [Fact]
    public async Task An_unknown_status_is_refused_until_a_setting_lists_it()
    {
        var file = sandbox.Write(
            "orders.csv", "transaction,time,status,amount\n1,2025-03-01,paid,5\n2,2025-03-01,Layaway,7\n");
        Assert.Contains("Layaway", (await Ingest(file)).Error);
        sandbox.Configure("statuses: { not_counted: [layaway] }");
        await Ingest(file);
        Assert.Equal(5, await Revenue());
    }

    private static string Row(string line) => line.Split(' ') is [var receipt, var product, var amount]
        ? $"{receipt},2025-03-01 10:0{receipt},{product},{amount}\n"
        : throw new ArgumentException(line);

    /// <param name="lines">Each a receipt, a product and an amount.</param>
    private string Export(params string[] lines) =>
        sandbox.Write($"export{++files}.csv", "transaction,time,product,amount\n" + string.Concat(lines.Select(Row)));

    private Task<Outcome> Ingest(params string[] args) => sandbox.Run(["ingest", .. args]);

    private async Task<Ledger> Load(params string[] lines) => (await sandbox.Json("ingest", Export(lines))).AsLedger();

    private async Task<decimal> Revenue() => (await sandbox.Rows("query", "sales")).Sum(row => row.Number("revenue"));
}

namespace LiveInsight.Tests.Publishing;

public sealed class ExportTests
{
    private static readonly List<Line> Lines = Trade.Lines(1, 100);

    [Fact]
    public async Task An_export_can_be_narrowed_repeated_and_changed_in_kind_without_doubling_a_row()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("archive: { to: lake, views: [kpis] }");
        await using var server = await sandbox.Serve();
        await server.Sell(Lines);
        var mistake = await server.Sell(Trade.Lines(2, 30, days: 8));

        var all = await sandbox.Rows("export", "out");
        Assert.Equal(130, all.Single(row => row.Text("folder") == "sales").Number("rows"));
        Assert.Equal(
            ArchiveReader.Sales(sandbox.PathOf("out")).Revenue,
            ArchiveReader.Query(sandbox.PathOf("out/views/kpis")).Sum(row => row.Number("revenue")));

        // Each kind of window; the last week of October ends in November.
        string[] views = ["kpis", "store-hourly", "daily-revenue", "store-weekly", "store-monthly", "revenue-by-store"];
        await sandbox.Json("undo", $"{mistake}");
        await sandbox.Rows("export", "out", "--as", "jsonl", "--only", "sales", "--only", string.Join(',', views));
        Assert.Equal(default, ArchiveReader.Sales(sandbox.PathOf("out")));
        Assert.Empty(ArchiveReader.Query(sandbox.PathOf("out/views/kpis")));
        Assert.Equal(
            Lines.Select(line => line.Amount).Order(),
            ArchiveReader.JsonLines(sandbox.PathOf("out/sales")).Select(line => line.Number("amount")).Order());
        foreach (var view in views)
        {
            await server.Mirrors(
                view, () => Task.FromResult(ArchiveReader.JsonLines(sandbox.PathOf($"out/views/{view}"))));
        }

        await sandbox.Rows("export", "day", "--only", "sales", "--from", "2022-10-30", "--to", "2022-10-31");
        Assert.Equal(Lines.Where(line => line.Time.Day == 30).Sum(line => line.Amount),
            ArchiveReader.Sales(sandbox.PathOf("day")).Revenue);

        (string Args, int Exit, string Cause)[] refusals =
        [
            ("lake", 1, "is the archive that 'serve' keeps"),
            ("x --only sightings", 2, "never exported"),
            ("x --only kpi", 2, "kpis"),
            ("x --as csv", 2, "parquet"),
            ("x --from yesterday", 2, "is not a date"),
            ("x --from 2022-10-30 --to 2022-10-30", 2, "must be before"),
            ("liveinsight.yaml/x", 1, "cannot be used"),
        ];
        foreach (var (args, exit, cause) in refusals)
        {
            var outcome = await sandbox.Run(["export", .. args.Split(' ')]);
            Assert.Equal((args, exit), (args, outcome.Exit));
            Assert.Contains(cause, outcome.Error);
        }

        sandbox.Write("other.csv", "time,amount\n2022-10-01 10:00,2\n");
        await sandbox.Json("ingest", "other.csv", "--data", "another");
        Assert.Contains(
            "was written from another store", (await sandbox.Run("export", "out", "--data", "another")).Error);
        Assert.Equal(Lines.Count, ArchiveReader.JsonLines(sandbox.PathOf("out/sales")).Count);
    }

    [Theory]
    [InlineData("s3")]
    [InlineData("gs")]
    public async Task A_bucket_takes_the_archive_and_an_export(string scheme)
    {
        using var sandbox = new Sandbox();
        using var s3 = await S3Server.StartAsync(sandbox);
        sandbox.Configure($"archive: {{ to: '{s3.Address(scheme)}/live', views: [store-monthly], interval: 50ms }}");
        await using (var server = await sandbox.Serve())
        {
            await server.Sell(Lines);
            var mistake = await server.Sell([new Line(Trade.Start.AddDays(-60), 5)]);
            await Eventually.True(() => Published(server));
            Assert.Equal(Lines.Count + 1, ArchiveReader.Sales(await Download("before") + "/live").Lines);
            await sandbox.Json("undo", $"{mistake}");
            await Eventually.True(() => Published(server));
        }

        await sandbox.Rows("export", $"{s3.Address(scheme)}/once", "--only", "sales");
        Assert.Contains(
            await sandbox.Rows("doctor"),
            row => row.Text("detail") == $"{s3.Address(scheme)}/live can be listed, read and written");
        var copy = await Download("after");
        Assert.Equal((Lines.Count, Lines.Sum(line => line.Amount)), ArchiveReader.Sales(copy + "/live"));
        Assert.Equal((Lines.Count, Lines.Sum(line => line.Amount)), ArchiveReader.Sales(copy + "/once"));
        Assert.Equal(Lines.Sum(line => line.Amount),
            ArchiveReader.JsonLines(copy + "/live/views").Sum(row => row.Number("revenue")));

        var missing = await sandbox.Run("export", $"{scheme}://no-such-bucket-{Guid.NewGuid():N}");
        Assert.Equal(1, missing.Exit);
        Assert.Contains("bucket does not exist", missing.Error);

        async Task<string> Download(string folder)
        {
            await s3.DownloadAsync(sandbox.PathOf(folder));
            return sandbox.PathOf(folder);
        }
    }

    /// <summary>
    /// The archive's cursors have reached the last sale. s3rver does not replace objects at once, so it is read only
    /// then.
    /// </summary>
    private static bool Published(TestServer server) => server.Get<IStore>().Read(store =>
    {
        var cursors = System.Text.Json.JsonElement.Parse(store.GetState("publishing.archive.cursors") ?? "{}")
            .EnumerateObject().ToList();
        var lastSale = store.Whole("SELECT revision FROM topics WHERE topic = 'sales'");
        return cursors.Count(
            cursor => cursor.Name is "history/sales" or "store-monthly" && cursor.Value.Number("Revision") >= lastSale)
            == 2;
    });
}

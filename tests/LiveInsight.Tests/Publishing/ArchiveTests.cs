using LiveInsight.Publishing;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Publishing;

public sealed class ArchiveTests
{
    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task History_follows_late_reference_data_undo_and_an_erasure_made_without_the_settings(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        var (lake, sales) = (sandbox.PathOf("lake"), sandbox.PathOf("lake/sales"));
        sandbox.Write("serving.yaml", "timezone: Asia/Kolkata\narchive: { to: lake, views: [kpis], interval: 50ms }");
        var sale =
            new Line(new DateTimeOffset(2022, 10, 28, 20, 0, 0, TimeSpan.Zero).AddTicks(1230), 987_654_321_012.345678m)
            {
                Transaction = "007",
                Store = "Harbour",
                Product = "茶",
                Quantity = -0.000001m,
            };
        await using (var server = await sandbox.Serve("--config", "serving.yaml"))
        {
            await server.Sell([sale], customer: "C-17850");
            var mistake = await server.Sell(Trade.Lines(1, 50));
            await Eventually.Equal(
                (51, sale.Amount + Trade.Lines(1, 50).Sum(line => line.Amount)),
                () => Task.FromResult(ArchiveReader.Sales(lake)));

            await sandbox.Json("undo", $"{mistake}");
            await Eventually.Equal((1, sale.Amount), () => Task.FromResult(ArchiveReader.Sales(lake)));

            server.Get<IReferenceData>().Replace(new ReferenceTable(
                ReferenceKind.Features, "features", ["store", "date", "Fuel Price", "cpi"],
                [["Harbour", "2022-10-01", "2.572", null], ["Hill", "2022-10-01", null, "211"]]));
            await Eventually.True(
                () => ArchiveReader.Query(sales) is [var line] && line.TryGetProperty("feature_fuel_price", out _));
        }

        Assert.Equal(
            "2022-10-29|1666987200000123|2022-10-29 "
            + "01:30:00.000123|Asia/Kolkata|007|Harbour|茶|C-17850|-0.000001|false|2.572|true",
            Assert.Single(ArchiveReader.Query(sales, """
                SELECT concat_ws('|', date, epoch_us(time), local_time, time_zone, transaction, store, product, customer, quantity,
                    is_return, feature_fuel_price, feature_cpi IS NULL AND unit_price IS NULL AND brand IS NULL) AS cells FROM files
                """)).Text("cells"));
        Assert.Equal(
            "TIMESTAMP WITH TIME ZONE, TIMESTAMP, DECIMAL(28,6)",
            ArchiveReader.Query(sales,
                "SELECT concat_ws(', ', typeof(time), typeof(local_time), typeof(amount)) AS types FROM files")[0]
                .Text("types"));

        await sandbox.Json("erase", "--customer", "C-17850");
        await using var restarted = await sandbox.Serve("--config", "serving.yaml");
        await Eventually.True(() => ArchiveReader.Query(sales) is [var line] && line.Text("customer") is null);
        await restarted.Mirrors(
            "kpis", () => Task.FromResult(ArchiveReader.JsonLines(sandbox.PathOf("lake/views/kpis"))));
    }

    [Fact]
    public async Task A_window_is_archived_once_it_is_final_and_retention_takes_nothing_from_the_archive()
    {
        var clock = new FakeTimeProvider(Trade.Start.AddSeconds(150));
        using var sandbox = new Sandbox { Clock = clock };
        decimal[] Archived() =>
            [.. ArchiveReader.JsonLines(sandbox.PathOf("lake/views/kpis")).Select(row => row.Number("revenue"))];

        sandbox.Configure("archive: { to: lake, views: [kpis], interval: 50ms }");
        await using (var server = await sandbox.Serve())
        {
            await server.Sell([new Line(Trade.Start, 1), new Line(Trade.Start.AddMinutes(1), 2),
                new Line(Trade.Start.AddMinutes(2), 4)]);
            await Eventually.True(() => Archived() is [1]);
            clock.Advance(TimeSpan.FromSeconds(30));
            await Eventually.True(() => Archived() is [1, 2]);
        }

        clock.Advance(TimeSpan.FromMinutes(1));
        await using (var server = await sandbox.Serve())
        {
            await Eventually.True(() => Archived() is [1, 2, 4]);
            await server.Sell([new Line(Trade.Start.AddSeconds(5), 10)]);
            await Eventually.True(() => Archived() is [11, 2, 4]);
        }

        // Without its marker the archive is written again from the store, which by then has lost October.
        clock.Advance(TimeSpan.FromDays(100));
        sandbox.Variables["LIVEINSIGHT_RETENTION__SALES"] = "30d";
        await using (var thinning = await sandbox.Serve())
        {
            await Eventually.True(async () => (await thinning.Rows("/api/v1/query/kpis")).Length == 0);
        }

        File.Delete(sandbox.PathOf("lake/_liveinsight.json"));
        await using var later = await sandbox.Serve();
        await later.Works("archive");
        Assert.Equal([11, 2, 4], Archived());
        Assert.Equal((4, 17m), ArchiveReader.Sales(sandbox.PathOf("lake")));
    }

    [Fact]
    public async Task No_line_ever_moves_between_files_whenever_the_writer_is_cut_short()
    {
        var random = new Random(1);
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        using var place = new WatchedPlace(sandbox.PathOf("lake"));
        var context = new ArchiveContext(
            place, server.Get<IStore>(), server.Get<IReferenceData>(), new RetentionSettings(), TimeProvider.System,
            server.Get<ISaleModel>());
        var history = new HistoryFiles(SaleLine.Schema, context, FileFormat.Jsonl, partRows: 6);
        var deliveries = new Dictionary<long, int>();
        var turn = new Cursors("archive", context.Store, TimeProvider.System);
        long? cursor = null;
        for (var step = 0; step < 25; step++)
        {
            if (step % 6 == 5 && deliveries.Keys.ElementAt(random.Next(deliveries.Count)) is var undone
                && deliveries.Remove(undone))
            {
                server.Get<IDeliveries>().Undo(undone);
            }

            var lines = Enumerable.Range(0, random.Next(1, 8))
                .Select(number => new Line(Trade.Start.AddDays(number % 2), 1) { Transaction = $"{step}.{number}" })
                .ToList();
            deliveries[await server.Sell(lines)] = lines.Count;
            place.WritesLeft = step % 3 == 0 ? int.MaxValue : random.Next(3);
            var revision = context.Store.Read(store => store.Revision);
            if (await Record.ExceptionAsync(() => history.PublishAsync(cursor, turn, default)) is { } error)
            {
                Assert.IsType<RefusalException>(error);
                continue;
            }

            cursor = revision;
            Assert.Equal(deliveries.Values.Sum(), ArchiveReader.JsonLines(sandbox.PathOf("lake")).Count);
        }

        Assert.True(place.Homes.Values.Distinct().Count() > 6 && place.Failures > 3);

        // A worker freezes just before its file appears. Another takes over, and packs the same sale together with a
        // later one.
        place.WritesLeft = int.MaxValue;
        deliveries[await server.Sell([new Line(Trade.Start, 1) { Transaction = "before" }])] = 1;
        var frozenAt = cursor;
        place.BeforeWrite = async () =>
        {
            place.BeforeWrite = null;
            turn = new Cursors("archive", context.Store, TimeProvider.System);
            deliveries[await server.Sell([new Line(Trade.Start, 1) { Transaction = "meanwhile" }])] = 1;
            cursor = context.Store.Read(store => store.Revision);
            await history.PublishAsync(frozenAt, turn, default);
            place.Homes.Clear();
        };
        await Assert.ThrowsAsync<RefusalException>(() => history.PublishAsync(frozenAt, turn, default));
        Assert.Equal(deliveries.Values.Sum(), ArchiveReader.JsonLines(sandbox.PathOf("lake")).Count);
        Assert.Single(context.Store.Read(store => RewriteLog.After(store, SaleLine.Schema, cursor!.Value)));

        // If it had died before taking its file back, that file would go when the day is next written.
        var part = Directory.GetFiles(sandbox.PathOf("lake/sales/date=2022-10-29"))[0];
        var first = Path.GetFileName(part).Split('-')[1];
        File.Copy(part, Path.Combine(Path.GetDirectoryName(part)!, $"part-{first}-999999.jsonl"));
        place.Homes.Clear();
        await history.WriteAsync(DayRange.All, turn: null, default);
        Assert.Equal(deliveries.Values.Sum(), ArchiveReader.JsonLines(sandbox.PathOf("lake")).Count);
    }

    [Fact]
    public async Task A_reader_meets_only_whole_files_and_a_folder_that_cannot_be_written_delays_only_the_archive()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("archive: { to: lake, views: [store-monthly], view_format: parquet, interval: 10ms }");
        sandbox.Write("lake", "a file is in the way");
        await using var server = await sandbox.Serve();
        await server.Sell(Trade.Lines(0, 500, days: 1));
        await server.Complains("archive", "cannot be used");
        File.Delete(sandbox.PathOf("lake"));
        await Eventually.True(() => ArchiveReader.Sales(sandbox.PathOf("lake")).Lines == 500);

        for (var seed = 1; seed <= 10; seed++)
        {
            await server.Sell(Trade.Lines(seed, 500, days: 1));
            Assert.Equal(0,
                ArchiveReader.Query(
                    sandbox.PathOf("lake/sales"), "SELECT count(amount) AS lines FROM files", retries: 0)[0]
                .Number("lines") % 500);
        }

        var total = Enumerable.Range(0, 11).Sum(seed => Trade.Lines(seed, 500, days: 1).Sum(line => line.Amount));
        await Eventually.Equal((5500, total), () => Task.FromResult(ArchiveReader.Sales(sandbox.PathOf("lake"))));
        await Eventually.Equal(total, () =>
            Task.FromResult(
                ArchiveReader.Query(sandbox.PathOf("lake/views/store-monthly")).Sum(row => row.Number("revenue"))));

        // New sales leave the files of history alone, and a reader that has a view's file open keeps what it opened.
        Dictionary<string, DateTime> Parts() =>
            Directory.GetFiles(sandbox.PathOf("lake/sales"), "*.parquet", SearchOption.AllDirectories)
            .ToDictionary(part => part, File.GetLastWriteTimeUtc);
        var (parts, path) = (Parts(), sandbox.PathOf("lake/views/store-monthly/month=2022-10/rows.parquet"));
        var before = await File.ReadAllBytesAsync(path);
        await using var open =
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        await server.Sell(Trade.Lines(11, 500, days: 1));
        await Eventually.True(() =>
            ArchiveReader.Sales(sandbox.PathOf("lake")).Lines == 6000
                && !File.ReadAllBytes(path).SequenceEqual(before));
        Assert.Superset(parts.ToHashSet(), Parts().ToHashSet());
        using var seen = new MemoryStream();
        await open.CopyToAsync(seen);
        Assert.Equal(before, seen.ToArray());
    }

    /// <summary>
    /// A folder that fails on cue, and that remembers which file each transaction was first written to.
    /// </summary>
    private sealed class WatchedPlace(string root) : IFilePlace
    {
        private readonly FolderPlace folder = new(root);

        public Dictionary<string, string> Homes { get; } = [];

        public int WritesLeft { get; set; }

        public Func<Task>? BeforeWrite { get; set; }

        public int Failures { get; private set; }

        public string Address => folder.Address;

        public Task<List<string>> ListAsync(string path, CancellationToken cancel) => folder.ListAsync(path, cancel);

        public Task<byte[]?> ReadAsync(string path, CancellationToken cancel) => folder.ReadAsync(path, cancel);

        public Task DeleteAsync(string path, CancellationToken cancel) => folder.DeleteAsync(path, cancel);

        public async Task WriteAsync(string path, ReadOnlyMemory<byte> content, CancellationToken cancel)
        {
            if (WritesLeft-- <= 0)
            {
                throw new RefusalException($"Failure {++Failures}.");
            }

            await (BeforeWrite?.Invoke() ?? Task.CompletedTask);
            await folder.WriteAsync(path, content, cancel);
            foreach (var transaction in File.ReadLines(Path.Combine(root, path))
                .Select(line => System.Text.Json.JsonElement.Parse(line).Text("transaction")!))
            {
                Homes.TryAdd(transaction, path);
                Assert.Equal(Homes[transaction], path);
            }
        }

        public void Dispose() => folder.Dispose();
    }
}

using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using static LiveInsight.Tests.Sources.SourceChecks;

namespace LiveInsight.Tests.Sources;

public sealed class FollowedFileTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Fact]
    public async Task New_files_and_appended_lines_are_loaded_once_and_a_half_written_line_waits()
    {
        sandbox.Configure("sources: { settle: 1h }");
        sandbox.Write("in/a.csv", Header + Csv(1));
        await using (var server = await sandbox.Serve("."))
        {
            await server.Reaches(1);
            Append("in/a.csv", Csv(1) + Csv(20)[..^5]);
            await server.Reaches(2);
            sandbox.Write("in/later/b.jsonl", Json(4) + "\n");
            await server.Reaches(6);
            Append("in/a.csv", Csv(20)[^5..]);
            await server.Reaches(26);
        }

        Append("in/a.csv", Csv(1));
        var opened = NoteOpenings();
        await using var again = await sandbox.Serve(".");
        await again.Reaches(27);
        await Idle(again);
        Assert.Equal(["a.csv"], opened);
        Assert.Equal(new Ledger(5, 5, 0, 0), await again.Ledger());
        Assert.Equal(2, (await again.Rows("/api/v1/deliveries")).Length);
    }

    [Fact]
    public async Task A_last_line_with_no_end_is_taken_once_the_file_is_quiet_and_taken_back_if_it_goes_on()
    {
        sandbox.Configure("sources: { settle: 100ms }");
        sandbox.Write("a.csv", Header + Csv(1) + Csv(2).TrimEnd());
        await using var server = await sandbox.Serve("a.csv");
        await server.Reaches(3);

        Append("a.csv", "\n" + Csv(40)[..^5]);
        await server.Reaches(7);
        Assert.Equal(new Ledger(3, 3, 0, 0), await server.Ledger());

        Append("a.csv", Csv(40)[^5..]);
        await server.Reaches(43);
        Assert.Equal(new Ledger(3, 3, 0, 0), await server.Ledger());
    }

    [Theory]
    [InlineData("till.csv", "till.csv.1")]
    [InlineData("till.csv", "till-2025-03-01.csv")]
    [InlineData(".", "till.csv.1")]
    public async Task Rotation_loses_no_line_even_while_the_server_is_down(string served, string rotated)
    {
        sandbox.Write("till.csv", Header + Csv(1));
        if (served != ".")
        {
            File.SetLastWriteTimeUtc(sandbox.Write("till.csv.9", Header + Csv(1000)), DateTime.UtcNow.AddDays(-9));
        }

        await using (var server = await sandbox.Serve(served))
        {
            await server.Reaches(1);
        }

        Append("till.csv", Csv(1) + Csv(2));
        File.Move(sandbox.PathOf("till.csv"), sandbox.PathOf(rotated));
        sandbox.Write("till.csv", Header + Csv(4));
        await using var again = await sandbox.Serve(served);
        await again.Reaches(8);

        // The writer still has the old file open.
        Append(rotated, Csv(8));
        await again.Reaches(16);
        Assert.Equal(new Ledger(5, 5, 0, 0), await again.Ledger());
    }

    [Theory]
    [InlineData("till.csv")]
    [InlineData(".")]
    public async Task Rotation_before_any_line_was_read_loses_none(string served)
    {
        sandbox.Write("till.csv", "");
        await (await sandbox.Serve(served)).DisposeAsync();
        foreach (var number in new[] { 1, 2 })
        {
            Append("till.csv", Header + Csv(number));
            File.Move(sandbox.PathOf("till.csv"), sandbox.PathOf($"till.csv.{number}"));
        }

        sandbox.Write("till.csv", Header + Csv(4));
        await using var again = await sandbox.Serve(served);
        await again.Reaches(7);
    }

    [Fact]
    public async Task A_replaced_file_adds_only_what_is_new_and_a_refused_one_is_tried_again_when_it_changes()
    {
        sandbox.Configure(
            "sources: { settle: 100ms, files: [{ path: in, set: { currency: EUR }, timezone: Asia/Tokyo }] }");
        sandbox.Write("in/a.csv", Header + Csv(1) + Csv(2));
        var bad = sandbox.Write("in/bad.csv", "product,amount\nTea,5\n");
        await using var server = await sandbox.Serve();
        Assert.Contains("--set time=", await server.Complaint(bad));
        Assert.Equal("degraded", (await server.Json("/readyz")).Text("status"));

        Replace("in/a.csv", Header + Csv(4) + Csv(2));
        await server.Reaches(7);
        Replace("in/bad.csv", Header + Csv(8));
        await server.Reaches(15);
        await Eventually.True(() => server.Part(bad) is null);

        Assert.Equal(new Ledger(5, 4, 1, 0), await server.Ledger());
        var hour = Assert.Single(await server.Rows("/api/v1/query/sales?window=1h"));
        Assert.Equal(("2025-03-01T10:00:00+09:00", "EUR"), (hour.Text("window_start"), hour.Text("currency")));
    }

    [Fact]
    public async Task Files_that_are_still_being_copied_give_their_whole_content_and_no_complaint()
    {
        sandbox.Configure("sources: { settle: 1h }");
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Header + string.Concat(Enumerable.Range(1, 100).Select(Csv))));
        }

        (string Name, byte[] Bytes)[] files =
            [("in/a.csv.gz", packed.ToArray()),
                ("in/b.json", Encoding.UTF8.GetBytes($"[{Json(200)},\n{Json(300)},\n{Json(450)}]"))];
        Array.ForEach(files, file => sandbox.Write(file.Name, file.Bytes[..(file.Bytes.Length / 2)]));
        var opened = NoteOpenings();
        await using var server = await sandbox.Serve("in");
        await Eventually.True(() => opened.Distinct().Count() == 2);
        await Idle(server);

        Array.ForEach(
            files, file => File.AppendAllBytes(sandbox.PathOf(file.Name), file.Bytes[(file.Bytes.Length / 2)..]));
        await server.Reaches(6000);
        Assert.Equal(0, (await server.Ledger()).Rejected);
        Assert.DoesNotContain("warning", server.Log);
    }

    [Fact]
    public async Task Reference_files_are_there_from_the_start_and_reloaded_when_they_change()
    {
        sandbox.Write("products.csv", "product,category\nTea,Drinks\n");
        await using var server = await sandbox.Serve("--reference", "products.csv");
        await server.Post("/api/v1/sales", Header + Csv(1), "text/csv");
        async Task<string> Categories() =>
            string.Join(
                ',', (await server.Rows("/api/v1/query/sales?by=category")).Select(row => row.Text("category")));
        Assert.Equal("Drinks", await Categories());

        Replace("products.csv", "product,category\nTea,Hot drinks\n");
        await Eventually.True(
            () => server.Get<IReferenceData>().Current.Tables.Any(table => table.Rows[0].Contains("Hot drinks")));
        await server.Post("/api/v1/sales", Header + Csv(2), "text/csv");

        // The correction moves the earlier sale too.
        await Eventually.Equal("Hot drinks", Categories);
    }

    [Fact]
    public async Task An_undone_file_stays_out_until_it_is_to_be_read_another_way()
    {
        sandbox.Write("a.csv", Header + Csv(1));
        await using (var server = await sandbox.Serve("a.csv"))
        {
            await server.Reaches(1);
            await sandbox.Json("undo", "1");
        }

        await using (var same = await sandbox.Serve("a.csv"))
        {
            await Idle(same);
            Assert.Equal(0, await same.Revenue());
        }

        await using var mended = await sandbox.Serve("a.csv", "--set", "currency=EUR");
        await mended.Reaches(1);
    }

    [Fact]
    public async Task Two_servers_on_one_database_follow_one_file_without_doubling()
    {
        using var shared = Sandbox.On(StoreKind.Postgres);
        var path = shared.Write("a.csv", Header + Csv(1));
        await using var one = await shared.Serve("a.csv");
        await using var other = await shared.Serve("a.csv");
        for (var lines = 1; lines < 4; lines++)
        {
            await one.Reaches(lines);
            File.AppendAllText(path, Csv(1));
        }

        await other.Reaches(4);
        await Task.WhenAll(one.StopAsync(), other.StopAsync());
        Assert.Equal(4, (await shared.Rows("query", "sales"))[0].Number("revenue"));
    }

    [Theory]
    [InlineData("exprots", "exprots does not exist. Did you mean 'exports'?")]
    [InlineData("exports --reference none.csv", "none.csv does not exist")]
    [InlineData("exports --layout invoces", "Did you mean 'invoices'?")]
    public async Task A_mistake_is_refused_at_the_start(string args, string complaint)
    {
        sandbox.Write("exports/a.csv", Header + Csv(1));
        var outcome = await sandbox.Run(["serve", "--port", "0", .. args.Split(' ')]);

        Assert.Contains(complaint, outcome.Error);
        Assert.NotEqual(0, outcome.Exit);
    }

    public void Dispose() => sandbox.Dispose();

    private static Task Idle(TestServer server) =>
        Eventually.True(
            () => server.Part("followed files")?.Detail.Contains("followed", StringComparison.Ordinal) == true);

    private void Append(string name, string text) => File.AppendAllText(sandbox.PathOf(name), text);

    private void Replace(string name, string text) =>
        File.Move(sandbox.Write("draft.tmp", text), sandbox.PathOf(name), overwrite: true);

    private ConcurrentQueue<string> NoteOpenings()
    {
        var opened = new ConcurrentQueue<string>();
        sandbox.Adjust = services =>
        {
            var real = services.Last(service => service.ServiceType == typeof(IFileReader));
            services.AddSingleton<IFileReader>(provider => new NotingReader(
                (IFileReader)(real.ImplementationFactory?.Invoke(provider)
                    ?? ActivatorUtilities.CreateInstance(provider, real.ImplementationType!)), opened));
        };
        return opened;
    }

    private sealed class NotingReader(IFileReader real, ConcurrentQueue<string> opened) : IFileReader
    {
        public IReadOnlyList<string> FilesAt(string path) => real.FilesAt(path);

        public IOpenFile Open(string path, ReadOptions options, bool growing = false)
        {
            opened.Enqueue(Path.GetFileName(path));
            return real.Open(path, options, growing);
        }

        public bool HoldsReference(string path, ReadOptions options) => real.HoldsReference(path, options);

        public IOpenFile Open(Stream content, string name, ReadOptions options) => real.Open(content, name, options);

        public Parcel ReadBody(ReadOnlyMemory<byte> body, ReadOptions options, long origin) =>
            real.ReadBody(body, options, origin);
    }
}

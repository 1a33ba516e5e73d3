using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Engine;

public sealed class FaultTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 1, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task PostgreSQL_away_and_back_loses_and_doubles_nothing()
    {
        using var postgres = new PostgresServer();
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve("--database", postgres.NewDatabase());

        await SendThroughOutage(server, lines: 20, begin: postgres.Stop, end: postgres.Start);

        // Every worker that lost its duty has it again, and none is left degraded.
        await Eventually.Equal("", async () => string.Join(' ', (await server.Rows("/api/v1/status"))
            .Where(part => part.Text("condition") != "working")));
    }

    [Fact]
    public async Task A_full_disk_refuses_new_sales_and_recovers_when_there_is_room()
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "Mounting a small disk needs root on Linux.");
        using var sandbox = new Sandbox();
        Directory.CreateDirectory(sandbox.DataFolder);
        Assert.SkipUnless(
            Machine.Run("sh",
                ["-c", "mount -t tmpfs -o size=96m tmpfs \"$0\" && echo mounted || true", sandbox.DataFolder]).Length
                > 0,
            "This machine allows no mounts.");
        try
        {
            await using var server = await sandbox.Serve();
            var filler = Path.Combine(sandbox.DataFolder, "filler");
            await SendThroughOutage(
                server,
                lines: 500,
                begin: () => Machine.Run("sh", ["-c", "head -c 100000000 /dev/zero > \"$0\" || true", filler]),
                end: () => File.Delete(filler));
        }
        finally
        {
            Machine.Run("umount", ["--lazy", sandbox.DataFolder]);
        }
    }

    [Fact]
    public async Task A_faulted_block_tells_its_sources_and_stops_the_server()
    {
        using var sandbox =
            new Sandbox { Adjust = services => services.AddSingleton<IHistoryObserver, FaultyObserver>() };
        await using (var server = await sandbox.Serve())
        {
            await Assert.ThrowsAsync<NotSupportedException>(() => server.Submit(Line.Submission(new Line(Noon, 1))));
            Assert.Equal(1, await server.Exit.WaitAsync(TimeSpan.FromMinutes(1)));
            Assert.Contains("planted fault", server.Log);
        }

        Assert.Equal(0, Assert.Single(await sandbox.Rows("query", "sales")).Number("lines"));
    }

    [Fact]
    public async Task A_full_pipeline_holds_sources_back_and_stopping_drains_it()
    {
        using var gate = new ManualResetEventSlim();
        using var sandbox =
            new Sandbox { Adjust = services => services.AddSingleton<IHistoryObserver>(new WaitingObserver(gate)) };
        sandbox.Configure("pipeline: { batch_records: 100, queue_records: 200 }");
        await using var server = await sandbox.Serve();
        var commits = new List<Task<Receipt>>();
        while (server.Get<IPipeline>()
            .TrySubmit(
                Line.Submission(Enumerable.Repeat(new Line(Noon.AddMinutes(commits.Count), 1), 100)), out var commit))
        {
            commits.Add(commit);
            Assert.InRange(commits.Count, 1, 4);
        }

        var stopping = server.StopAsync();
        Assert.DoesNotContain(commits, commit => commit.IsCompleted);
        gate.Set();
        Assert.Equal(0, await stopping);
        Assert.Equal(100 * commits.Count, Assert.Single(await sandbox.Rows("query", "sales")).Number("lines"));
    }

    [Fact]
    public async Task Reference_data_stored_while_a_batch_is_on_its_way_still_reaches_it()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var commits = Enumerable.Range(0, 200)
            .Select(async number =>
            {
                await Task.Delay(number);
                await server.Submit(Line.Submission(new Line(Noon.AddSeconds(number), 1) { Product = "Tea" }));
            })
            .ToList();
        await commits[20];

        server.Get<IReferenceData>()
            .Replace(new ReferenceTable(ReferenceKind.Products, "test", ["product", "category"], [["Tea", "Drinks"]]));

        await Task.WhenAll(commits);
        var row = Assert.Single(await server.Rows("/api/v1/query/revenue-by-category"));
        Assert.Equal(("Drinks", 200m), (row.Text("category"), row.Number("lines")));
    }

    [Fact]
    public async Task SIGTERM_ends_the_server_cleanly_beside_a_dashboard_that_never_reads()
    {
        using var sandbox = new Sandbox();
        using var server = await ServerProcess.Serve(sandbox);
        using var stuck = new TcpClient { ReceiveBufferSize = 1 };
        await stuck.ConnectAsync(IPAddress.Loopback, server.Http.BaseAddress!.Port);
        await stuck.GetStream().WriteAsync("GET /api/v1/stream HTTP/1.1\r\nHost: localhost\r\n\r\n"u8.ToArray());
        using var events = new StreamReader(await server.Http.GetStreamAsync("/api/v1/stream"));

        for (var sale = 0; sale < 40; sale++)
        {
            (await server.Http.PostAsync(
                "/api/v1/sales", new StringContent("""{"amount": 1}""", null, "application/json")))
                .EnsureSuccessStatusCode();
        }

        while (await events.ReadLineAsync() is var line && line?.Contains("\"sales\"") != true)
        {
            Assert.NotNull(line);
        }

        server.Signal("TERM");
        Assert.Equal(0, await server.WaitForExit());
        Assert.Equal(40, Assert.Single(await sandbox.Rows("query", "sales")).Number("revenue"));
    }

    /// <summary>
    /// Sends one delivery in parts, each again until it is acknowledged. Its lines are identical, so a part taken twice
    /// would show.
    /// </summary>
    private static async Task SendThroughOutage(TestServer server, int lines, Action begin, Action end)
    {
        var delivery = new Delivery("test", "till");
        var (acknowledged, refused, enough) = (0, 0, int.MaxValue);
        var sending = Task.Run(async () =>
        {
            for (var attempt = 0; acknowledged < Volatile.Read(ref enough) && attempt < 5000; attempt++)
            {
                try
                {
                    await server.Submit(Line.Submission(
                        delivery, Enumerable.Repeat(new Line(Noon.AddMinutes(acknowledged), 1), lines)));
                    acknowledged++;
                }
                catch (StoreUnavailableException)
                {
                    refused++;
                    await Task.Delay(100);
                }
            }
        });
        async Task<HttpStatusCode> Readiness() => (await server.Http.GetAsync("/readyz")).StatusCode;

        await Eventually.True(() => acknowledged >= 3 || sending.IsCompleted);
        begin();
        await Eventually.Equal(HttpStatusCode.ServiceUnavailable, Readiness);
        Assert.Equal(HttpStatusCode.OK, (await server.Http.GetAsync("/healthz")).StatusCode);
        await Eventually.True(() => refused > 0 || server.Get<IPipeline>().Figures.Waiting > 0);
        Volatile.Write(ref enough, acknowledged + 3);
        Assert.False(sending.IsCompleted);
        end();

        await sending.WaitAsync(TimeSpan.FromMinutes(2));
        await Eventually.Equal(HttpStatusCode.OK, Readiness);
        Assert.Equal(enough * lines, Assert.Single(await server.Rows("/api/v1/query/sales")).Number("revenue"));
        Assert.Equal(Ledger.Of(enough * lines, 0, 0), (await server.Json("/api/v1/ledger")).AsLedger());
    }

    private sealed class FaultyObserver : IHistoryObserver
    {
        public void Added(IStoreWriter store, ColumnBatch events) => throw new NotSupportedException("planted fault");
    }

    private sealed class WaitingObserver(ManualResetEventSlim gate) : IHistoryObserver
    {
        public void Added(IStoreWriter store, ColumnBatch events) => gate.Wait(TimeSpan.FromMinutes(1));
    }
}

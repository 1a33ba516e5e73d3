using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json;
using LiveInsight.Simulation.Sending;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Simulation;

public sealed class SendingTests : IDisposable
{
    private const string Totals = "/api/v1/query/sales?by=store,product&window=day";

    private static readonly DateTimeOffset Noon = new(2025, 6, 4, 12, 0, 0, TimeSpan.Zero);

    private readonly Sandbox sandbox = new();

    [Theory]
    [InlineData("http")]
    [InlineData("tcp")]
    [InlineData("kafka")]
    public async Task A_replay_gives_the_totals_of_the_file(string way)
    {
        WriteAwkwardFile();
        await sandbox.Json("ingest", "sales.csv", "--data", "direct", "--timezone", "Asia/Tokyo");
        var expected =
            await sandbox.Rows("query", "sales", "--by", "store,product", "--window", "day", "--data", "direct");
        using var kafka = way == "kafka" ? KafkaCluster.Mock() : null;
        kafka?.Join(sandbox);
        var port = Machine.FreePort().ToString(CultureInfo.InvariantCulture);
        await using var server =
            await sandbox.Serve(way switch { "tcp" => ["--tcp-port", port], "kafka" => ["--topic", "till"], _ => [] });
        string[] replay =
        [
            "replay", "sales.csv", "--timezone", "Asia/Tokyo",
            .. way == "kafka"
                ? ["--topic", "till"]
                : new[] { "--to", way == "tcp" ? $"tcp://127.0.0.1:{port}" : $"{server.Address}" },
        ];

        var report = await sandbox.Json(replay);

        Assert.Equal((9003, 2), (report.Number("sent"), report.Number("skipped")));
        await Eventually.Equal(9003, async () => (await server.Json("/api/v1/ledger")).AsLedger().Accepted);
        Assert.Equal(Cells(expected), Cells(await server.Rows(Totals)));
        if (way == "http")
        {
            Assert.Equal(9003, (await sandbox.Json(replay)).Number("duplicates"));
        }
    }

    [Fact]
    public async Task An_endless_stream_ends_when_its_reader_goes()
    {
        var start =
            new ProcessStartInfo(
                Machine.Program, ["simulate"])
            { WorkingDirectory = sandbox.Folder, RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        try
        {
            Assert.StartsWith("{", await process.StandardOutput.ReadLineAsync());
            process.StandardOutput.Close();

            await Eventually.True(() => process.HasExited);
            Assert.Equal(0, process.ExitCode);
        }
        finally
        {
            process.Kill();
        }
    }

    [Theory]
    [InlineData("sales.csv")]
    [InlineData("sales.jsonl")]
    public async Task A_simulated_file_is_the_same_each_time_and_loads_whole(string file)
    {
        string[] simulate = ["simulate", "--from", "2025-03-03", "--days", "1", "--count", "500"];
        await sandbox.Json([.. simulate, "--to", file]);
        await sandbox.Json([.. simulate, "--to", $"again-{file}"]);

        Assert.Equal(File.ReadAllText(sandbox.PathOf(file)), File.ReadAllText(sandbox.PathOf($"again-{file}")));
        Assert.Equal(Ledger.Of(500, 0, 0), (await sandbox.Json("ingest", file)).AsLedger());
        var lines = Lines((await sandbox.Run(simulate)).Out);
        Assert.Equal(
            lines.Sum(line => (line.Text("type") == "return" ? -1 : 1) * Math.Abs(line.Number("amount"))),
            (await sandbox.Rows("query", "sales"))[0].Number("revenue"));
        Assert.Contains("exists already", (await sandbox.Run([.. simulate, "--to", file])).Error);
    }

    [Fact]
    public async Task Shifting_to_now_follows_the_pace()
    {
        sandbox.Write(
            "sales.csv", "time,amount\n2020-01-01T10:02:00,3\n2020-01-01T10:00:00,1\n2020-01-01T10:01:00,2\n");
        async Task<List<double>> SecondsAfterNoon(params string[] pace)
        {
            var clock = new FakeTimeProvider(Noon);
            sandbox.Clock = new HurriedClock(clock);
            var lines = Lines((await sandbox.Run(["replay", "sales.csv", "--shift-to-now", .. pace])).Out);
            var seconds = lines.OrderBy(line => line.Number("amount"))
                .Select(line => (line.GetProperty("time").GetDateTimeOffset() - Noon).TotalSeconds).ToList();
            Assert.Equal(seconds.Max(), (clock.GetUtcNow() - Noon).TotalSeconds, tolerance: 0.1);
            return seconds;
        }

        Assert.Equal([-120, -60, 0], await SecondsAfterNoon());
        Assert.Equal([0, 2, 4], await SecondsAfterNoon("--speed", "30"));
        Assert.Equal([0.5, 1, 0], await SecondsAfterNoon("--rate", "2"));
    }

    [Fact]
    public async Task A_full_server_gets_the_same_request_again_and_a_refusal_is_passed_on()
    {
        List<(string? Idempotency, string? Authorization)> requests = [];
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        await using var server = builder.Build();
        server.Run(http =>
        {
            requests.Add((http.Request.Headers["Idempotency-Key"], http.Request.Headers.Authorization));
            http.Response.StatusCode = requests[^1].Authorization is null ? 401 : requests.Count < 3 ? 429 : 200;
            http.Response.Headers.RetryAfter = "0";
            return http.Response.WriteAsync(
                """{"received":5,"accepted":5,"duplicates":0,"rejected":0,"detail":"Sign in."}""");
        });
        await server.StartAsync();
        string[] simulate = ["simulate", "--count", "5", "--kind", "sales", "--days", "1", "--to", server.Urls.First()];

        Assert.Equal(5, (await sandbox.Json([.. simulate, "--key", "secret"])).Number("accepted"));
        Assert.Equal(3, requests.Count);
        Assert.Equal("Bearer secret", Assert.Single(requests.Distinct()).Authorization);
        Assert.NotNull(requests[0].Idempotency);
        Assert.Contains("401 Sign in. Give --key", (await sandbox.Run(simulate)).Error);
    }

    [Fact]
    public async Task Generates_from_a_schema_and_refuses_options_that_clash()
    {
        var records = Lines((await sandbox.Run("simulate", "--schema", "purchases", "--count", "7")).Out);
        Assert.Equal(7, records.Count(record => record.TryGetProperty("Seller_Name", out _)));

        string[][] wrong =
        [
            ["--rate", "0"], ["--rate", "1", "--speed", "2"], ["--live"], ["--kind", "sale"],
            ["--to", "ftp://localhost"],
            ["--kind", "sightings"],
        ];
        foreach (var options in wrong)
        {
            Assert.Equal(2, (await sandbox.Run(["simulate", .. options])).Exit);
        }

        Assert.False(Directory.Exists(sandbox.DataFolder));
    }

    [Theory]
    [InlineData("ce-f2-94-bd-00-b7", "CE:F2:94:BD:00:B7", 1)]
    [InlineData("0000.0000.0000", "00:00:00:00:00:00", 0)]
    public void A_mac_address_travels_as_itself(string id, string sent, long isRandom)
    {
        var sightings = new ColumnBatch(Sighting.Schema);
        new TravellingDevices().SetDevice(sightings, sightings.AddRows(), id);
        Assert.Equal(
            (sent, isRandom), (PlainFields.Value(sightings, Sighting.Device, 0), sightings[Sighting.IsRandomMac, 0]));
    }

    public void Dispose() => sandbox.Dispose();

    private static List<JsonElement> Lines(string text) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    private static List<string> Cells(JsonElement[] rows) =>
        [.. rows.Select(row => string.Join(' ', row.EnumerateObject().Select(cell => cell.Value)))];

    /// <summary>
    /// Identical lines that lie thousands apart, lines with no id, a return, and two lines that cannot be counted.
    /// </summary>
    private void WriteAwkwardFile() => sandbox.Write("sales.csv", string.Join('\n',
    [
        "transaction,time,store,product,quantity,unit_price,discount,type",
        .. Enumerable.Range(0, 9000).Select(line => FormattableString.Invariant(
            $"{line % 1500},2025-03-0{1 + (line % 3)}T23:30:00,Café {line % 2},\"Tea, ")
                + FormattableString.Invariant($"\"\"green\"\"\",0.333,1.10,0.05,sale")),
        ",2025-03-01T08:00:00,Kiosk,Bun,1,2.50,,sale",
        ",2025-03-01T08:00:00,Kiosk,Bun,1,2.50,,sale",
        "R1,2025-03-02T09:00:00,Kiosk,Bun,1,2.50,,return",
        "X1,,Kiosk,Bun,1,2.50,,sale",
        "X2,2025-03-02T09:00:00,Kiosk,Bun,many,2.50,,sale",
    ]));

    /// <summary>A clock that jumps to the end of every wait.</summary>
    private sealed class HurriedClock(FakeTimeProvider clock) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => clock.GetUtcNow();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            clock.Advance(dueTime);
            return System.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}

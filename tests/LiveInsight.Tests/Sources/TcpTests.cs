using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using LiveInsight.Sources;
using Microsoft.Extensions.Hosting;
using static LiveInsight.Tests.Sources.SourceChecks;

namespace LiveInsight.Tests.Sources;

public sealed class TcpTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Fact]
    public async Task Lines_are_committed_as_they_come_and_closing_gives_the_ledger()
    {
        await using var server = await sandbox.Serve("--tcp-port", "0");
        var till = await Dial(PortOf(server), $"{Json(1)}\r\n{Json(2)[..20]}");
        await server.Reaches(1);
        await till.Send($"{Json(2)[20..]}\n\n{{broken\n{new string('x', 3 << 20)}\n{Json(4)}");
        Assert.Equal(new Ledger(5, 3, 0, 2), JsonElement.Parse(await till.Finish()).AsLedger());

        var csv = await Dial(PortOf(server), Header + Csv(8) + Csv(8) + Csv(64)[..^2]);
        Assert.Equal(new Ledger(3, 2, 0, 1), JsonElement.Parse(await csv.Finish()).AsLedger());
        var browser = await Dial(PortOf(server), $"POST / HTTP/1.1\r\nHost: localhost\r\n\r\n{Json(100)}\n");
        Assert.Contains("not HTTP", await browser.Finish());

        Assert.Equal(23, await server.Revenue());
        Assert.Contains(await server.Rows("/api/v1/rejects"), reject =>
            reject.Text("reason")!.Contains("longer than 1 MB") && reject.Text("position")!.EndsWith('5'));
        Assert.DoesNotContain("127.0.0.1", (await server.Json("/api/v1/deliveries")).ToString());
    }

    [Fact]
    public async Task The_token_and_the_connection_limit_turn_senders_away()
    {
        sandbox.Configure("tcp: { port: 0, token: open-sesame, allow: [127.0.0.0/8], max_connections: 1 }");
        await using var server = await sandbox.Serve();
        var first = await Dial(PortOf(server), $"open-sesame\r\n{Json(1)}\n");
        await server.Reaches(1);
        Assert.Contains("max_connections", await (await Dial(PortOf(server), $"open-sesame\n{Json(2)}\n")).Finish());
        await first.Finish();

        await Eventually.True(async () =>
            (await (await Dial(PortOf(server), $"guess\n{Json(4)}\n")).Finish()).Contains("must be the token"));
        Assert.Equal(new Ledger(1, 1, 0, 0), await server.Ledger());
        Assert.DoesNotContain("sesame", server.Log);
    }

    [Fact]
    public async Task An_address_outside_the_allow_list_is_turned_away()
    {
        sandbox.Configure("tcp: { port: 0, allow: [127.0.0.2] }");
        await using var server = await sandbox.Serve();

        Assert.Contains("tcp.allow", await (await Dial(PortOf(server), Json(1))).Finish());
        Assert.Equal(0, (await server.Ledger()).Received);
    }

    [Theory]
    [InlineData("0.0.0.0", null, "Set tcp.token or tcp.allow")]
    [InlineData("127.0.0.1", "everyone", "neither an address nor a network")]
    public void An_unsafe_listener_is_refused_before_it_opens(string bind, string? allow, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<UsageException>(
        () => new TcpGate(new TcpSettings { Allow = allow is null ? [] : [allow] },
            new GeneralSettings("", "") { Bind = bind })).Message);

    [Fact]
    public async Task A_feed_is_dialled_until_it_answers_and_again_when_it_drops()
    {
        var port = Machine.FreePort();
        sandbox.Configure($"sources: {{ feeds: {{ tills: {{ address: '127.0.0.1:{port}', send: hello }} }} }}");
        await using var server = await sandbox.Serve();
        Assert.Contains("Cannot reach", await server.Complaint("feed tills"));

        using var feed = new TcpListener(IPAddress.Loopback, port);
        feed.Start();
        foreach (var (text, revenue) in new[] { (Header + Csv(1) + Csv(20)[..^5], 1), (Header + Csv(20), 21) })
        {
            using var connection = await feed.AcceptTcpClientAsync().WaitAsync(TimeSpan.FromMinutes(1));
            Assert.Equal("hello", await new StreamReader(connection.GetStream()).ReadLineAsync());
            await connection.Send(text);
            await server.Reaches(revenue);
        }

        Assert.Equal(new Ledger(3, 2, 0, 1), await server.Ledger());
    }

    [Fact]
    public async Task Lines_that_come_while_the_store_is_away_are_committed_when_it_is_back()
    {
        using var postgres = new PostgresServer();
        await using var server = await sandbox.Serve("--tcp-port", "0", "--database", postgres.NewDatabase());
        var till = await Dial(PortOf(server), Json(1) + "\n");
        await server.Reaches(1);

        postgres.Stop();
        await till.Send(Json(2) + "\n");
        await Eventually.True(() => server.Part("store")?.Condition == Condition.Down);
        postgres.Start();

        Assert.Equal(new Ledger(2, 2, 0, 0), JsonElement.Parse(await till.Finish()).AsLedger());
        await Eventually.True(async () => (await server.Http.GetAsync("/api/v1/query/sales")).IsSuccessStatusCode);
        Assert.Equal(3, await server.Revenue());
    }

    [Fact]
    public void Any_cutting_of_any_bytes_gives_the_same_lines()
    {
        const int Longest = 6;
        for (var seed = 0; seed < 2000; seed++)
        {
            var random = new Random(seed);
            var text = new string(random.GetItems<char>("aaaab\r\n", random.Next(60)));
            var splitter = new LineSplitter(Longest);
            var lines = new List<string>();
            for (var rest = Encoding.ASCII.GetBytes(text).AsSpan(); !rest.IsEmpty;)
            {
                var count = random.Next(1, Math.Min(12, rest.Length) + 1);
                rest[..count].CopyTo(splitter.Room().Span);
                splitter.Advance(count);
                for (rest = rest[count..]; splitter.TryTake(out var line, out var isTooLong);)
                {
                    lines.Add(isTooLong ? "long" : Encoding.ASCII.GetString(line));
                }
            }

            lines.Add(Encoding.ASCII.GetString(splitter.TakeRest(out var isLong)) + (isLong ? "long" : ""));
            Assert.Equal(Regex.Split(text, "\r\n|\r|\n").Select(line => line.Length > Longest ? "long" : line), lines);
            Assert.Equal(lines.Count, splitter.Number);
        }
    }

    public void Dispose() => sandbox.Dispose();

    private static int PortOf(TestServer server) =>
        server.Get<IEnumerable<IHostedService>>().OfType<LineListener>().Single().Port;
}

using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Sockets;
using System.Text.Json;

namespace LiveInsight.Tests.Sources;

/// <summary>
/// <c>kill -9</c> while a till keeps sending. LIVEINSIGHT_TEST_KILLS sets the kills for each source and store;
/// only a kill that struck while work was unfinished counts.
/// </summary>
public sealed class SourceKillTests(ITestOutputHelper output)
{
    private const string ByStore = "/api/v1/query/sales?by=store";

    private static readonly int Kills = int.Parse(
        Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_KILLS") ?? "1", CultureInfo.InvariantCulture);

    private readonly List<Chunk> made = [];
    private readonly ConcurrentQueue<Chunk> unsent = new();
    private int handedOver;

    public static MatrixTheoryData<string, StoreKind> Cases =>
        new(["http", "files", "tcp", "feed", "postgres", "mariadb"], [StoreKind.Embedded, StoreKind.Postgres]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Nothing_is_lost_or_doubled(string source, StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        using Sender sender = source switch
        {
            "http" => new HttpSender(),
            "files" => new FileSender(sandbox),
            "tcp" => new TcpSender(),
            "feed" => new FeedSender(),
            _ => new SqlSender(source == "postgres" ? SqlKind.Postgres : SqlKind.MariaDb),
        };
        sandbox.Configure(sender.Settings);
        var random = new Random((int)KeyHash.Of($"{source} {store}"));
        int kills = 0, struck = 0;
        for (long stored = 0; struck < Kills; kills++)
        {
            Assert.True(kills < 30 + (6 * Kills), $"Only {struck} of {kills} kills struck while work was unfinished.");
            (stored, var wasUnfinished) =
                await KillOnceAsync(sandbox, sender, stored + random.Next(1, 200), random.Next(60));
            struck += wasUnfinished ? 1 : 0;
        }

        await using (var survivor = await sandbox.Serve())
        {
            unsent.Enqueue(NextChunk(sender));
            while (unsent.TryDequeue(out var chunk))
            {
                Assert.True(await sender.SendAsync(chunk, survivor.Http), survivor.Log);
            }

            await Eventually.Equal(Recomputed(), async () => Describe(await survivor.Rows(ByStore)));
            Assert.Equal(0, (await survivor.Ledger()).Rejected);
        }

        Assert.Equal(Recomputed(), Describe(await sandbox.Rows("query", "sales", "--by", "store")));
        var report =
            $"{source} on {store}: {kills} kills, "
            + $"{struck} with work unfinished; {made.Sum(chunk => chunk.Lines.Count)} lines, "
            + "0 lost, 0 doubled";
        output.WriteLine(report);
        if (Kills > 1)
        {
            Console.WriteLine(report);
        }
    }

    private static string Describe(IEnumerable<JsonElement> rows) =>
        Describe(rows.Select(row =>
            (row.Text("store")!, row.Number("revenue"), (int)row.Number("lines"), (int)row.Number("transactions"))));

    private static string Describe(IEnumerable<(string Store, decimal Revenue, int Lines, int Transactions)> rows) =>
        string.Join(
            "; ",
            rows.Select(row =>
                FormattableString.Invariant($"{row.Store} {row.Revenue:0.00} {row.Lines} {row.Transactions}")).Order());

    private string Recomputed() =>
        Describe(made.SelectMany(chunk => chunk.Lines).GroupBy(line => line.Store!).Select(store => (
        store.Key,
        store.Sum(line => line.Amount),
        store.Count(),
        store.Count(line => line.Transaction is null)
            + store.Select(line => line.Transaction).OfType<string>().Distinct().Count())));

    private async Task<(long Stored, bool WasUnfinished)> KillOnceAsync(
        Sandbox sandbox, Sender sender, long afterLines, int afterMilliseconds)
    {
        using var server = await ServerProcess.Serve(sandbox);
        using var killed = new CancellationTokenSource();
        var tills = Task.WhenAll(
            Enumerable.Range(0, sender.AtOnce)
                .Select(_ => Task.Run(() => SendAsync(sender, server.Http, killed.Token))));
        int owed;
        try
        {
            await Eventually.True(
                async () => tills.IsFaulted || (await server.Json("/api/v1/ledger")).AsLedger().Accepted >= afterLines);
            await Task.Delay(afterMilliseconds);

            // A commit can be shorter than a till's pause, so the kill follows the next thing that is sent.
            var sent = Volatile.Read(ref handedOver);
            SpinWait.SpinUntil(
                () => sender.GetsAcknowledgements || Volatile.Read(ref handedOver) > sent, TimeSpan.FromSeconds(1));
            lock (made)
            {
                // A request is work from when it is begun; a row or line from when it is written.
                owed = sender.GetsAcknowledgements ? made.Sum(chunk => chunk.Lines.Count) : handedOver;
            }

            server.Kill();
        }
        finally
        {
            await killed.CancelAsync();
            await tills;
        }

        var stored = (long)(await sandbox.Rows("query", "sales"))[0].Number("lines");
        Assert.True(
            !sender.GetsAcknowledgements || stored >= handedOver,
            $"{handedOver} lines were acknowledged, and {stored} are stored.");
        return (stored, stored < owed);
    }

    private async Task SendAsync(Sender sender, HttpClient server, CancellationToken killed)
    {
        while (!killed.IsCancellationRequested)
        {
            var chunk = unsent.TryDequeue(out var earlier) ? earlier : NextChunk(sender);
            try
            {
                if (await sender.SendAsync(chunk, server))
                {
                    Interlocked.Add(ref handedOver, chunk.Lines.Count);
                    continue;
                }
            }
            catch (Exception error)
                when (error is HttpRequestException or IOException or SocketException or InvalidOperationException)
            {
                // The server has been killed.
            }

            unsent.Enqueue(chunk);
            await Task.Delay(10, CancellationToken.None);
        }
    }

    /// <summary>Receipts of one to three lines, some of them identical.</summary>
    private Chunk NextChunk(Sender sender)
    {
        lock (made)
        {
            var (random, number) = (new Random(made.Count), made.Count);
            var lines =
                from receipt in Enumerable.Range(10 * number, 10)
                let store = $"Store {random.Next(3)}"
                let id = sender.MayOmitIds && random.Next(5) == 0 ? null : $"T{receipt}"
                from line in Enumerable.Range(0, random.Next(1, 4))
                let product = random.Next(2)
                select new Line(
                    new DateTimeOffset(2025, 3, 1, 0, 0, 0, TimeSpan.Zero).AddMinutes(receipt),
                    10.25m + product + (receipt % 50))
                {
                    Transaction = id,
                    Store = store,
                    Product = $"Item {product}",
                };
            made.Add(new Chunk(number, [.. lines]));
            return made[^1];
        }
    }
}

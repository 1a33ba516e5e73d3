using System.Globalization;
using LiveInsight.Tests.Sources;

namespace LiveInsight.Tests.Versions;

/// <summary>
/// <c>kill -9</c> while a till overwrites its export with edited and voided orders, and another posts new versions of
/// its own. LIVEINSIGHT_TEST_KILLS sets the kills for each store; only a kill that struck while work was unfinished
/// counts.
/// </summary>
public sealed class VersionKillTests(ITestOutputHelper output)
{
    private static readonly int Kills =
        int.Parse(Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_KILLS") ?? "1", CultureInfo.InvariantCulture);

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Replacements_and_voids_are_neither_lost_nor_doubled(StoreKind store)
    {
        var random = new Random((int)store);
        var (shop, poster) = (new Shop(random), new Poster(random));
        using var sandbox = Sandbox.On(store);
        void Export()
        {
            shop.Trade(10);
            shop.Change(8);
            var draft = sandbox.Write("draft", Shop.Header + string.Concat(shop.Export(0).Select(row => row.Csv)));
            File.Move(draft, sandbox.PathOf("in/orders.csv"), overwrite: true);
        }

        Directory.CreateDirectory(sandbox.PathOf("in"));
        sandbox.Configure("sources: { files: [{ path: in }] }");
        Export();
        int kills = 0, struck = 0;
        for (; struck < Kills; kills++)
        {
            Assert.True(kills < 30 + (6 * Kills), $"Only {struck} of {kills} kills struck while work was unfinished.");
            using var server = await ServerProcess.Serve(sandbox);
            var (before, posting) = (poster.Acknowledged, Task.Run(() => poster.PostUntilRefusedAsync(server.Http)));
            await Eventually.True(() => poster.Acknowledged > before + 5);
            Export();
            await Task.Delay(random.Next(400));
            var wasUnfinished = poster.IsWaiting;
            server.Kill();
            await posting;
            struck += wasUnfinished ? 1 : 0;
        }

        await using var survivor = await sandbox.Serve();
        await poster.PostAsync(survivor.Http);
        List<Line> books = [.. shop.Export(0).Where(row => !row.IsVoid).Select(row => row.Line), .. poster.Books];
        await survivor.Reaches(books.Sum(line => line.Amount));
        Shop.Check(survivor, books);
        output.WriteLine($"{store}: {kills} kills, {struck} with work unfinished; 0 lost, 0 doubled");
    }

    /// <summary>Posts new versions and voids of a few orders, each until it is acknowledged.</summary>
    private sealed class Poster(Random seed)
    {
        private readonly Random random = new(seed.Next());
        private readonly Dictionary<int, Line?> orders = [];
        private string? unsent;
        private volatile int acknowledged;
        private volatile bool isWaiting;

        public int Acknowledged => acknowledged;

        public bool IsWaiting => isWaiting;

        public IEnumerable<Line> Books => orders.Values.OfType<Line>();

        public async Task PostUntilRefusedAsync(HttpClient server)
        {
            try
            {
                while (true)
                {
                    await PostAsync(server);
                }
            }
            catch (Exception error)
                when (error is HttpRequestException or IOException or System.Net.Sockets.SocketException)
            {
                // The server has been killed.
            }
        }

        public async Task PostAsync(HttpClient server)
        {
            unsent ??= NextVersion();
            isWaiting = true;
            using var reply = await server.PostAsync("/api/v1/sales", new StringContent(unsent));
            reply.EnsureSuccessStatusCode();
            (unsent, isWaiting) = (null, false);
            acknowledged++;
        }

        private string NextVersion()
        {
            var (order, isVoid) = (acknowledged / 20 + random.Next(6), random.Next(4) == 0);
            var line =
                new Line(new DateTimeOffset(2025, 4, 1, 8, 0, 0, TimeSpan.Zero).AddMinutes(order), random.Next(1, 9))
                {
                    Transaction = $"W{order}",
                    Store = "Web",
                    Product = "Tea",
                };
            orders[order] = isVoid ? null : line;
            return FormattableString.Invariant($$"""
                {"transaction": "{{line.Transaction}}", "store": "Web", "time": "{{line.Time:O}}", "status": "{{(isVoid ? "void" : "paid")}}",
                 "updated_at": "{{line.Time.AddDays(1).AddSeconds(acknowledged):O}}",
                 "lines": [{"product": "Tea", "quantity": 1, "amount": {{line.Amount}}}]}
                """);
        }
    }
}

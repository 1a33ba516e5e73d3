using System.Globalization;
using LiveInsight.Kafka;

namespace LiveInsight.Tests.Kafka;

/// <summary>
/// Real processes are killed, frozen and cut off while they work through a backlog. Nothing is lost, and nothing is
/// doubled.
/// </summary>
public sealed class KafkaFaultTests(ITestOutputHelper output)
{
    private static readonly string[] Serve = ["--topic", Backlog.Topic];

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Kills_at_random_points_lose_and_double_nothing(StoreKind store)
    {
        var wanted = int.Parse(
            Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_KILLS") ?? "2", CultureInfo.InvariantCulture);
        using var kafka = KafkaCluster.Mock();
        using var sandbox = Prepare(kafka, store);
        var (backlog, random) = (new Backlog(kafka, seed: 1), new Random(2));
        long received = 0;
        for (var (kills, attempts) = (0, 0); kills < wanted; attempts++)
        {
            Assert.True(attempts < wanted + 5, "The server keeps finishing before it is killed.");
            kafka.Faults.Slow(TimeSpan.Zero);
            backlog.TopUp(received, waiting: 3000);
            kafka.Faults.Slow(TimeSpan.FromMilliseconds(10));
            using var server = await ServerProcess.Serve(sandbox, Serve);
            await Eventually.True(async () => await Received(server) > received);
            await Task.Delay(random.Next(300));
            var seen = await Received(server);
            server.Kill();

            received = await Stored(sandbox);
            Assert.True(received >= seen, $"{seen} records were committed before the kill, and {received} are left.");
            kills += received < backlog.Sent ? 1 : 0;
        }

        kafka.Faults.Slow(TimeSpan.Zero);
        using var last = await ServerProcess.Serve(sandbox, Serve);
        await backlog.Verify(last);
        output.WriteLine(
            $"Kafka, {store}: {wanted} kills with work unfinished; {backlog.Sent} records, 0 lost, 0 doubled");
    }

    [Fact]
    public async Task Workers_are_added_frozen_cut_off_and_killed_and_the_survivor_has_exact_totals()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = Prepare(kafka, StoreKind.Postgres);
        var backlog = new Backlog(kafka, seed: 3);
        backlog.TopUp(0, waiting: 5000);
        using var broker = new BrokerProxy(kafka) { FetchDelay = TimeSpan.FromMilliseconds(200) };
        sandbox.Variables["LIVEINSIGHT_KAFKA__BROKERS"] = broker.Brokers;

        async Task AssertUnfinished() => Assert.InRange(await Stored(sandbox), 1, backlog.Sent - 1);

        using var first = await ServerProcess.Serve(sandbox, Serve);
        await Reads(first, 4);

        using var second = await ServerProcess.Serve(sandbox, Serve);
        await Task.WhenAll(Reads(first, 2), Reads(second, 2));
        await AssertUnfinished();

        // It wakes up holding messages of partitions that the other has read past.
        first.Signal("STOP");
        await Reads(second, 4);
        await AssertUnfinished();
        first.Signal("CONT");
        await Task.WhenAll(Reads(first, 2), Reads(second, 2));

        broker.Down();
        await Eventually.True(async () => (await first.Http.GetStringAsync("/api/v1/status"))
            .Contains("cannot be reached", StringComparison.Ordinal));
        await AssertUnfinished();
        broker.Up();
        await Task.WhenAll(Reads(first, 2), Reads(second, 2));

        second.Kill();
        await AssertUnfinished();
        broker.FetchDelay = TimeSpan.Zero;
        await backlog.Verify(first);
    }

    [Fact]
    public async Task A_database_outage_only_delays_the_topic()
    {
        using var kafka = KafkaCluster.Mock();
        using var postgres = new PostgresServer();
        using var sandbox = Prepare(kafka, StoreKind.Embedded);
        sandbox.Variables["LIVEINSIGHT_DATABASE"] = postgres.NewDatabase();
        var backlog = new Backlog(kafka, seed: 4);
        backlog.TopUp(0, waiting: 500);
        using var server = await ServerProcess.Serve(sandbox, Serve);
        await Eventually.True(async () => await Received(server) > 0);

        postgres.Stop();
        backlog.TopUp(backlog.Sent, waiting: 500);
        await Eventually.True(async () => (await Gauge(server, "lag")).Sum() >= 200);
        Assert.False((await server.Http.GetAsync("/readyz")).IsSuccessStatusCode);
        postgres.Start();
        await Eventually.True(async () => (await server.Http.GetAsync("/readyz")).IsSuccessStatusCode);
        await backlog.Verify(server);
    }

    [Fact]
    public async Task Visits_and_stock_stay_right_when_their_records_reach_different_workers()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = Prepare(kafka, StoreKind.Postgres);
        using var broker = new BrokerProxy(kafka);
        kafka.NewTopic(Backlog.Topic, 2);
        await using var first = await sandbox.Serve(Serve);
        await using var second = await sandbox.Serve(Serve);
        await Eventually.True(
            () => first.Get<KafkaSource>().Figures.Count == 1 && second.Get<KafkaSource>().Figures.Count == 1);

        // Each of 20 phones stays for a quarter of an hour. 50 are counted, 30 delivered, and then 15 sold.
        static string At(int minute) => $"\"time\": \"2025-03-01T10:{minute:00}:00Z\"";
        string[] records =
        [
            .. Enumerable.Range(0, 20 * 16)
                .Select(index =>
                    $$"""{ {{At(index % 16)}}, "device": "00:11:22:33:44:{{index / 16:00}}", "venue": "Mall", "rssi": -50}"""),
            $$"""{ {{At(0)}}, "store": "North", "sku": "A", "on_hand": 50}""",
            .. Enumerable.Range(1, 3)
                .Select(minute => $$"""{ {{At(minute)}}, "store": "North", "sku": "A", "received": 10}"""),
            .. Enumerable.Range(5, 15)
                .Select(minute =>
                    $$"""{ {{At(minute)}}, "transaction": "T", "store": "North", "sku": "A", "quantity": 1, "amount": 2}"""),
        ];
        new Random(5).Shuffle(records);
        Parallel.For(0, 2, partition => kafka.Produce(
            Backlog.Topic, partition,
            records.Where((_, index) => index % 2 == partition).Select(record => ReadingTests.Text(record))));

        await second.Reaches(Ledger.Of(records.Length, 0, 0));
        Assert.All(
            new[] { first, second }, worker => Assert.NotEqual(0, worker.Get<IPipeline>().Figures.Ledger.Accepted));
        await Eventually.Equal((20m, 960m), async () => (await second.Rows("/api/v1/query/traffic")) is [var row]
            ? (row.Number("visits"), row.Number("avg_dwell_seconds")) : default);
        await Eventually.Equal(
            65m, async () => (await first.Rows("/api/v1/query/stock?by=sku")).Sum(row => row.Number("on_hand")));
        Assert.Equal(1, (await first.Rows("/api/v1/query/sales")).Single().Number("transactions"));
    }

    private static Sandbox Prepare(KafkaCluster kafka, StoreKind store)
    {
        var sandbox = Sandbox.On(store);
        kafka.Join(sandbox);
        sandbox.Configure("""
            store:
              takeover: 5s
            kafka:
              properties:
                session.timeout.ms: 3000
                heartbeat_interval_ms: 300
                reconnect.backoff.max.ms: 200
            """);
        return sandbox;
    }

    private static async Task<long> Received(ServerProcess server) =>
        (await server.Json("/api/v1/ledger")).AsLedger().Received;

    private static async Task<long> Stored(Sandbox sandbox) =>
        (long)(await sandbox.Rows("deliveries")).Sum(delivery => delivery.Number("received"));

    private static async Task<List<long>> Gauge(ServerProcess server, string name) =>
    [
        .. (await server.Http.GetStringAsync("/metrics")).Split('\n')
            .Where(line => line.StartsWith($"liveinsight_kafka_{name}", StringComparison.Ordinal))
            .Select(line => long.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture)),
    ];

    /// <summary>Waits until a worker holds so many partitions, and commits more of each.</summary>
    private static async Task Reads(ServerProcess worker, int partitions)
    {
        List<long> before = [];
        await Eventually.True(
            async () =>
            {
                var now = await Gauge(worker, "offset");
                before = before.Count == now.Count ? before : now;
                return now.Count == partitions && now.Zip(before).All(offsets => offsets.First > offsets.Second);
            },
            $"a worker reading {partitions} partitions");
    }
}

using System.Diagnostics.Metrics;
using System.Text;
using Confluent.Kafka;
using LiveInsight.Kafka;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Tests.Kafka;

public sealed class ReadingTests
{
    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Invoices_from_kcat_count_once_each_with_poison_among_them(StoreKind store)
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = Sandbox.On(store);
        var (topic, dead) = (kafka.NewTopic("invoices"), kafka.NewTopic("dead"));
        var future = Invoice(4, "ORDER", 9, "2999-01-01 00:00:00");
        OtherClients.SendLines(kafka, topic, string.Join(
            '\n', Invoice(1, "ORDER", 2.5m), """{"invoice_no": 2, "items": [""", Invoice(1, "ORDER", 2.5m), future,
                Invoice(3, "RETURN", 1)));
        kafka.Produce(topic, [null, [0xFF, 0xFE, 0x00, 0x07], []]);
        sandbox.Configure($"kafka:\n  group: {kafka.Group}\n  dead_letter: {dead}\n  {QuickRejoin(kafka)}");
        string[] args = ["--kafka", kafka.Brokers, "--topic", topic, "--set", "store=Web"];

        await using (var server = await sandbox.Serve(args))
        {
            await server.Reaches(Ledger.Of(accepted: 4, duplicates: 2, rejected: 6));
            Assert.Equal("Web 9", await server.RevenueBy("store"));
            Assert.Equal([1, 3, 3, 5, 6, 7], server.Rejects()
                .Select(reject => int.Parse(reject.Position[$"{topic}/0 offset ".Length..], null)).Order());
            Assert.Contains("tombstone",
                server.Rejects().Single(reject => reject.Position.EndsWith(" 5", StringComparison.Ordinal)).Reason);
            Assert.DoesNotContain("reading is slower", server.Log);
            await Eventually.Equal(8, () => Task.FromResult(kafka.Committed(topic)));
            await Eventually.Equal($"lag {topic} 0 = 0, offset {topic} 0 = 8", () => Task.FromResult(Gauges(server)));
            await Eventually.True(
                () => kafka.Read(dead).DistinctBy(letter => letter.Header("liveinsight-offset")).Count() == 5);
        }

        var letters = kafka.Read(dead).DistinctBy(letter => letter.Header("liveinsight-offset"))
            .ToDictionary(letter => letter.Header("liveinsight-offset"));
        Assert.Equal(["1", "3", "5", "6", "7"], letters.Keys.Order());
        Assert.Equal([0xFF, 0xFE, 0x00, 0x07], letters["6"].Value);
        Assert.Equal((future, topic), (letters["3"].Text, letters["3"].Header("liveinsight-topic")));
        Assert.Contains("more than a day ahead", letters["3"].Header("liveinsight-reason"));

        kafka.Produce(topic, Invoice(5, "ORDER", 1));
        await using var restarted = await sandbox.Serve(args);
        await restarted.Reaches(Ledger.Of(accepted: 6, duplicates: 2, rejected: 6));
    }

    [Fact]
    public async Task Text_of_every_kind_is_read_and_a_header_outlives_a_restart()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        var (sent, named, dicts) =
            (kafka.NewTopic("sent"), kafka.NewTopic("named", partitions: 3), kafka.NewTopic("dicts"));
        kafka.Join(sandbox);
        sandbox.Configure($$"""
            kafka:
              topics:
                {{sent}}:
                {{named}}:
                  columns: [when, takings]
                  map: {time: when, amount: takings}
                  set: {store: Named}
                {{dicts}}:
                  layout: product-sales
                  set: {store: Dicts}
            """);
        kafka.Produce(sent, "store,amount,time", "Sent,1.5,2025-03-01 10:00");
        var keyed = Text("2025-03-01 10:00,4");
        keyed.Headers = new() { { "Idempotency-Key", "k1"u8.ToArray() } };
        kafka.Produce(named, 2, Text("2025-03-01 10:00,2"), Text("2025-03-01 10:00,2"), keyed, keyed);
        kafka.Produce(
            dicts,
            "{'transaction_id': 1, 'product_name': \"Bob's\", 'product_category': 'Tea', 'brand': None, "
            + "'quantity_sold': 2, 'price_per_unit': 3.5, 'transaction_date': '2024-10-01 10:05:00'}");
        await using (var server = await sandbox.Serve())
        {
            await server.Reaches(Ledger.Of(5, 1, 0));
        }

        kafka.Produce(sent, "Sent,2,2025-03-01 10:01");
        await using (var server = await sandbox.Serve())
        {
            await server.Reaches(Ledger.Of(6, 1, 0));
            Assert.Equal("Dicts 7, Named 8, Sent 3.5", await server.RevenueBy("store"));
        }

        // A new group reads everything again, and what has no id is still known by its place.
        sandbox.Variables["LIVEINSIGHT_KAFKA__GROUP"] += "-again";
        await using var again = await sandbox.Serve();
        await again.Reaches(Ledger.Of(6, 8, 0));
    }

    [Theory]
    [InlineData(MessageFormat.Avro)]
    [InlineData(MessageFormat.Json)]
    internal async Task A_replayed_file_keeps_its_identical_lines_and_counts_once(MessageFormat format)
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        var topic = kafka.NewTopic("sales", partitions: 2);
        var tea = new Line(
            new DateTimeOffset(2025, 3, 1, 23, 30, 0, TimeSpan.Zero), 1.000001m)
        { Transaction = "007", Store = "North", Product = "Tea" };
        var loose = tea with { Transaction = null, Store = "South" };
        using var producer = ProducerTests.Producer(kafka);
        for (var replay = 0; replay < 2; replay++)
        {
            var counter = new OccurrenceCounter();
            Line[][] parts = [[tea, loose, tea with { Transaction = "8" }, tea], [loose, tea],
                [.. Enumerable.Repeat(tea with { Store = "West", Amount = 1 }, 2500)]];
            foreach (var batch in parts.Select(ProducerTests.Batch))
            {
                batch.Values(EventColumns.IsWallClock).Fill(1);
                counter.Number(batch);
                await producer.SendEventsAsync(topic, batch, format, default);
            }
        }

        await producer.FlushAsync(default);
        kafka.Join(sandbox);
        await using var server = await sandbox.Serve("--topic", topic, "--timezone", "Asia/Tokyo");
        await server.Reaches(Ledger.Of(2506, 2506, 0));
        Assert.Equal("North 4.000004, South 2.000002, West 2500", await server.RevenueBy("store"));
        Assert.Equal("2025-03-01T23:30:00+09:00",
            (await server.Rows("/api/v1/query/sales?window=1m")).Single().Text("window_start"));
    }

    [Fact]
    public async Task Offsets_lost_to_retention_and_a_recreated_topic_are_reported_loudly()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        kafka.Produce(kafka.NewTopic("till"), Sale(1));
        await using (var early = await sandbox.Serve("--topic", "till"))
        {
            await early.Reaches(Ledger.Of(1, 0, 0));
        }

        kafka.Produce("till", Sale(2), Sale(4));
        kafka.Produce("till", Sale(8));
        kafka.Faults.DeleteBefore("till", 0, 3);
        await using var server = await sandbox.Serve("--topic", "till");
        await server.Reaches(Ledger.Of(2, 0, 1));
        Assert.Contains("deleted offsets 1 to 2", server.Rejects().Single().Reason);
        Assert.Contains("deleted offsets 1 to 2", await server.Is("Kafka till/0", Condition.Degraded));
        Assert.Contains("deleted offsets 1 to 2", server.Log);

        // The new topic is longer than the old one, so only its id gives it away. Its first message equals the old
        // one's.
        kafka.Faults.DeleteTopic("till");
        OtherClients.SendLines(kafka, kafka.NewTopic("till"), string.Join('\n', Enumerable.Repeat(Sale(1), 6)));
        await Eventually.Equal("North 15", () => server.RevenueBy("store"));
        await Eventually.True(() => server.Rejects()
            .Exists(reject => reject.Reason.Contains("deleted and created again", StringComparison.Ordinal)));
        OtherClients.SendLines(kafka, "till", Sale(16));
        await Eventually.Equal("North 31", () => server.RevenueBy("store"));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_stale_owner_cannot_commit(StoreKind store)
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = Sandbox.On(store);
        var topic = kafka.NewTopic("till");
        kafka.Join(sandbox);
        kafka.Produce(topic, Sale(1));
        await using var server = await sandbox.Serve("--topic", topic);
        await server.Reaches(Ledger.Of(1, 0, 0));

        // Another owner gets through offsets 1 and 2 first.
        await MovePosition(server, kafka, topic, 3);
        kafka.Produce(topic, Sale(2), Sale(4), Sale(8));
        await server.Reaches(Ledger.Of(2, 0, 0));
        Assert.Equal("North 9", await server.RevenueBy("store"));

        // A position past the partition's end is what a recreated topic looks like on brokers that give no ids.
        await MovePosition(server, kafka, topic, 1000);
        kafka.Produce(topic, Sale(16));
        await server.Reaches(Ledger.Of(5, 2, 1));
        Assert.Contains("no longer reaches", server.Rejects().Single().Reason);
        Assert.Equal("North 31", await server.RevenueBy("store"));
    }

    [Fact]
    public async Task A_missing_topic_and_an_absent_broker_are_waited_for()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        sandbox.Configure("kafka: { properties: { reconnect.backoff.max.ms: 200, fetch.error.backoff.ms: 50 } }");
        kafka.Down();
        await using var server = await sandbox.Serve("--topic", "later");
        Assert.Contains($"{kafka.Brokers} cannot be reached", await server.Is("Kafka", Condition.Degraded));

        kafka.Up();
        await Eventually.True(
            () => server.Status("Kafka")!.Detail.Contains("later does not exist", StringComparison.Ordinal));
        kafka.Faults.Fail(KafkaRequest.Fetch, ErrorCode.Local_Transport, ErrorCode.NotLeaderForPartition);
        kafka.Produce(kafka.NewTopic("later"), Sale(1));
        await server.Reaches(Ledger.Of(1, 0, 0));
        await server.Is("Kafka", Condition.Working);

        kafka.Down();
        Assert.Equal(0, await server.StopAsync());
    }

    [Fact]
    public async Task Reading_goes_on_through_Consume_when_the_client_hides_its_handle_elsewhere()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        sandbox.Adjust = services => services.AddSingleton(provider =>
            new Fetchers(provider.GetRequiredService<ILogger<Fetchers>>()) { HandleProperty = "Renamed" });
        kafka.Join(sandbox);
        sandbox.Configure($"kafka: {{ dead_letter: {kafka.NewTopic("dead")} }}");
        var (keyed, sent) = (Text(Sale(1)), DateTimeOffset.UtcNow.AddDays(-3));
        keyed.Headers = new() { { "Idempotency-Key", "k1"u8.ToArray() } };
        var timeless = Text("""{"store": "South", "amount": 2}""");
        timeless.Timestamp = new Timestamp(sent);
        kafka.Produce(kafka.NewTopic("till"), 0, keyed, keyed, new() { Key = [7] });
        kafka.Produce(kafka.NewTopic("web"), 0, timeless, Text("{poison"));
        kafka.Faults.Fail(KafkaRequest.Fetch, [.. Enumerable.Repeat(ErrorCode.TopicAuthorizationFailed, 2000)]);

        await using var server = await sandbox.Serve("--topic", "till", "--topic", "web");
        Assert.Contains("does not let this account read", await server.Is("Kafka", Condition.Degraded));
        kafka.Faults.StopFailing(KafkaRequest.Fetch);

        await server.Reaches(Ledger.Of(2, 1, 2));
        Assert.Contains("reading is slower", server.Log);
        Assert.Equal("North 1, South 2", await server.RevenueBy("store"));
        var day = Assert.Single(await server.Rows("/api/v1/query/sales?window=day&where=store=South"));
        Assert.Equal(sent.Date, day.GetProperty("window_start").GetDateTimeOffset().Date);
        Assert.Equal([null, "{poison"], kafka.Read("dead").Select(letter => letter.Text).Distinct().Order());
    }

    [Fact]
    public async Task A_reject_waits_for_its_dead_letter_which_holds_no_address()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        kafka.Produce(kafka.NewTopic("till"), "{poison", """{"at": "00:11:22:33:44:55" """, Sale(1));
        kafka.Faults.Refuse(kafka.NewTopic("dead"), ErrorCode.TopicAuthorizationFailed);
        sandbox.Configure("kafka:\n  dead_letter: dead");
        await using var server = await sandbox.Serve("--topic", "till");
        Assert.Contains("authorization failed", await server.Is("Kafka dead letters", Condition.Degraded));
        Assert.Equal(default, server.Get<IDeliveries>().Overall());

        kafka.Faults.Refuse("dead", ErrorCode.NoError);
        await server.Reaches(Ledger.Of(1, 0, 2));
        Assert.Equal(["{poison", ""], kafka.Read("dead").Select(letter => letter.Text).Distinct());
    }

    internal static string Sale(int amount) =>
        $$"""{"time": "2025-03-01T10:00:00Z", "store": "North", "amount": {{amount}}}""";

    internal static Message<byte[]?, byte[]?> Text(string text) => new() { Value = Encoding.UTF8.GetBytes(text) };

    /// <summary>The mock makes a group that was left wait a whole session before it is joined again.</summary>
    private static string QuickRejoin(KafkaCluster kafka) =>
        kafka.IsMock ? "properties: { session.timeout.ms: 3000, heartbeat.interval.ms: 300 }" : "";

    /// <summary>Two identical items of three units each.</summary>
    private static string Invoice(int number, string type, decimal price, string time = "2025-03-01 10:00:00")
    {
        var item = FormattableString.Invariant(
            $$"""{"SKU": "21485", "title": "MUG", "unit_price": {{price}}, "quantity": 3}""");
        return $$"""{"invoice_no": {{number}}, "country": "France", "timestamp": "{{time}}", "type": "{{type}}", "items": [{{item}}, {{item}}]}""";
    }

    private static Task<Receipt> MovePosition(TestServer server, KafkaCluster kafka, string topic, long offset)
    {
        var source = PartitionMark.SourceOf(kafka.Group, topic, 0);
        var stored = server.Get<IDeliveries>().PositionOf(source)!;
        var move =
            new PositionMove(source, stored.Position, (PartitionMark.Of(stored) with { Offset = offset }).ToText());
        return server.Submit(
            new Submission(new Delivery("kafka", $"{topic}/0", stored.Delivery),
                new Parcel())
            { Position = move, IsStreamed = true });
    }

    private static string Gauges(TestServer server)
    {
        var readings = new List<string>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "LiveInsight.Kafka" && instrument.Meter.Scope == server.Get<IMeterFactory>())
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) =>
            readings.Add(
                $"{instrument.Name["liveinsight.kafka.".Length..]} {tags[0].Value} {tags[1].Value} = {value}"));
        listener.Start();
        listener.RecordObservableInstruments();
        return string.Join(", ", readings.Order());
    }
}

using Avro.Generic;
using Confluent.Kafka;
using Confluent.SchemaRegistry;
using Confluent.SchemaRegistry.Serdes;
using LiveInsight.Kafka;

namespace LiveInsight.Tests.Kafka;

/// <summary>Avro that other libraries wrote, by schemas that LiveInsight has never seen.</summary>
public sealed class AvroReadingTests
{
    private const string Purchase = """
        {"type": "record", "name": "PurchaseData", "namespace": "com.SensorData", "fields": [
          {"name": "Seller_Name", "type": "string"}, {"name": "productid", "type": "long"}, {"name": "Product_Category", "type": "string"},
          {"name": "Number_Available_stock", "type": "int"}, {"name": "Payment_Method", "type": "string"}, {"name": "Amount", "type": "int"},
          {"name": "Loyalty_Card", "type": "string"}, {"name": "Timestamp", "type": "long"}]}
        """;

    // Reordered, with one field gone, one widened, and three new ones.
    private const string LaterPurchase = """
        {"type": "record", "name": "PurchaseData", "namespace": "com.SensorData", "fields": [
          {"name": "Timestamp", "type": "long"}, {"name": "tags", "type": {"type": "map", "values": {"type": "array", "items": "long"}}, "default": {}},
          {"name": "Amount", "type": "float"}, {"name": "signature", "type": ["null", "bytes"], "default": null}, {"name": "Seller_Name", "type": "string"},
          {"name": "mood", "type": {"type": "enum", "name": "Mood", "symbols": ["CALM", "BUSY"]}, "default": "CALM"},
          {"name": "productid", "type": "long"}, {"name": "Product_Category", "type": "string"},
          {"name": "Number_Available_stock", "type": "int"}, {"name": "Payment_Method", "type": "string"}]}
        """;

    private const string Common =
        "'Seller_Name': 'S1', 'productid': 7, 'Product_Category': 'Kids', 'Number_Available_stock': 41, "
        + "'Payment_Method': 'Cash', 'Timestamp': 1583024400";

    [Fact]
    public async Task Every_framing_is_read_by_its_writers_schema()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        await using var standIn = await RegistryStandIn.StartAsync();
        using var registry = new CachedSchemaRegistryClient([new("schema.registry.url", standIn.RealOrOwnUrl)]);
        var (till, guids, orders, own) =
            (kafka.NewTopic("POS1"), kafka.NewTopic("POS2"), kafka.NewTopic("orders"), kafka.NewTopic("own"));

        var first = await registry.RegisterSchemaAsync($"{till}-value", Purchase, normalize: false);
        OtherClients.SendAvro(kafka, till, Purchase, first, $"{{{Common}, 'Amount': 35, 'Loyalty_Card': 'true'}}");
        OtherClients.SendAvro(
            kafka, till, LaterPurchase,
            await registry.RegisterSchemaAsync($"{till}-value", LaterPurchase, normalize: false),
            $"{{{Common}, 'Amount': 1234.56, 'tags': {{'a': [1, 2]}}, 'signature': b'x', 'mood': 'BUSY'}}");
        kafka.Produce(till, [[.. SchemaKey.PrefixOfId(987_654_321), 2], [.. SchemaKey.PrefixOfId(first), 200]]);
        kafka.Produce(guids, 0, await WithGuidHeader(registry, guids));

        const string Item = """
            {"type": "record", "name": "Item", "namespace": "shop", "fields": [
              {"name": "sku", "type": "string"}, {"name": "amount", "type": {"type": "bytes", "logicalType": "decimal", "precision": 9, "scale": 2}}]}
            """;
        static string Order(string item) => $$$"""
            {"type": "record", "name": "Order", "namespace": "shop", "fields": [{"name": "transaction", "type": "long"}, {"name": "store", "type": "string"},
              {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}}, {"name": "items", "type": {"type": "array", "items": {{{item}}} }}]}
            """;
        await registry.RegisterSchemaAsync($"{orders}-item", Item, normalize: false);
        OtherClients.SendAvro(
            kafka, orders, Order(Item), await registry.RegisterSchemaAsync(
                $"{orders}-value",
                new Schema(Order("\"shop.Item\""), [new("shop.Item", $"{orders}-item", 1)], SchemaType.Avro)),
            "{'transaction': 1, 'store': 'Orders', 'time': datetime.datetime(2025, 3, 1, tzinfo=datetime.UTC), "
            + "'items': [{'sku': 'a', 'amount': Decimal('2.55')}, {'sku': 'b', 'amount': Decimal('-0.05')}]}");
        var json =
            await registry.RegisterSchemaAsync($"{orders}-json", new Schema("""{"type": "object"}""", SchemaType.Json));
        kafka.Produce(
            orders, [[.. SchemaKey.PrefixOfId(json), .. System.Text.Encoding.UTF8.GetBytes(ReadingTests.Sale(3))]]);

        OtherClients.SendAvro(
            kafka, own, OwnSchemas.Sale.Text, null,
                "{'transaction': 'T', 'store': 'Own', 'time': '2025-03-01T09:30:00', 'lines': [{'quantity': "
                + "Decimal('2.000000'), 'unit_price': Decimal('0.750000')}]}");
        OtherClients.SendAvro(
            kafka, own, LaterPurchase, null, $"{{{Common}, 'Amount': 0.5, 'tags': {{}}, 'mood': 'CALM'}}");
        kafka.Produce(own, [[.. SchemaKey.PrefixOfFingerprint(1), 2]]);

        kafka.Join(sandbox);
        sandbox.Write("later.avsc", LaterPurchase);
        sandbox.Configure($$"""
            kafka:
              schema_registry: {{standIn.RealOrOwnUrl}}
              schemas: [later.avsc]
              topics:
                {{till}}: {set: {store: One} }
                {{guids}}: {layout: purchases, set: {store: Two} }
                {{orders}}:
                {{own}}:
            """);
        await using var server = await sandbox.Serve();
        await server.Reaches(Ledger.Of(8, 0, 3));
        Assert.Equal(" 0.5, North 3, One 1269.56, Orders 2.5, Own 1.5, Two 20", await server.RevenueBy("store"));
        var reasons = server.Rejects().ToDictionary();
        Assert.Contains("has no schema id 987654321", reasons[$"{till}/0 offset 2"]);
        Assert.Contains("ends too early", reasons[$"{till}/0 offset 3"]);
        Assert.Contains("kafka.schemas", reasons[$"{own}/0 offset 2"]);
    }

    [Fact]
    public async Task A_registry_outage_holds_only_the_partitions_that_need_it()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        await using var registry = await RegistryStandIn.StartAsync();
        registry.Credentials = "till:s3cr@t";
        var (avro, text, url) =
            (kafka.NewTopic("avro"), kafka.NewTopic("text"),
                registry.Url.Replace("//", "//till:s3cr%40t@", StringComparison.Ordinal));
        kafka.Produce(avro, ReadingTests.Sale(1));
        using (var producer = ProducerTests.Producer(kafka, url))
        {
            await producer.SendEventsAsync(
                avro, ProducerTests.Batch(new Line(DateTimeOffset.UnixEpoch.AddYears(50), 2) { Store = "Avro" }),
                MessageFormat.Avro, default);
            await producer.FlushAsync(default);
        }

        kafka.Produce(avro, ReadingTests.Sale(4));
        kafka.Join(sandbox);
        sandbox.Configure($"kafka:\n  schema_registry: {url}");
        registry.Outage = 503;
        await using var server = await sandbox.Serve("--topic", avro, "--topic", text);
        Assert.Contains("503", await server.Is("Schema Registry", Condition.Degraded));

        // Neither a proxy's 404 nor its sign-in page says that the schema is unknown.
        registry.Outage = 404;
        await Eventually.True(
            () => server.Status("Schema Registry")!.Detail.Contains("HTTP 404", StringComparison.Ordinal));
        registry.Outage = 200;
        await Eventually.True(
            () => server.Status("Schema Registry")!.Detail.Contains("no usable answer", StringComparison.Ordinal));
        kafka.Produce(text, ReadingTests.Sale(8));
        await server.Reaches(Ledger.Of(2, 0, 0));

        registry.Outage = null;
        await server.Reaches(Ledger.Of(4, 0, 0));
        Assert.Equal("Avro 2, North 13", await server.RevenueBy("store"));
        Assert.DoesNotContain("s3cr", server.Log + await server.Is("Schema Registry", Condition.Working));
    }

    [Fact]
    public async Task Generated_records_and_every_kind_of_event_make_the_trip_with_no_registry()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        var (purchases, zone, own) = (kafka.NewTopic("purchases"), kafka.NewTopic("1"), kafka.NewTopic("own"));
        using var producer = ProducerTests.Producer(kafka);
        foreach (var (topic, generator) in new[] { (purchases, RecordGenerator.Open("purchases", 1)),
            (zone, RecordGenerator.Open("mall-sensors", 1)) })
        {
            for (var count = 0; count < 100; count++)
            {
                await producer.SendGeneratedAsync(
                    topic, generator, count % 2 == 0 ? MessageFormat.Avro : MessageFormat.Json, default);
            }
        }

        foreach (var kind in EventSchema.All)
        {
            await producer.SendEventsAsync(own, WithEveryField(kind), MessageFormat.Avro, default);
        }

        await producer.FlushAsync(default);
        kafka.Join(sandbox);
        sandbox.Configure($"kafka:\n  topics:\n    '{zone}':\n      set: {{zone: One}}");
        await using var server = await sandbox.Serve("--topic", purchases, "--topic", own);
        await Eventually.Equal(204, async () => (await server.Json("/api/v1/ledger")).AsLedger().Received);
        Assert.Empty((await server.Rows("/api/v1/rejects")).Select(reject => reject.Text("reason")));
        await server.Reaches(Ledger.Of(204, 0, 0));

        var twin = RecordGenerator.Open("purchases", 1);
        var takings =
            Enumerable.Range(0, 100).Sum(_ => System.Text.Json.JsonElement.Parse(twin.NextJson()).Number("Amount"));
        Assert.Equal($" {takings}, store 12.5", await server.RevenueBy("store"));
        var traffic = (await server.Rows("/api/v1/query/traffic?where=zone=One")).Single();
        Assert.Equal((100, 89), (traffic.Number("readings"), traffic.Number("devices")));
        foreach (var kind in EventSchema.All)
        {
            var stored = server.Get<IStore>()
                .Read(store => store.Load(kind, $"{kind.Place.Name} = {NameKey.Of(kind.Place, kind.Place.Name)}"));
            var sent = WithEveryField(kind);
            if (kind == StockMovement.Schema)
            {
                // It is stored under the key of the store that it names.
                sent[StockMovement.ToStore, 0] = NameKey.Of(StockMovement.Store, StockMovement.ToStore.Name);
            }
            Assert.All(
                kind.Fields.Where(field => field.IsStored && field.Kind != ColumnKind.Whole).Append(EventColumns.Time)
                    .Append(EventColumns.TimeZone),
                field => Assert.Equal((field, sent[field, 0], sent.GetText(field, 0)),
                    (field, stored[field, 0], stored.GetText(field, 0))));
        }
    }

    private static ColumnBatch WithEveryField(EventSchema kind)
    {
        var events = new ColumnBatch(kind);
        events.SetInstant(events.AddRows(), new DateTimeOffset(2025, 3, 1, 9, 0, 0, 1, 1, TimeSpan.Zero));
        events.SetName(EventColumns.TimeZone, 0, "Europe/Madrid");
        foreach (var field in kind.Fields.Except(
            [StockMovement.Received, DoorCount.Direction, .. SaleLine.OwnDimensions, .. SaleLine.OwnSums]))
        {
            if (field.Kind is ColumnKind.Name or ColumnKind.Text)
            {
                events.SetName(field, 0, field.Name switch
                {
                    "holiday" => "true",
                    "currency" => "EUR",
                    "kind" => LineKinds.Fee,
                    "count_is" => kind == DoorCount.Schema ? DoorCount.RunningTotal : "opening",
                    var name => name,
                });
            }
            else
            {
                events[field, 0] = field.Kind == ColumnKind.Whole
                    ? 1
                    : Exact.From(field == Sighting.Rssi ? -60 : kind == DoorCount.Schema ? 12 : 12.5m);
            }
        }

        return events;
    }

    private static async Task<Message<byte[]?, byte[]?>> WithGuidHeader(ISchemaRegistryClient registry, string topic)
    {
        var record = new GenericRecord((Avro.RecordSchema)Avro.Schema.Parse(Purchase));
        foreach (var (field, value) in record.Schema.Fields.Zip(
            new object[] { "S2", 7L, "Kids", 40, "Card", 20, "false", 1583024700L }))
        {
            record.Add(field.Name, value);
        }

        var headers = new Headers();
        var serializer = new AvroSerializer<GenericRecord>(
            registry, new AvroSerializerConfig { SchemaIdStrategy = SchemaIdSerializerStrategy.Header });
        var bytes = await serializer.SerializeAsync(
            record, new SerializationContext(MessageComponentType.Value, topic, headers));
        Assert.Equal(17, headers.GetLastBytes("__value_schema_id").Length);
        return new() { Value = bytes, Headers = headers };
    }
}

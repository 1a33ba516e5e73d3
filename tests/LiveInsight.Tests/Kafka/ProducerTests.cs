using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using LiveInsight.Kafka;
using Microsoft.Extensions.Logging.Abstractions;

namespace LiveInsight.Tests.Kafka;

/// <summary>What LiveInsight sends is read back by kcat and Apache's Python library.</summary>
public sealed class ProducerTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 1, 12, 0, 0, TimeSpan.FromHours(1));

    [Fact]
    public async Task Other_clients_read_sales_view_rows_and_alerts()
    {
        using var kafka = KafkaCluster.Any();
        var topic = kafka.NewTopic("out");
        using (var producer = Producer(kafka))
        {
            var tea = new Line(Noon, -2.5m) { Transaction = "7", Store = "Café", Product = "Tea", Quantity = 0.125m };
            await producer.SendEventsAsync(
                topic, Batch(tea, tea with { Transaction = "8" }, tea), MessageFormat.Avro, default);
            await producer.SendViewRowAsync(
                topic, "k", new ViewDefinition("kpis", "sales", "") { By = ["store"] },
                    ["window_start", "store", "revenue", "growth", "revision", "final"],
                [Noon, null, 1234567890123456.789012m, null, 9L, true], MessageFormat.Avro, default);
            await producer.SendAlertAsync(
                topic, "a1",
                """{"id":"a1","rule":"r","severity":"warning","state":"open","subject":"s","message":"m","opened_at":"2025-03-01T11:00:00Z"}"""u8.ToArray(),
                MessageFormat.Avro, default);
            await producer.FlushAsync(default);
        }

        var read = OtherClients.ReadSingleObjects(kafka, topic);
        Assert.Equal(4, read.Length);
        Assert.Equal(("7", "Café", "2025-03-01 11:00:00+00:00"),
            (read[0].Text("transaction"), read[0].Text("store"), read[0].Text("time")));
        Assert.Equal(["Tea 0.125000 -2.500000", "Tea 0.125000 -2.500000"],
            read[0].GetProperty("lines").EnumerateArray()
                .Select(line => $"{line.Text("product")} {line.Text("quantity")} {line.Text("amount")}"));
        Assert.Equal(
            """{"view": "kpis", "window_start": "2025-03-01 11:00:00+00:00", "utc_offset": 3600, "dimensions": {"store": null}, """
            + """
            "measures": {"revenue": "1234567890123456.789012", "growth": null}, "revision": 9, "final": true}
            """,
            read[2].GetRawText());
        Assert.Equal(("a1", "2025-03-01 11:00:00+00:00", null),
            (read[3].Text("id"), read[3].Text("opened_at"), read[3].Text("resolved_at")));
    }

    [Fact]
    public async Task With_a_registry_Confluents_deserializer_reads_it()
    {
        using var kafka = KafkaCluster.Any();
        await using var registry = await RegistryStandIn.StartAsync();
        var topic = kafka.NewTopic("sales");
        using var producer = Producer(kafka, registry.RealOrOwnUrl);
        await producer.SendEventsAsync(
            topic, Batch(new Line(Noon, 3) { Transaction = "T1" }), MessageFormat.Avro, default);
        await producer.SendAsync(topic, "gone", null, default);
        await producer.FlushAsync(default);

        var messages = kafka.Read(topic);
        using var client = new Confluent.SchemaRegistry.CachedSchemaRegistryClient(
            [new("schema.registry.url", registry.RealOrOwnUrl)]);
        var sale = await new Confluent.SchemaRegistry.Serdes.AvroDeserializer<Avro.Generic.GenericRecord>(client)
            .DeserializeAsync(messages[0].Value, false, new SerializationContext(MessageComponentType.Value, topic));
        Assert.Equal(("T1", "T1", Noon.UtcDateTime), (messages[0].Key, sale["transaction"], sale["time"]));
        Assert.Equal(("gone", null), (messages[1].Key, messages[1].Value));
        Assert.Contains($"{topic}-value", await client.GetAllSubjectsAsync());
    }

    [Fact]
    public async Task A_passing_fault_is_retried_and_a_refusal_is_thrown()
    {
        using var kafka = KafkaCluster.Mock();
        var topic = kafka.NewTopic("out");
        using var producer = Producer(kafka);
        kafka.Faults.Fail(KafkaRequest.Produce, ErrorCode.Local_Transport, ErrorCode.NotEnoughReplicas);
        await producer.SendAsync(topic, null, "one"u8.ToArray(), default);
        await producer.FlushAsync(default);
        Assert.Equal(["one"], kafka.Read(topic).Select(message => message.Text));

        kafka.Faults.Fail(KafkaRequest.Produce, ErrorCode.TopicAuthorizationFailed);
        await producer.SendAsync(topic, null, "two"u8.ToArray(), default);
        Assert.Contains("authorization failed",
            (await Assert.ThrowsAsync<RefusalException>(() => producer.FlushAsync(default))).Message);
    }

    internal static IKafkaProducer Producer(KafkaCluster kafka, string? registry = null) =>
        new KafkaClients(new KafkaSettings { Brokers = [kafka.Brokers], SchemaRegistry = registry },
            NullLogger<KafkaClients>.Instance)
            .CreateProducer();

    internal static ColumnBatch Batch(params IEnumerable<Line> lines) => Line.Submission(lines).Parcel.Batches[0];
}

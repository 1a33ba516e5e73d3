using System.Text;
using Avro;
using Avro.Generic;
using Confluent.Kafka;
using Confluent.SchemaRegistry;
using Confluent.SchemaRegistry.Serdes;

namespace LiveInsight.Tests.Changes;

/// <summary>Kafka Connect's JSON with schemas, and its Avro, through Kafka itself.</summary>
public sealed class ConnectFormatTests
{
    // 23:30 on a wall clock, which in Madrid is still the 3rd only if it is not taken for UTC.
    private const long LateOnMarch3 = 1_741_044_600_000_000;

    private const string AvroKey = """
        {"type": "record", "name": "Key", "namespace": "till.public.sale_lines", "connect.name": "till.public.sale_lines.Key",
         "fields": [{"name": "id", "type": "bytes"}]}
        """;

    private const string AvroEnvelope = """
        {"type": "record", "name": "Envelope", "namespace": "till.public.sale_lines",
         "connect.name": "till.public.sale_lines.Envelope", "fields": [
          {"name": "before", "default": null, "type": ["null", {"type": "record", "name": "Value",
            "connect.name": "till.public.sale_lines.Value", "fields": [
            {"name": "id", "type": "bytes"}, {"name": "store", "type": "string"},
            {"name": "sold_at", "type": {"type": "long", "connect.version": 1, "connect.name": "io.debezium.time.MicroTimestamp"}},
            {"name": "quantity", "type": {"type": "record", "name": "VariableScaleDecimal", "namespace": "io.debezium.data",
              "connect.name": "io.debezium.data.VariableScaleDecimal",
              "fields": [{"name": "scale", "type": "int"}, {"name": "value", "type": "bytes"}]}},
            {"name": "line_total", "type": {"type": "bytes", "scale": 2, "precision": 12, "logicalType": "decimal",
              "connect.parameters": {"scale": "2"}, "connect.name": "org.apache.kafka.connect.data.Decimal"}}]}]},
          {"name": "after", "default": null, "type": ["null", "Value"]},
          {"name": "source", "type": {"type": "record", "name": "Source", "namespace": "io.debezium.connector.postgresql",
            "fields": [{"name": "table", "type": "string"}, {"name": "lsn", "type": ["null", "long"]}]}},
          {"name": "op", "type": "string"}]}
        """;

    [Fact]
    public async Task Decimals_dates_and_timestamps_mean_the_same_in_every_format()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        await using var standIn = await RegistryStandIn.StartAsync();
        using var registry = new CachedSchemaRegistryClient([new("schema.registry.url", standIn.RealOrOwnUrl)]);
        var (json, avro, jdbc) = (kafka.NewTopic("json"), kafka.NewTopic("avro"), kafka.NewTopic("jdbc"));
        kafka.Produce(json, 0, Flattened(1, "CfY="), Flattened(2, "CfY="), Flattened(1, "/K4="), Flattened(2, null));
        kafka.Produce(jdbc, """
            {"schema": {"type": "struct", "fields": [{"field": "store", "type": "string"},
              {"field": "date", "type": "int32", "name": "org.apache.kafka.connect.data.Date"},
              {"field": "amount", "type": "bytes", "name": "org.apache.kafka.connect.data.Decimal", "parameters": {"scale": "3"}}]},
             "payload": {"store": "Jdbc", "date": 20150, "amount": "B9A="}}
            """);
        foreach (var (index, (op, id, total)) in new[]
        {
            ("c", 1, 25.50m),
            ("c", 2, 25.50m),
            ("u", 1, 17.00m),
            ("d", 2, 0.00m),
        }.Index())
        {
            var message = await Avro(registry, avro, op, (byte)id, total, index);
            kafka.Produce(avro, 0, op == "d" ? [message, new() { Key = message.Key }] : [message]);
        }

        kafka.Join(sandbox);
        sandbox.Configure($"{{ timezone: Europe/Madrid, kafka: {{ schema_registry: '{standIn.RealOrOwnUrl}' }} }}");
        await using var server = await sandbox.Serve("--topic", json, "--topic", avro, "--topic", jdbc);

        // How many stored lines were replaced depends on which messages share a commit.
        await Eventually.Equal(
            new Ledger(9, 9, 0, 0), async () => (await server.Json("/api/v1/ledger")).AsLedger() with { Replaced = 0 });
        Assert.Equal("Avro 17.00, Jdbc 2.00, Json -8.50", await server.Sales("store"));
        Assert.Equal("Avro 0.25", await server.Sales("store", "units", "&where=store=Avro"));
        Assert.Equal("03-03 10.50", await server.Sales("day"));
    }

    private static Message<byte[]?, byte[]?> Flattened(int id, string? total)
    {
        static byte[] Wrapped(string name, object[] fields, object? payload) => Encoding.UTF8.GetBytes(
            Feed.Json(
                new { schema = new { type = "struct", fields, name = $"till.public.sale_lines.{name}" }, payload }));

        object[] fields =
        [
            new { type = "int64", field = "id" }, new { type = "string", field = "store" },
            new { type = "int64", name = "io.debezium.time.MicroTimestamp", field = "sold_at" },
            new
            {
                type = "bytes",
                name = "org.apache.kafka.connect.data.Decimal",
                parameters = new { scale = "2" },
                field = "line_total",
            },
        ];
        var row = total is null ? null : new { id, store = "Json", sold_at = LateOnMarch3, line_total = total };
        return new() { Key = Wrapped("Key", fields[..1], new { id }), Value = Wrapped("Value", fields, row) };
    }

    /// <summary>Written by Confluent's serializer, in the schema that its Avro converter derives.</summary>
    private static async Task<Message<byte[]?, byte[]?>> Avro(
        ISchemaRegistryClient registry, string topic, string op, byte id, decimal total, long lsn)
    {
        static GenericRecord Of(global::Avro.Schema schema, params object?[] values)
        {
            var record = new GenericRecord((RecordSchema)schema);
            record.Schema.Fields.ForEach(field => record.Add(field.Name, values[field.Pos]));
            return record;
        }

        var envelope = (RecordSchema)global::Avro.Schema.Parse(AvroEnvelope);
        var rowSchema = (RecordSchema)((UnionSchema)envelope["before"].Schema)[1];
        var row = Of(
            rowSchema,
            new[] { id },
            "Avro",
            LateOnMarch3,
            Of(rowSchema["quantity"].Schema, 2, new byte[] { 25 }),
            new AvroDecimal(total));
        var value = Of(
            envelope,
            op == "d" ? row : null,
            op == "d" ? null : row,
            Of(envelope["source"].Schema, "sale_lines", lsn),
            op);
        var serializer = new AvroSerializer<GenericRecord>(
            registry, new AvroSerializerConfig { SubjectNameStrategy = SubjectNameStrategy.Topic });
        return new()
        {
            Key = await serializer.SerializeAsync(
                Of(global::Avro.Schema.Parse(AvroKey), new[] { id }), new(MessageComponentType.Key, topic)),
            Value = await serializer.SerializeAsync(value, new(MessageComponentType.Value, topic)),
        };
    }
}

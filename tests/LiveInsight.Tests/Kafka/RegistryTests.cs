using Confluent.SchemaRegistry;
using LiveInsight.Kafka;

namespace LiveInsight.Tests.Kafka;

public sealed class RegistryTests
{
    private const string Shop = """{"type": "enum", "name": "Shop", "symbols": ["North", "South"]}""";

    [Fact]
    public async Task Contexts_deleted_references_and_inherited_credentials_are_read_or_refused_but_hold_nothing()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        await using var registry = await RegistryStandIn.StartAsync();
        using var client = new CachedSchemaRegistryClient([new("schema.registry.url", registry.Url)]);
        async Task Send(string topic, string subject, string storeType, byte[] store, string? reference = null)
        {
            var text = $$"""
                {"type": "record", "name": "{{topic}}", "fields": [
                  {"name": "store", "type": "{{storeType}}"}, {"name": "amount", "type": "int"}]}
                """;
            var schema = new Schema(
                text, reference is null ? [] : [new SchemaReference("Shop", reference, 1)], SchemaType.Avro);
            kafka.Produce(
                kafka.NewTopic(topic),
                [[.. SchemaKey.PrefixOfId(await client.RegisterSchemaAsync(subject, schema)), .. store, 6]]);
        }

        await client.RegisterSchemaAsync("soft", new Schema(Shop, SchemaType.Avro));
        await client.RegisterSchemaAsync("hard", new Schema(Shop, SchemaType.Avro));
        await Send("soft", "soft-value", "Shop", [0], reference: "soft");
        await Send("hard", "hard-value", "Shop", [2], reference: "hard");

        // Both get the id 1, which the default context has given to the enum.
        await Send("east", ":.east:east-value", "string", [2, (byte)'E']);
        await Send("west", ":.west:west-value", "int", [14]);
        registry.Delete("soft", isPermanent: false);
        registry.Delete("hard", isPermanent: true);
        registry.Credentials = "me:secret";
        kafka.Join(sandbox);
        sandbox.Configure($$"""
            kafka:
              schema_registry: {{registry.Url}}
              topics: { soft: , hard: , east: , west: }
              properties: { basic.auth.credentials.source: SASL_INHERIT, sasl.username: me, sasl.password: secret }
            """);

        await using var server = await sandbox.Serve();

        await server.Reaches(Ledger.Of(3, 0, 1));
        Assert.Equal("7 3, E 3, North 3", await server.RevenueBy("store"));
        Assert.Contains("needs version 1 of hard", server.Rejects().Single().Reason);
    }

    [Fact]
    public async Task A_topics_subject_stays_with_its_record_whichever_kind_a_process_sends_first()
    {
        using var kafka = KafkaCluster.Any();
        await using var registry = await RegistryStandIn.StartAsync();
        var topic = kafka.NewTopic("all");
        AvroSchema[] both = [OwnSchemas.Sale, OwnSchemas.StockMovement];
        foreach (var kinds in new[] { both, both.Reverse() })
        {
            using var process = RegistryClient.For(new KafkaSettings { SchemaRegistry = registry.RealOrOwnUrl })!;
            foreach (var kind in kinds)
            {
                await process.RegisterForTopicAsync(topic, kind);
            }
        }

        using var client = new CachedSchemaRegistryClient([new("schema.registry.url", registry.RealOrOwnUrl)]);
        var owner = await client.GetLatestSchemaAsync($"{topic}-value");
        Assert.Equal(
            (1, OwnSchemas.Sale.Root.Fullname), (owner.Version, new AvroSchema(owner.SchemaString).Root.Fullname));
    }

    [Theory]
    [InlineData(
        """{"type": "fixed", "name": "Id", "size": 16, "logicalType": "uuid"}""",
        "00112233445566778899AABBCCDDEEFF",
        "00112233-4455-6677-8899-aabbccddeeff")]
    [InlineData("""{"type": "bytes", "logicalType": "big-decimal"}""", "0804FB2E04", "-12.34")]
    [InlineData("""{"type": "bytes", "logicalType": "big-decimal"}""", "06020503", "500")]
    public void Avros_newer_logical_types_are_read(string type, string hex, string expected) => Assert.Equal(
        expected,
        Convert.ToString(
            new ReadPlan(new AvroSchema(type)).Read(Convert.FromHexString(hex)),
            System.Globalization.CultureInfo.InvariantCulture));
}

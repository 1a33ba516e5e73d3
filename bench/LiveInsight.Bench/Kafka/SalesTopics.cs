using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Confluent.Kafka;
using LiveInsight.Kafka;
using nietras.SeparatedValues;

namespace LiveInsight.Bench;

internal sealed record SalesTopic(string Name, int Count, decimal Revenue);

/// <summary>Backlogs on the mock cluster in this process: one sale line a message, keyed by its invoice.</summary>
internal sealed class SalesTopics(RegistryStandIn registry) : IDisposable
{
    public const string Schema = """
        {"type": "record", "name": "TillLine", "namespace": "shop", "fields": [
          {"name": "transaction", "type": "string"}, {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}},
          {"name": "sku", "type": "string"}, {"name": "product", "type": "string"}, {"name": "quantity", "type": "int"},
          {"name": "unit_price", "type": {"type": "bytes", "logicalType": "decimal", "precision": 12, "scale": 3}},
          {"name": "customer", "type": "string"}, {"name": "country", "type": "string"}, {"name": "occurrence", "type": "int"}]}
        """;

    // The mock keeps 5 MiB of each partition, which bounds the messages.
    public const int Partitions = 96;

    public KafkaCluster Kafka { get; } = KafkaCluster.Mock();

    public async Task<SalesTopic> FillAsync(string topic, MessageFormat format, string file, int count)
    {
        var schema = new AvroSchema(Schema);
        using var client = RegistryClient.For(new KafkaSettings { SchemaRegistry = registry.Url })!;
        var prefix = SchemaKey.PrefixOfId(
            await client.RegisterAsync($"{Kafka.NewTopic(topic, Partitions)}-value", schema));
        var config = new ProducerConfig
        {
            BootstrapServers = Kafka.Brokers,
            CompressionType = CompressionType.Lz4,
            LingerMs = 2000,
            QueueBufferingMaxMessages = 0
        };
        using var producer = new ProducerBuilder<string, byte[]>(config).Build();
        using var encoder = new JsonToAvro();
        using var rows = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(file);
        var (counts, revenue) = (new Dictionary<string, int>(), 0m);
        for (var sent = 0; sent < count && rows.MoveNext(); sent++)
        {
            var row = rows.Current;
            var (invoice, text) = (row["InvoiceNo"].ToString(), row.ToString());
            var line = new
            {
                Transaction = invoice,
                Time = DateTimeOffset.Parse(
                    row["InvoiceDate"].Span, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal),
                Sku = row["StockCode"].ToString(),
                Product = row["Description"].ToString(),
                Quantity = row["Quantity"].Parse<int>(),
                UnitPrice = row["UnitPrice"].Parse<decimal>(),
                Customer = row["CustomerID"].ToString(),
                Country = row["Country"].ToString(),
                Occurrence = counts[text.ToUpperInvariant()] = counts.GetValueOrDefault(text.ToUpperInvariant()) + 1,
            };
            revenue += line.Quantity * line.UnitPrice;
            var json = JsonSerializer.SerializeToUtf8Bytes(line, ResultFormats.Json);
            var value = format == MessageFormat.Json ? json : encoder.Convert(prefix, schema, json);
            producer.Produce(topic, new() { Key = invoice, Value = value });
        }

        producer.Flush();
        return new SalesTopic(topic, count, revenue);
    }

    /// <summary>
    /// The shipped program on a new data folder, from when it listens until it has stored and published every message.
    /// </summary>
    /// <param name="inspect">Looks at the results before the server stops.</param>
    public async Task<Measured> ServeAsync(
        SalesTopic topic, string settings = "", Func<ServerProcess, Task>? inspect = null)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure($"kafka:\n  schema_registry: {registry.Url}\n{settings}");
        using var server = await ServerProcess.Serve(sandbox, "--kafka", Kafka.Brokers, "--topic", topic.Name);
        var (clock, before) = (Stopwatch.StartNew(), Measured.Of(server.Id)!);
        Ledger ledger;
        while ((ledger = (await server.Json("/api/v1/ledger")).AsLedger()).Received < topic.Count
            && clock.Elapsed.TotalMinutes < 10)
        {
            // Asking takes the same cores, so it is done often only near the end.
            await Task.Delay(topic.Count - ledger.Received > 600_000 ? 250 : 25);
        }

        while (await IsPublishingAsync(server) && clock.Elapsed.TotalMinutes < 10)
        {
            await Task.Delay(25);
        }

        var after = Measured.Of(server.Id)!;
        var cost = new Measured(clock.Elapsed.TotalSeconds, after.CpuSeconds - before.CpuSeconds, after.PeakMb);
        BenchRun.Agree("the ledger", ledger, Ledger.Of(topic.Count, 0, 0));
        BenchRun.Agree("revenue", (await server.Json("/api/v1/query/sales"))[0].Number("revenue"), topic.Revenue);
        await (inspect?.Invoke(server) ?? Task.CompletedTask);
        return cost;
    }

    public void Dispose() => Kafka.Dispose();

    private static async Task<bool> IsPublishingAsync(ServerProcess server) =>
        (await server.Http.GetStringAsync("/metrics")).Split('\n')
            .Where(line => line.StartsWith("liveinsight_publish_delay", StringComparison.Ordinal))
            .Any(line => double.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture) > 0);
}

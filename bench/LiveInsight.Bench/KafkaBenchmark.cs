using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using LiveInsight.Kafka;
using nietras.SeparatedValues;

namespace LiveInsight.Bench;

/// <summary>One sale line a message, keyed by its invoice. Every side reads from the mock cluster in this process.</summary>
internal sealed class KafkaBenchmark() : Benchmark("kafka", "Avro from Kafka to committed views, beside Streamiz and a bare consume loop")
{
    public const string Schema = """
        {"type": "record", "name": "TillLine", "namespace": "shop", "fields": [
          {"name": "transaction", "type": "string"}, {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}},
          {"name": "sku", "type": "string"}, {"name": "product", "type": "string"}, {"name": "quantity", "type": "int"},
          {"name": "unit_price", "type": {"type": "bytes", "logicalType": "decimal", "precision": 12, "scale": 3}},
          {"name": "customer", "type": "string"}, {"name": "country", "type": "string"}, {"name": "occurrence", "type": "int"}]}
        """;

    // The mock keeps 5 MiB of each partition, which bounds the messages.
    private const int Partitions = 64;
    private const int Copies = 10;

    // Streamiz would take minutes over all of them, so it gets the first part.
    private const int StreamizShare = 30;

    public override async Task RunAsync(BenchRun run)
    {
        using var kafka = KafkaCluster.Mock();
        await using var registry = await RegistryStandIn.StartAsync();
        var data = RetailData.Of(run);
        var all = await FillAsync(kafka, registry, "all", data.Tenfold, data.Lines * Copies);
        var part = await FillAsync(kafka, registry, "part", data.Tenfold, all.Count / StreamizShare);
        var expected = (await Ours(kafka, registry, part)).Totals;

        List<double> ours = [], bare = [], streamiz = [];
        for (var repeat = 0; repeat < run.Repeats; repeat++)
        {
            bare.Add(Math.Max(Bare(kafka, all, queueKbytes: null), Bare(kafka, all, KafkaClients.QueueKbytes)));
            ours.Add((await Ours(kafka, registry, all)).Rate);
            var (rate, totals) = await StreamizViews.RunAsync(kafka, part.Name, part.Count);
            BenchRun.Agree("the views' rows, revenue and transactions", expected, totals);
            streamiz.Add(rate);
            Console.WriteLine(FormattableString.Invariant($"(LiveInsight {ours[^1]:N0}, bare loop {bare[^1]:N0}, Streamiz {rate:N0})"));
        }

        BenchRun.Report($"LiveInsight, {all.Count:N0} messages", BenchRun.Median(ours), "a second");
        BenchRun.Report("bare consume loop", BenchRun.Median(bare), "a second");
        BenchRun.Report($"Streamiz, {part.Count:N0} messages, nothing durable", BenchRun.Median(streamiz), "a second");
        run.AtLeast("LiveInsight against Streamiz", BenchRun.Median(ours) / BenchRun.Median(streamiz), "times", 5);
        run.AtLeast("LiveInsight against the bare loop", 100 * BenchRun.Median(ours) / BenchRun.Median(bare), "%", 50);
    }

    private static async Task<Filled> FillAsync(KafkaCluster kafka, RegistryStandIn registry, string topic, string file, int count)
    {
        var schema = new AvroSchema(Schema);
        using var client = RegistryClient.For(new KafkaSettings { SchemaRegistry = registry.Url })!;
        var prefix = SchemaKey.PrefixOfId(await client.RegisterAsync($"{kafka.NewTopic(topic, Partitions)}-value", schema));
        var config = new ProducerConfig
        {
            BootstrapServers = kafka.Brokers,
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
                Time = DateTimeOffset.Parse(row["InvoiceDate"].Span, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal),
                Sku = row["StockCode"].ToString(),
                Product = row["Description"].ToString(),
                Quantity = row["Quantity"].Parse<int>(),
                UnitPrice = row["UnitPrice"].Parse<decimal>(),
                Customer = row["CustomerID"].ToString(),
                Country = row["Country"].ToString(),
                Occurrence = counts[text.ToUpperInvariant()] = counts.GetValueOrDefault(text.ToUpperInvariant()) + 1,
            };
            revenue += line.Quantity * line.UnitPrice;
            producer.Produce(topic, new()
            {
                Key = invoice,
                Value = encoder.Convert(prefix, schema, JsonSerializer.SerializeToUtf8Bytes(line, ResultFormats.Json))
            });
        }

        producer.Flush();
        return new Filled(topic, count, revenue);
    }

    /// <summary>
    /// From the first message to the last. The ceiling is the faster of the client's usual queue and LiveInsight's small one.
    /// </summary>
    private static double Bare(KafkaCluster kafka, Filled topic, int? queueKbytes)
    {
        using var consumer = kafka.Consumer("bare", queueKbytes);
        consumer.Assign(Enumerable.Range(0, Partitions).Select(number => new TopicPartitionOffset(topic.Name, number, Offset.Beginning)));
        var clock = new Stopwatch();
        for (var read = 0; read < topic.Count; clock.Start())
        {
            var message = consumer.Consume(TimeSpan.FromSeconds(30))
                ?? throw new RefusalException("The mock cluster has dropped messages. Use a smaller --scale.");
            read += message.IsPartitionEOF ? 0 : 1;
        }

        return topic.Count / clock.Elapsed.TotalSeconds;
    }

    /// <summary>The shipped program on a new data folder, from when it listens until its ledger holds every message.</summary>
    private static async Task<(double Rate, string Totals)> Ours(KafkaCluster kafka, RegistryStandIn registry, Filled topic)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure($"kafka:\n  schema_registry: {registry.Url}");
        using var server = await ServerProcess.Serve(sandbox, "--kafka", kafka.Brokers, "--topic", topic.Name);
        var clock = Stopwatch.StartNew();
        Ledger ledger;
        while ((ledger = (await server.Json("/api/v1/ledger")).AsLedger()).Received < topic.Count && clock.Elapsed.TotalMinutes < 10)
        {
            // Asking takes the same cores, so it is done often only near the end.
            await Task.Delay(topic.Count - ledger.Received > 600_000 ? 250 : 25);
        }

        var rate = topic.Count / clock.Elapsed.TotalSeconds;
        BenchRun.Agree("the ledger", ledger, Ledger.Of(topic.Count, 0, 0));
        BenchRun.Agree("revenue", (await server.Json("/api/v1/query/sales"))[0].Number("revenue"), topic.Revenue);
        var totals = new StringBuilder();
        foreach (var view in StreamizViews.Views.Where(_ => topic.Name == "part"))
        {
            var rows = await server.Json(
                $"/api/v1/query/sales?by={string.Join(',', view.By)}&window={view.Window}&measures=revenue,transactions");
            totals.Append(StreamizViews.Describe(
                view, [.. rows.EnumerateArray().Select(row => (row.Number("revenue"), row.Number("transactions")))]));
        }

        return (rate, totals.ToString());
    }

    private sealed record Filled(string Name, int Count, decimal Revenue);
}

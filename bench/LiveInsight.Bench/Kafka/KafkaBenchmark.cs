using System.Diagnostics;
using Confluent.Kafka;
using LiveInsight.Kafka;

namespace LiveInsight.Bench;

internal sealed class KafkaBenchmark()
    : Benchmark("kafka", "a backlog from Kafka to committed views: as Avro, as JSON, and with three views published")
{
    private static readonly string[] PublishedViews = ["kpis", "kpis-by-country", "units-by-product"];

    public override async Task RunAsync(BenchRun run)
    {
        await using var registry = await RegistryStandIn.StartAsync();
        using var topics = new SalesTopics(registry);
        var data = RetailData.Of(run);
        var avroTopic = await topics.FillAsync("avro", MessageFormat.Avro, data.Tenfold, data.Lines * 10);
        var jsonTopic = await topics.FillAsync("json", MessageFormat.Json, data.Tenfold, avroTopic.Count);

        List<Measured> bare = [], avro = [], json = [], published = [];
        for (var repeat = 0; repeat < run.Repeats; repeat++)
        {
            // The ceiling is the faster of the client's usual queue and LiveInsight's small one.
            int?[] queues = [null, KafkaClients.QueueKbytes];
            bare.Add(queues.Select(kbytes => Bare(topics.Kafka, avroTopic, kbytes)).MinBy(cost => cost.Seconds)!);
            avro.Add(await topics.ServeAsync(avroTopic));
            json.Add(await topics.ServeAsync(jsonTopic));
            published.Add(await PublishAsync(topics, jsonTopic, repeat));
        }

        var bareSeconds = Report("bare consume loop, with the mock's CPU", bare, avroTopic);
        var avroSeconds = Report($"{avroTopic.Count:N0} messages as Avro", avro, avroTopic);
        var jsonSeconds = Report("as JSON", json, jsonTopic);
        var publishedSeconds = Report("as JSON, with three views published", published, jsonTopic);
        run.AtLeast("Avro against the bare loop", 100 * bareSeconds / avroSeconds, "%", 55);
        run.AtLeast("JSON against Avro", 100 * avroSeconds / jsonSeconds, "%", 70);
        run.AtMost("three views published, against none", publishedSeconds / jsonSeconds, "times", 1.15);
    }

    /// <summary>Gives the median of the seconds.</summary>
    private static double Report(string what, List<Measured> costs, SalesTopic topic)
    {
        var seconds = BenchRun.Median(costs.Select(cost => cost.Seconds));
        var cpu = BenchRun.Median(costs.Select(cost => cost.CpuSeconds));
        BenchRun.Report(
            what, Math.Round(topic.Count / seconds), "a second", FormattableString.Invariant($"{cpu:F1} CPU s"));
        return seconds;
    }

    private static Task<Measured> PublishAsync(SalesTopics topics, SalesTopic sales, int repeat)
    {
        var outputs = PublishedViews.ToDictionary(view => view, view => topics.Kafka.NewTopic($"{view}-{repeat}", 8));
        var entries = outputs.Select(output => $"{output.Key}: {{ topic: {output.Value} }}");
        return topics.ServeAsync(sales, $"kafka_views: {{ {string.Join(", ", entries)} }}", server =>
        {
            // What the server had not sent when the clock stopped must not arrive during the check.
            server.Kill();
            foreach (var topic in outputs.Values)
            {
                var revenue = topics.Kafka.Latest(topic).Sum(row => row.Number("revenue"));
                BenchRun.Agree($"the revenue on {topic}", revenue, sales.Revenue);
            }

            return Task.CompletedTask;
        });
    }

    /// <summary>From the first message to the last.</summary>
    private static Measured Bare(KafkaCluster kafka, SalesTopic topic, int? queueKbytes)
    {
        using var consumer = kafka.Consumer("bare", queueKbytes);
        consumer.Assign(Enumerable.Range(0, SalesTopics.Partitions)
            .Select(number => new TopicPartitionOffset(topic.Name, number, Offset.Beginning)));
        var (clock, cpuBefore) = (new Stopwatch(), Environment.CpuUsage.TotalTime);
        for (var read = 0; read < topic.Count; clock.Start())
        {
            var message = consumer.Consume(TimeSpan.FromSeconds(30))
                ?? throw new RefusalException("The mock cluster has dropped messages. Use a smaller --scale.");
            read += message.IsPartitionEOF ? 0 : 1;
        }

        return new Measured(clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds, 0);
    }
}

using System.Diagnostics;
using System.Text.Json;
using Confluent.Kafka;

namespace LiveInsight.Bench;

/// <summary>Every sale is of one unit, so the count of lines in a view's row says which sales it holds.</summary>
internal sealed class ViewLatencyBenchmark()
    : Benchmark(
        "view-latency",
        "from a sale on a topic to its row on a view's topic, at 2,000 lines a second, with three views")
{
    private const int LinesPerSecond = 2_000;
    private const int WarmUpLines = 5 * LinesPerSecond;

    public override async Task RunAsync(BenchRun run)
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        Array.ForEach(["sales", "totals", "kpis", "hours"], topic => kafka.NewTopic(topic));

        // Unlike a broker, the mock does not answer a waiting fetch when a message comes.
        sandbox.Configure("""
            kafka: { topics: { sales: }, properties: { fetch.wait.max.ms: 5 } }
            kafka_views:
              kpis: { topic: kpis }
              store-hourly: { topic: hours }
              revenue-by-category: { topic: totals }
            """);
        using var server = await ServerProcess.Serve(sandbox);
        var sentAt = new long[WarmUpLines + (int)(run.Scaled(30) * LinesPerSecond)];
        var receiving = Task.Factory.StartNew(() => Receive(kafka, sentAt), TaskCreationOptions.LongRunning);
        await SendAsync(kafka, sentAt);
        var latencies = (await receiving)[WarmUpLines..];
        BenchRun.Report("The server's CPU", Measured.Of(server.Id)!.CpuSeconds, "s");
        BenchRun.Report("Median", BenchRun.Median(latencies), "ms");
        run.AtMost("p99", BenchRun.Percentile(latencies, 0.99), "ms", 100);
    }

    private static async Task SendAsync(KafkaCluster kafka, long[] sentAt)
    {
        using var producer = new ProducerBuilder<Null, string>(
            new ProducerConfig { BootstrapServers = kafka.Brokers, LingerMs = 1 }).Build();
        var clock = Stopwatch.StartNew();
        for (var sent = 0; sent < sentAt.Length; await Task.Delay(5))
        {
            for (; sent < Math.Min(sentAt.Length, clock.Elapsed.TotalSeconds * LinesPerSecond); sent++)
            {
                var time = DateTime.UtcNow;
                var sale = JsonSerializer.Serialize(
                    new { transaction = sent, time, store = sent % 20, category = "Tea", amount = 1 });
                sentAt[sent] = Stopwatch.GetTimestamp();
                producer.Produce("sales", new() { Value = sale });
            }
        }

        producer.Flush();
    }

    private static List<double> Receive(KafkaCluster kafka, long[] sentAt)
    {
        using var consumer = kafka.Consumer("latency");
        consumer.Assign(new TopicPartitionOffset("totals", 0, Offset.Beginning));
        var latencies = new List<double>();
        while (latencies.Count < sentAt.Length)
        {
            var next = consumer.Consume(TimeSpan.FromSeconds(60))
                ?? throw new TimeoutException("The view's topic stays silent.");
            var lines = next.IsPartitionEOF ? 0 : JsonElement.Parse(next.Message.Value).Number("lines");
            while (latencies.Count < lines)
            {
                latencies.Add(Stopwatch.GetElapsedTime(sentAt[latencies.Count]).TotalMilliseconds);
            }
        }

        return latencies;
    }
}

using System.Text.Json;
using Confluent.Kafka;
using LiveInsight.Kafka;
using LiveInsight.Tests.Engine;

namespace LiveInsight.Tests.Kafka;

/// <summary>
/// Seeded sales on a topic of the mock cluster, with what they must add up to. The lines of a transaction are spread
/// over the partitions, and so over the workers; a fifth of the messages are sent again, to any partition; and some
/// have no id, so that only their position guards them. Each message is a batch of its own. The mock hands out one
/// batch a fetch, so its delay sets the pace of the reader.
/// </summary>
internal sealed class Backlog
{
    public const string Topic = "sales";
    public const int Partitions = 4;

    private static readonly DateTimeOffset Opening = new(2025, 3, 1, 22, 0, 0, TimeSpan.Zero);

    private readonly KafkaCluster kafka;
    private readonly Random random;
    private readonly List<Line[]> messages = [];

    public Backlog(KafkaCluster kafka, int seed)
    {
        (this.kafka, random) = (kafka, new Random(seed));
        kafka.NewTopic(Topic, Partitions);
    }

    /// <summary>The lines sent so far, repeats included.</summary>
    public long Sent { get; private set; }

    /// <summary>Sends more, until so many lines are waiting.</summary>
    public void TopUp(long received, int waiting)
    {
        var config = new ProducerConfig { BootstrapServers = kafka.Brokers, BatchNumMessages = 1, LingerMs = 0 };
        using var producer = new ProducerBuilder<Null, byte[]>(config).SetLogHandler((_, _) => { }).Build();
        using var encoder = new JsonToAvro();
        var sends = new List<Task>();
        while (Sent - received < waiting)
        {
            var lines = random.Next(5) == 0 && messages.Count > 0
                && messages[random.Next(messages.Count)] is [{ Transaction: not null }, ..] again ? again : NewLines();
            var json = JsonSerializer.SerializeToUtf8Bytes(
                new
                {
                    lines[0].Transaction,
                    lines[0].Time,
                    lines[0].Store,
                    lines[0].Payment,

                    // Up to three messages share a transaction.
                    Partial = true,
                    Lines = lines.Select(line => new { line.Product, line.Quantity, line.Amount })
                },
                ResultFormats.Json);
            var value = random.Next(2) == 0
                ? json
                : encoder.Convert(SchemaKey.PrefixOfFingerprint(OwnSchemas.Sale.Fingerprint), OwnSchemas.Sale, json);
            sends.Add(
                producer.ProduceAsync(new TopicPartition(Topic, messages.Count % Partitions), new() { Value = value }));
            messages.Add(lines);
            Sent += lines.Length;
        }

        Assert.True(Task.WaitAll([.. sends], TimeSpan.FromMinutes(2)));
    }

    /// <summary>
    /// Waits until the server has it all, and holds its ledger and its results to a naive recomputation.
    /// </summary>
    public async Task Verify(ServerProcess server)
    {
        List<Line> lines =
        [
            .. NaiveSales.WithoutDuplicates(messages.Where(message => message[0].Transaction is not null)),
            .. messages.Where(message => message[0].Transaction is null).SelectMany(message => message),
        ];
        Assert.True(lines.Count < Sent);
        await server.Reaches(Ledger.Of(lines.Count, Sent - lines.Count, 0));

        var naive = new NaiveSales(lines, TimeZoneInfo.Utc);
        foreach (var (by, window) in new[] { ("store", "1h"), ("product", ""), ("payment", "15m"), ("store", "day") })
        {
            var query = new Query("sales") { By = [by], Window = window == "" ? null : Window.Parse(window) };
            var rows = (await server.Json($"/api/v1/query/sales?by={by}&window={window}")).EnumerateArray().ToList();
            var table = new ResultTable(
                [.. rows[0].EnumerateObject().Select(cell => cell.Name)],
                [.. rows.Select(row => row.EnumerateObject().Select(cell => cell.Value.ValueKind == JsonValueKind.Number
                    ? cell.Value.GetDecimal() : (object?)cell.Value.GetString()).ToArray())]);
            Assert.Equal(naive.Answer(query), NaiveSales.Describe(table, query));
        }
    }

    private Line[] NewLines()
    {
        var number = messages.Count / 3;
        var head = new Line(Opening.AddSeconds((number * 7) + random.Next(90)), 0)
        {
            Transaction = random.Next(6) == 0 ? null : $"T{number}",
            Store = number % 2 == 0 ? "North" : "South",
            Payment = number % 3 == 0 ? "Cash" : "Card",
        };
        var line = head with { Product = $"P{random.Next(5)}", Amount = random.Next(-200, 5000) / 100m };
        return random.Next(3) switch
        {
            0 => [line],
            1 => [line, line],
            _ => [line, head with { Product = "Bag", Amount = 0.1m, Quantity = 2 }]
        };
    }
}

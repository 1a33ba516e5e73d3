using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LiveInsight.Tests.Support;

/// <summary>
/// Kafka for one test: the mock cluster, or the real one that <c>LIVEINSIGHT_TEST_KAFKA</c> names.
/// The mock keeps only the last 5 MiB of a partition, and creates a topic of four partitions when a producer first
/// names it.
/// </summary>
internal sealed class KafkaCluster : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly MockBrokers? mock;
    private readonly Lazy<IProducer<byte[]?, byte[]?>> producer;

    // A real cluster is shared with other tests and earlier runs.
    private readonly string suffix = "";

    private KafkaCluster(string? real)
    {
        mock = real is null ? new MockBrokers(1) : null;
        suffix = real is null ? "" : $"-{Guid.NewGuid():N}";
        Brokers = real ?? mock!.Address;
        producer = new(() =>
            new ProducerBuilder<byte[]?, byte[]?>(new ProducerConfig(Config()) { EnableIdempotence = true }).Build());
    }

    public string Brokers { get; }

    public bool IsMock => mock is not null;

    /// <summary>A consumer group that no other test uses.</summary>
    public string Group => "liveinsight" + suffix;

    /// <summary>Fault injection, in a cluster from <see cref="Mock"/>.</summary>
    public MockBrokers Faults => mock!;

    /// <summary>For a test that injects faults, or that needs topics of fixed names.</summary>
    public static KafkaCluster Mock() => new(null);

    /// <summary>For a test that takes its topics from <see cref="NewTopic"/>.</summary>
    public static KafkaCluster Any() => new(Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_KAFKA"));

    /// <summary>Makes this the sandbox's Kafka.</summary>
    public void Join(Sandbox sandbox)
    {
        sandbox.Variables["LIVEINSIGHT_KAFKA__BROKERS"] = Brokers;
        sandbox.Variables["LIVEINSIGHT_KAFKA__GROUP"] = Group;
    }

    /// <summary>Creates a topic, and gives its name, which on the mock is the one asked for.</summary>
    public string NewTopic(string name, int partitions = 1)
    {
        if (mock is not null)
        {
            mock.CreateTopic(name, partitions);
            return name;
        }

        CreateRealTopic(name + suffix, partitions);
        return name + suffix;
    }

    /// <summary>Deletes a topic, and creates an empty one of the same name.</summary>
    public void Recreate(string topic, int partitions = 1)
    {
        if (mock is not null)
        {
            mock.DeleteTopic(topic);
            mock.CreateTopic(topic, partitions);
            return;
        }

        Administer(admin => admin.DeleteTopicsAsync([topic]));
        AwaitPartitions(topic, 0);
        CreateRealTopic(topic, partitions);
    }

    /// <summary>Deletes the first partition's messages before an offset, as retention does.</summary>
    public void DeleteBefore(string topic, long offset)
    {
        if (mock is not null)
        {
            mock.DeleteBefore(topic, 0, offset);
            return;
        }

        Administer(admin => admin.DeleteRecordsAsync([new TopicPartitionOffset(topic, 0, offset)]));
    }

    public void Down() => Faults.Down();

    public void Up() => Faults.Up();

    public void Produce(string topic, params IEnumerable<string> texts) =>
        Produce(topic, 0, texts.Select(text => Message(Encoding.UTF8.GetBytes(text))));

    public void Produce(string topic, params IEnumerable<byte[]?> values) => Produce(topic, 0, values.Select(Message));

    /// <summary>Returns once the messages are acknowledged.</summary>
    public void Produce(string topic, int partition, params IEnumerable<Message<byte[]?, byte[]?>> messages)
    {
        var sends = messages.Select(
            message => producer.Value.ProduceAsync(new TopicPartition(topic, partition), message)).ToArray();
        Assert.True(Task.WaitAll(sends, Patience), $"Kafka did not acknowledge the messages for {topic}.");
    }

    /// <summary>All that a topic holds now, each partition in its order; nothing if it does not exist.</summary>
    public List<KafkaMessage> Read(string topic)
    {
        using var consumer = Consumer("reader" + suffix);
        var partitions = PartitionsOf(topic);
        consumer.Assign(partitions.Select(partition => new TopicPartitionOffset(partition, Offset.Beginning)));
        var messages = new List<KafkaMessage>();
        for (var open = partitions.ToHashSet(); open.Count > 0;)
        {
            var next = consumer.Consume(Patience) ?? throw new TimeoutException($"The end of {topic} did not come.");
            if (next.IsPartitionEOF)
            {
                open.Remove(next.TopicPartition);
            }
            else
            {
                var key = next.Message.Key is null ? null : Encoding.UTF8.GetString(next.Message.Key);
                messages.Add(
                    new KafkaMessage(next.Partition, next.Offset, key, next.Message.Value, next.Message.Headers));
            }
        }

        return messages;
    }

    /// <summary>The JSON values that compaction would leave.</summary>
    public List<JsonElement> Latest(string topic) =>
        [.. Read(topic).GroupBy(message => message.Key).Select(same => same.Last().Text).OfType<string>()
            .Select(text => JsonElement.Parse(text))];

    /// <summary>The sum of the offsets that <see cref="Group"/> has committed, as a lag tool sees them.</summary>
    public long Committed(string topic)
    {
        using var consumer = Consumer(Group);
        return consumer.Committed(PartitionsOf(topic), Patience).Sum(partition => Math.Max(0, partition.Offset.Value));
    }

    public IConsumer<byte[]?, byte[]?> Consumer(string group, int? queueKbytes = null) =>
        new ConsumerBuilder<byte[]?, byte[]?>(
        new ConsumerConfig(Config())
        {
            GroupId = group,
            EnableAutoCommit = false,
            EnablePartitionEof = true,
            FetchWaitMaxMs = 10,
            FetchQueueBackoffMs = 10,
            QueuedMaxMessagesKbytes = queueKbytes,
        }).Build();

    public void Dispose()
    {
        if (producer.IsValueCreated)
        {
            producer.Value.Dispose();
        }

        mock?.Dispose();
    }

    private static Message<byte[]?, byte[]?> Message(byte[]? value) => new() { Value = value };

    private Dictionary<string, string> Config() =>
        new() { ["bootstrap.servers"] = Brokers, ["log_level"] = "0", ["reconnect.backoff.max.ms"] = "200" };

    private void Administer(Func<IAdminClient, Task> request)
    {
        using var admin = new AdminClientBuilder(Config()).Build();
        request(admin).GetAwaiter().GetResult();
    }

    private void CreateRealTopic(string topic, int partitions)
    {
        Administer(admin => admin.CreateTopicsAsync(
            [new TopicSpecification { Name = topic, NumPartitions = partitions, ReplicationFactor = -1 }]));
        AwaitPartitions(topic, partitions);
    }

    /// <summary>The brokers learn of a change a moment after the controller has confirmed it.</summary>
    private void AwaitPartitions(string topic, int count) =>
        Eventually.True(() => PartitionsOf(topic).Count == count).GetAwaiter().GetResult();

    private List<TopicPartition> PartitionsOf(string topic)
    {
        using var admin = new DependentAdminClientBuilder(producer.Value.Handle).Build();
        return [.. admin.GetMetadata(Patience).Topics.Where(found => found.Topic == topic)
            .SelectMany(found => found.Partitions)
            .Select(partition => new TopicPartition(topic, partition.PartitionId))];
    }
}

/// <param name="Value">Null in a tombstone.</param>
internal sealed record KafkaMessage(int Partition, long Offset, string? Key, byte[]? Value, Headers Headers)
{
    public string? Text => Value is null ? null : Encoding.UTF8.GetString(Value);

    public string Header(string name) => Encoding.UTF8.GetString(Headers.GetLastBytes(name));
}

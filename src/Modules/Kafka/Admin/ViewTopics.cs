using System.Text;
using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LiveInsight.Kafka;

internal sealed class ViewTopics(KafkaClients clients) : IKafkaTopics
{
    private static readonly TimeSpan ReadingPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PolicyLasts = TimeSpan.FromSeconds(30);

    private readonly TopicAdmin admin = new(clients);
    private readonly Dictionary<string, (CompactedTopic Topic, long At)> known = [];
    private Dictionary<string, int> partitions = [];

    public async Task RefreshAsync(CancellationToken cancel) =>
        partitions = (await admin.ListAsync(cancel)).Topics.ToDictionary(
            topic => topic.Topic, topic => topic.Partitions.Count);

    public async Task<CompactedTopic> EnsureCompactedAsync(string topic, CancellationToken cancel)
    {
        if (!partitions.ContainsKey(topic))
        {
            await CreateAsync(topic, cancel);
        }

        var (before, at) = known.GetValueOrDefault(topic);
        var id = (await admin.DescribeAsync([topic]).WaitAsync(cancel)).GetValueOrDefault(topic)?.Id ?? before?.Id;
        if (before is null || before.Id != id || TimeProvider.System.GetElapsedTime(at) > PolicyLasts)
        {
            var fault = await admin.IsCompactedAsync(topic).WaitAsync(cancel) == false
                ? TopicAdmin.NotCompacted(topic)
                : null;
            known[topic] = (new CompactedTopic(id, fault), TimeProvider.System.GetTimestamp());
        }

        return known[topic].Topic;
    }

    public async Task<Dictionary<int, long>> EndsAsync(string topic, CancellationToken cancel)
    {
        var latest = Enumerable.Range(0, partitions[topic]).Select(number => new TopicPartitionOffsetSpec
        {
            TopicPartition = new TopicPartition(topic, number),
            OffsetSpec = OffsetSpec.Latest(),
        });
        try
        {
            var reply = await admin.Client.ListOffsetsAsync(
                latest, new ListOffsetsOptions { RequestTimeout = TopicAdmin.Patience })
                .WaitAsync(cancel);
            return reply.ResultInfos.Select(info => info.TopicPartitionOffsetError)
                .ToDictionary(end => end.Partition.Value, end => end.Offset.Value);
        }
        catch (KafkaException error)
        {
            throw new RefusalException($"The topic {topic} is not ready. {clients.Explain(error.Error)}", error);
        }
    }

    public Task<HashSet<string>> KeysFromAsync(string topic, Dictionary<int, long> offsets, CancellationToken cancel) =>
        Task.Run(() => KeysFrom(topic, offsets, cancel), cancel);

    public void Dispose() => admin.Dispose();

    private HashSet<string> KeysFrom(string topic, Dictionary<int, long> offsets, CancellationToken cancel)
    {
        using var consumer = clients.NewConsumer();
        consumer.Assign(offsets.Select(start => new TopicPartitionOffset(topic, start.Key, start.Value)));
        var (keys, unfinished) = (new HashSet<string>(), offsets.Keys.ToHashSet());
        while (unfinished.Count > 0)
        {
            var next = ReadingProbe.Next(consumer, clients, ReadingPatience, cancel);
            if (next.IsPartitionEOF)
            {
                unfinished.Remove(next.Partition);
            }
            else if (next.Message.Key is { } key)
            {
                keys.Add(Encoding.UTF8.GetString(key));
            }
        }

        return keys;
    }

    private async Task CreateAsync(string topic, CancellationToken cancel)
    {
        try
        {
            try
            {
                await admin.CreateAsync([new OutgoingTopic(topic, IsCompacted: true)], TopicAdmin.Patience, cancel);
            }
            catch (KafkaException error)
                when (error.Error.Code is ErrorCode.Local_UnsupportedFeature or ErrorCode.Local_TimedOut)
            {
                // A broker that takes no such request may still create a topic that is asked for by name.
                await Task.Run(() => admin.Client.GetMetadata(topic, TopicAdmin.Patience), cancel);
            }
        }
        catch (KafkaException error)
        {
            throw new RefusalException(
                await admin.ExplainHiddenAsync([topic])
                ?? $"The topic {topic} does not exist, and could not be created. "
                    + $"{clients.Explain(error.Error)} Create it, compacted.",
                error);
        }

        // The brokers learn of it a moment later.
        for (var tries = 0; !partitions.ContainsKey(topic); tries++)
        {
            if (tries == 10)
            {
                throw new RefusalException($"The topic {topic} does not exist. Create it, compacted.");
            }

            await Task.Delay(50 * tries, cancel);
            await RefreshAsync(cancel);
        }
    }
}

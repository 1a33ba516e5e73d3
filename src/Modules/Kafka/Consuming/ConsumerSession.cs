using Confluent.Kafka;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Kafka;

/// <summary>
/// One consumer and its poll loop, on a thread of its own. Workers on a shared database divide the partitions through the group.
/// The embedded store has one reader, which takes them all without joining, and so never waits for a rebalance after a crash.
/// </summary>
internal sealed class ConsumerSession(
    Dictionary<string, Topic> topics, TopicWatch watch, KafkaClients clients, GeneralSettings general,
    IServiceProvider services, CancellationToken cancel)
{
    private const int MostMessagesInRound = 16_384;

    private static readonly TimeSpan IdlePoll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestRound = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ChoreInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestHandOver = TimeSpan.FromSeconds(3);

    private readonly Dictionary<(string Topic, int Partition), PartitionReader> readers = [];
    private readonly TimeProvider clock = TimeProvider.System;
    private IConsumer<byte[]?, byte[]?> consumer = null!;
    private volatile PartitionFigures[] figures = [];

    public IReadOnlyList<PartitionFigures> Figures => figures;

    private bool IsInGroup => general.Database is not null;

    public void Run()
    {
        using var owned = consumer = clients.NewConsumer(builder => builder
            .SetPartitionsAssignedHandler((_, partitions) => Open(partitions))
            .SetPartitionsRevokedHandler((_, partitions) => Close(partitions.Select(partition => partition.TopicPartition)))
            .SetPartitionsLostHandler((_, partitions) => Close(partitions.Select(partition => partition.TopicPartition))));
        try
        {
            // The topics' ids say whether the stored positions still mean anything.
            while (watch.Topics is null)
            {
                Task.Delay(10, cancel).GetAwaiter().GetResult();
            }

            if (IsInGroup)
            {
                consumer.Subscribe(topics.Keys);
            }

            Poll();
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            Close([.. readers.Values.Select(reader => reader.Partition)]);
        }
        finally
        {
            readers.Clear();
            Leave();
        }
    }

    private void Poll()
    {
        for (long lastChores = 0; ; cancel.ThrowIfCancellationRequested())
        {
            if (clock.GetElapsedTime(lastChores) > ChoreInterval)
            {
                DoChores();
                lastChores = clock.GetTimestamp();
            }

            ReadRound();
            foreach (var reader in readers.Values)
            {
                reader.Submit();
                reader.Settle();
            }
        }
    }

    /// <summary>Takes what has been fetched, so parcels are single messages on a quiet day and thousands in a backlog.</summary>
    private void ReadRound()
    {
        PartitionReader? reader = null;
        var started = clock.GetTimestamp();
        for (var taken = 0; taken < MostMessagesInRound && Next(taken == 0 ? IdlePoll : TimeSpan.Zero) is { } message; taken++)
        {
            if (reader is not { IsClosed: false } || reader.Partition.Partition != message.Partition || reader.Partition.Topic != message.Topic)
            {
                reader = readers.GetValueOrDefault((message.Topic, message.Partition));
            }

            reader?.Take(message);
            if (taken % 64 == 63 && clock.GetElapsedTime(started) > LongestRound)
            {
                return;
            }
        }
    }

    private ConsumeResult<byte[]?, byte[]?>? Next(TimeSpan timeout)
    {
        try
        {
            return consumer.Consume(timeout);
        }
        catch (ConsumeException error) when (!error.Error.IsFatal)
        {
            // The client tries again by itself.
            watch.Report(error.Error);
            return null;
        }
    }

    private void DoChores()
    {
        var known = watch.Topics!;
        var unread = known.SelectMany(topic => Enumerable.Range(0, topic.Value.Partitions).Select(number => (Topic: topic.Key, Number: number)))
            .Where(partition => !readers.ContainsKey(partition));
        if (!IsInGroup && Open([.. unread.Select(partition => new TopicPartition(partition.Topic, partition.Number))]) is [_, ..] added)
        {
            consumer.IncrementalAssign(added);
        }

        foreach (var reader in readers.Values)
        {
            reader.Tend(known.GetValueOrDefault(reader.Partition.Topic)?.Id);
        }

        figures = [.. readers.Values.Select(reader => reader.Figures).OfType<PartitionFigures>()];
    }

    private List<TopicPartitionOffset> Open(List<TopicPartition> partitions) => partitions.ConvertAll(partition =>
    {
        var link = new PartitionLink(consumer, partition, IsInGroup);
        var reader = readers[(partition.Topic, partition.Partition)] =
            ActivatorUtilities.CreateInstance<PartitionReader>(services, link, topics[partition.Topic], cancel);
        return new TopicPartitionOffset(partition, reader.Open(watch.Topics!.GetValueOrDefault(partition.Topic)?.Id));
    });

    /// <summary>Waits a little for what was submitted, so that the next owner starts after it and need not be refused.</summary>
    private void Close(IEnumerable<TopicPartition> partitions)
    {
        var closing = partitions.Select(partition => readers.Remove((partition.Topic, partition.Partition), out var reader) ? reader : null)
            .OfType<PartitionReader>().ToList();
        Task.WaitAny([Task.WhenAll(closing.Select(reader => reader.LastCommit))], LongestHandOver);
        closing.ForEach(reader => reader.Close());
    }

    /// <summary>Commits the group's offsets and leaves it. With the brokers away, that would only hold up the shutdown.</summary>
    private void Leave()
    {
        try
        {
            if (watch.IsReachable)
            {
                consumer.Close();
            }
        }
        catch (KafkaException)
        {
            // The group notices by itself, and its offsets are only for show.
        }
    }
}

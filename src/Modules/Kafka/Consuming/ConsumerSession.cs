using System.Runtime.ExceptionServices;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>
/// One consumer and its poll loop, on a thread of its own. Workers on a shared database divide the partitions through
/// the group. The embedded store has one reader, which takes them all without joining, and so never waits for a
/// rebalance after a crash.
/// </summary>
internal sealed class ConsumerSession(
    Dictionary<string, Topic> topics, BrokerWatch watch, KafkaClients clients, KafkaSettings settings,
    bool isInGroup, Fetchers fetchers, PartitionReaders partitionReaders, CancellationToken cancel)
{
    private const int IdlePollMs = 100;

    private static readonly TimeSpan LongestRound = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ChoreInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LeaderPatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestHandOver = TimeSpan.FromSeconds(3);

    private readonly Dictionary<(string Topic, int Partition), PartitionReader> readers = [];
    private readonly TimeProvider clock = TimeProvider.System;
    private IConsumer<byte[]?, byte[]?> consumer = null!;
    private int roomInRound = Parcel.BulkRecords;
    private bool isMember;
    private string? groupTrouble;
    private ExceptionDispatchInfo? handlerFailure;
    private volatile PartitionFigures[] figures = [];

    public IReadOnlyList<PartitionFigures> Figures => figures;

    public void Run()
    {
        using var owned = consumer = clients.NewConsumer(!isInGroup ? null : builder => builder
            .SetPartitionsAssignedHandler((_, partitions) => Handle(() => Join(partitions)))
            .SetPartitionsRevokedHandler((_, partitions) => { Handle(() => GiveUp(partitions)); })
            .SetPartitionsLostHandler((_, partitions) => { Handle(() => GiveUp(partitions)); }));
        try
        {
            // The topics' ids say whether the stored positions still mean anything.
            while (watch.Topics is null)
            {
                Task.Delay(10, cancel).GetAwaiter().GetResult();
            }

            if (isInGroup)
            {
                consumer.Subscribe(topics.Keys);
            }
            else
            {
                FindLeaders();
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

    /// <summary>
    /// A client that is assigned partitions before it knows their leaders looks for them only a second later.
    /// </summary>
    private void FindLeaders()
    {
        try
        {
            foreach (var topic in watch.Topics!.Keys)
            {
                consumer.QueryWatermarkOffsets(new TopicPartition(topic, 0), LeaderPatience);
            }
        }
        catch (KafkaException)
        {
            // The client finds them by itself then.
        }
    }

    private void Poll()
    {
        using var fetcher = fetchers.Open(consumer, takesSeveral: !isInGroup);
        for (long lastChores = 0; ; cancel.ThrowIfCancellationRequested())
        {
            if (clock.GetElapsedTime(lastChores) > ChoreInterval)
            {
                DoChores();
                lastChores = clock.GetTimestamp();
            }

            var isBacklog = ReadRound(fetcher);
            foreach (var reader in readers.Values)
            {
                reader.Submit(isBacklog);
                reader.Settle();
            }
        }
    }

    /// <summary>
    /// Takes what has been fetched, so parcels are single messages on a quiet day and thousands in a backlog.
    /// </summary>
    /// <returns>Whether the partitions hold a round or more that is still unread.</returns>
    private bool ReadRound(IFetcher fetcher)
    {
        var started = clock.GetTimestamp();
        ((nint, string?, int) Source, PartitionReader? Reader) last = default;
        for (var taken = 0; fetcher.HasMessagesInHand || (roomInRound > 0 && !IsOver(started)); taken++)
        {
            var message = fetcher.Next(taken == 0 ? IdlePollMs : 0, roomInRound);
            handlerFailure?.Throw();
            if (!message.Exists)
            {
                break;
            }

            if (message.Failure is { } error)
            {
                Note(error.IsFatal ? throw new KafkaException(error) : error, message);
                continue;
            }

            if (last.Reader is not { IsClosed: false } || last.Source != message.Source)
            {
                last = (message.Source, readers.GetValueOrDefault((message.Topic, message.Partition)));
            }

            last.Reader?.Take(message);
            roomInRound -= message.IsPartitionEnd ? 0 : 1;
        }

        // A round that ends early leaves its room to the next, so that a backlog's parcels still add up to full
        // batches.
        roomInRound = roomInRound > 0 ? roomInRound : Parcel.BulkRecords;
        return readers.Values.Sum(reader => reader.Unread) >= Parcel.BulkRecords;
    }

    /// <summary>The embedded store needs the group only for lag tools, and the watch reports on whole topics.</summary>
    private void Note(Error error, in FetchedMessage message)
    {
        if (readers.GetValueOrDefault((message.Topic, message.Partition)) is { } reader)
        {
            reader.Fail(Diagnosis.OfReading(error, message.Topic, clients));
        }
        else if (isInGroup && error.Code is not (ErrorCode.UnknownTopicOrPart or ErrorCode.TopicAuthorizationFailed))
        {
            groupTrouble = Diagnosis.OfGroup(error, settings.Group, clients);
        }
    }

    private bool IsOver(long started) => clock.GetElapsedTime(started) > LongestRound;

    /// <summary>The client keeps a handler's exception for its own <c>Consume</c>, which is bypassed.</summary>
    private List<TopicPartitionOffset> Handle(Func<List<TopicPartitionOffset>> handler)
    {
        try
        {
            return handler();
        }
        catch (Exception error)
        {
            handlerFailure = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    private List<TopicPartitionOffset> Join(List<TopicPartition> partitions)
    {
        (isMember, groupTrouble) = (true, null);
        return Open(partitions);
    }

    private List<TopicPartitionOffset> GiveUp(List<TopicPartitionOffset> partitions)
    {
        isMember = false;
        Close(partitions.Select(partition => partition.TopicPartition));
        return partitions;
    }

    private void DoChores()
    {
        var known = watch.Topics!;
        var unread = known.SelectMany(topic =>
            Enumerable.Range(0, topic.Value.Partitions).Select(number => (Topic: topic.Key, Number: number)))
            .Where(partition => !readers.ContainsKey(partition))
            .Select(partition => new TopicPartition(partition.Topic, partition.Number));
        if (!isInGroup && Open([.. unread]) is [_, ..] added)
        {
            consumer.IncrementalAssign(added);
        }

        foreach (var reader in readers.Values)
        {
            reader.Tend();
        }

        var partitionTrouble = readers.Values.Select(reader => reader.Trouble)
            .FirstOrDefault(trouble => trouble is not null);
        watch.Trouble = partitionTrouble ?? (isMember ? null : groupTrouble);
        figures = [.. readers.Values.Select(reader => reader.Figures).OfType<PartitionFigures>()];
    }

    private List<TopicPartitionOffset> Open(List<TopicPartition> partitions) => partitions.ConvertAll(partition =>
    {
        var link = new PartitionLink(consumer, partition, isInGroup);
        var reader = readers[(partition.Topic, partition.Partition)] =
            partitionReaders.Create(link, topics[partition.Topic], watch, cancel);
        return new TopicPartitionOffset(partition, reader.Open());
    });

    /// <summary>
    /// Waits a little for what was submitted, so that the next owner starts after it and need not be refused.
    /// </summary>
    private void Close(IEnumerable<TopicPartition> partitions)
    {
        var closing = partitions.Select(
            partition => readers.Remove((partition.Topic, partition.Partition), out var reader) ? reader : null)
            .OfType<PartitionReader>().ToList();
        Task.WaitAny([Task.WhenAll(closing.Select(reader => reader.LastCommit))], LongestHandOver);
        closing.ForEach(reader => reader.Close());
    }

    /// <summary>
    /// Commits the group's offsets and leaves it. With the brokers away, that would only hold up the shutdown.
    /// </summary>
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

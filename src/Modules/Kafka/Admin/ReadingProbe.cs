using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LiveInsight.Kafka;

/// <summary>
/// Tries what the server's consumer will do, short of joining the group, which would disturb running workers.
/// </summary>
internal sealed class ReadingProbe(KafkaClients clients, TopicAdmin admin)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);

    // librdkafka's RD_KAFKA_OFFSET_TAIL(1).
    private static readonly Offset LastMessage = new(-2001);

    /// <summary>The next message or end of a partition, for a consumer that was assigned its partitions.</summary>
    /// <param name="group">Null when the right to the group does not matter.</param>
    public static ConsumeResult<byte[]?, byte[]?> Next(
        IConsumer<byte[]?, byte[]?> consumer, KafkaClients clients, TimeSpan patience, CancellationToken cancel,
        string? group = null)
    {
        for (var started = TimeProvider.System.GetTimestamp(); TimeProvider.System.GetElapsedTime(started) < patience;)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                if (consumer.Consume(Step) is { } next)
                {
                    return next;
                }
            }
            catch (ConsumeException error) when (error.Error.Code != ErrorCode.GroupAuthorizationFailed)
            {
                throw new RefusalException(
                    Diagnosis.OfReading(error.Error, error.ConsumerRecord.Topic, clients), error);
            }
            catch (ConsumeException error)
            {
                if (group is not null)
                {
                    throw new RefusalException(Diagnosis.OfGroup(error.Error, group, clients), error);
                }
            }
        }

        throw new RefusalException(clients.Explain(ErrorCode.Local_TimedOut));
    }

    /// <param name="group">Null on the embedded store, which joins none.</param>
    public async Task RunAsync(IReadOnlyCollection<string> topics, string? group, CancellationToken cancel)
    {
        using var consumer = clients.NewConsumer();
        consumer.Assign(topics.Select(topic => new TopicPartitionOffset(topic, 0, LastMessage)));
        for (var unread = topics.ToHashSet(); unread.Count > 0;)
        {
            unread.Remove(Next(consumer, clients, Patience, cancel, group).Topic);
        }

        if (group is not null && await IsDeniedAsync(group).WaitAsync(cancel))
        {
            throw new RefusalException(Diagnosis.OfGroup(ErrorCode.GroupAuthorizationFailed, group, clients));
        }
    }

    private async Task<bool> IsDeniedAsync(string group)
    {
        List<ConsumerGroupDescription> found;
        try
        {
            var options = new DescribeConsumerGroupsOptions
            {
                RequestTimeout = TopicAdmin.Patience,
                IncludeAuthorizedOperations = true,
            };
            found = (await admin.Client.DescribeConsumerGroupsAsync([group], options)).ConsumerGroupDescriptions;
        }
        catch (DescribeConsumerGroupsException error)
        {
            found = error.Results.ConsumerGroupDescriptions;
        }
        catch (KafkaException error)
        {
            return error.Error.Code == ErrorCode.GroupAuthorizationFailed;
        }

        return found.Exists(description => description.Error.Code == ErrorCode.GroupAuthorizationFailed
            || (description.AuthorizedOperations is [_, ..] allowed && !allowed.Contains(AclOperation.Read)));
    }
}

using System.Collections.Concurrent;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>A producer whose queue holds callers back, and whose first failure is thrown at them.</summary>
internal sealed class Outbox(IProducer<byte[]?, byte[]?> producer, KafkaClients clients) : IDisposable
{
    private static readonly TimeSpan QueuePause = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Dictionary<string, Action<DeliveryReport<byte[]?, byte[]?>>> handlers = [];
    private readonly ConcurrentDictionary<(string Topic, int Partition), long> ends = [];
    private readonly SemaphoreSlim drained = new(0);
    private int undelivered;
    private volatile Failure? failure;

    public async ValueTask SendAsync(string topic, Message<byte[]?, byte[]?> message, CancellationToken cancel)
    {
        if (!handlers.TryGetValue(topic, out var handler))
        {
            TopicName.Check(topic);
            handler = handlers[topic] = report => Note(topic, report);
        }

        while (true)
        {
            cancel.ThrowIfCancellationRequested();
            ThrowIfFailed();
            try
            {
                producer.Produce(topic, message, handler);
                Interlocked.Increment(ref undelivered);
                return;
            }
            catch (KafkaException error) when (error.Error.Code != ErrorCode.Local_QueueFull)
            {
                throw Refusal(topic, error.Error);
            }
            catch (KafkaException)
            {
                await Task.Delay(QueuePause, TimeProvider.System, cancel);
            }
        }
    }

    /// <summary>The client's own <c>Flush</c> looks only every 10 ms whether it is done.</summary>
    public async Task FlushAsync(CancellationToken cancel)
    {
        while (Volatile.Read(ref undelivered) > 0)
        {
            await drained.WaitAsync(cancel);
        }

        ThrowIfFailed();
    }

    public IEnumerable<(int Partition, long End)> EndsOf(string topic) =>
        ends.Where(entry => entry.Key.Topic == topic).Select(entry => (entry.Key.Partition, entry.Value));

    public void Dispose()
    {
        producer.Dispose();
        drained.Dispose();
    }

    private void Note(string topic, DeliveryReport<byte[]?, byte[]?> report)
    {
        if (report.Error.IsError)
        {
            failure ??= new Failure(topic, report.Error);
        }
        else
        {
            ends[(topic, report.Partition.Value)] = report.Offset.Value + 1;
        }

        if (Interlocked.Decrement(ref undelivered) <= 0 && drained.CurrentCount == 0)
        {
            drained.Release();
        }
    }

    private void ThrowIfFailed()
    {
        if (failure is var (topic, error))
        {
            throw Refusal(topic, error);
        }
    }

    private RefusalException Refusal(string topic, Error error)
    {
        var start = $"A message for the topic {topic} was not delivered.";
        return error.Code switch
        {
            ErrorCode.MsgSizeTooLarge or ErrorCode.RecordListTooLarge => new MessageRefusedException(
                $"{start} {clients.Explain(error)} Raise message.max.bytes in kafka.properties, "
                + "and max.message.bytes on the topic."),
            ErrorCode.InvalidRecord or ErrorCode.InvalidMsg =>
                new MessageRefusedException($"{start} {clients.Explain(error)}"),
            ErrorCode.TopicAuthorizationFailed => new RefusalException(
                $"{start} {clients.Explain(error)} Grant Write on the topic."),
            _ when IsMissing(topic, error) =>
                new RefusalException(
                    $"{start} {clients.Place} has no such topic. Create it, or run liveinsight setup."),
            _ => new RefusalException($"{start} {clients.Explain(error)}"),
        };
    }

    /// <summary>
    /// The client waits for a missing topic until the message times out, as it does for an absent broker.
    /// </summary>
    private bool IsMissing(string topic, Error error)
    {
        if (error.Code != ErrorCode.Local_MsgTimedOut)
        {
            return error.Code is ErrorCode.UnknownTopicOrPart or ErrorCode.Local_UnknownTopic;
        }

        try
        {
            using var admin = new DependentAdminClientBuilder(producer.Handle).Build();
            return !admin.GetMetadata(Patience).Topics.Exists(found => found.Topic == topic && !found.Error.IsError);
        }
        catch (KafkaException)
        {
            return false;
        }
    }

    private sealed record Failure(string Topic, Error Error);
}

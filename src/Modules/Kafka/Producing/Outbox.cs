using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>A producer whose queue holds callers back, and whose first failure is thrown at them.</summary>
internal sealed class Outbox : IDisposable
{
    private static readonly TimeSpan QueuePause = TimeSpan.FromMilliseconds(5);

    private readonly IProducer<byte[]?, byte[]?> producer;
    private readonly Func<Error, string> explain;
    private readonly Dictionary<string, Action<DeliveryReport<byte[]?, byte[]?>>> handlers = [];
    private volatile RefusalException? failure;

    public Outbox(IProducer<byte[]?, byte[]?> producer, Func<Error, string> explain) => (this.producer, this.explain) = (producer, explain);

    public async ValueTask SendAsync(string topic, Message<byte[]?, byte[]?> message, CancellationToken cancel)
    {
        if (!handlers.TryGetValue(topic, out var handler))
        {
            TopicName.Check(topic);
            handler = handlers[topic] = report => failure ??= report.Error.IsError ? Refusal(topic, report.Error) : null;
        }

        while (true)
        {
            cancel.ThrowIfCancellationRequested();
            ThrowIfFailed();
            try
            {
                producer.Produce(topic, message, handler);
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

    public async Task FlushAsync(CancellationToken cancel)
    {
        await Task.Run(() => producer.Flush(cancel), cancel);
        ThrowIfFailed();
    }

    public void Dispose() => producer.Dispose();

    private void ThrowIfFailed()
    {
        if (failure is not null)
        {
            throw failure;
        }
    }

    private RefusalException Refusal(string topic, Error error) =>
        new($"A message for the topic {topic} was not delivered. {explain(error)}" + error.Code switch
        {
            ErrorCode.UnknownTopicOrPart or ErrorCode.Local_UnknownTopic => " Create the topic, or run liveinsight setup.",
            ErrorCode.MsgSizeTooLarge => " Raise message.max.bytes in kafka.properties, and on the topic.",
            _ => "",
        });
}

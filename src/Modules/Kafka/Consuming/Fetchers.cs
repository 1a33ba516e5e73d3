using System.Reflection;
using System.Runtime.InteropServices;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Kafka;

/// <summary>Takes a consumer's messages. Dispose of it before the consumer closes.</summary>
internal interface IFetcher : IDisposable
{
    /// <summary>These must all be taken before a partition seeks.</summary>
    bool HasMessagesInHand { get; }

    /// <summary>The next message, which is good until the one after it is asked for.</summary>
    /// <param name="timeoutMs">How long to wait when none is there.</param>
    /// <param name="most">How many it may take in hand, this one among them.</param>
    FetchedMessage Next(int timeoutMs, int most);
}

/// <summary>
/// The <see cref="NativeFetcher"/> needs a handle that Confluent.Kafka does not publish. Should a later version hide
/// it elsewhere, reading goes on through the public <c>Consume</c>.
/// </summary>
internal sealed class Fetchers(ILogger<Fetchers> log)
{
    public string HandleProperty { get; init; } = "LibrdkafkaHandle";

    public IFetcher Open(IConsumer<byte[]?, byte[]?> consumer, bool takesSeveral)
    {
        try
        {
            var hidden = typeof(Handle).GetProperty(HandleProperty, BindingFlags.Instance | BindingFlags.NonPublic);
            if (hidden?.GetValue(consumer.Handle) is SafeHandle handle)
            {
                return new NativeFetcher(handle.DangerousGetHandle(), takesSeveral);
            }
        }
        catch (TypeInitializationException error)
        {
            log.LogDebug(error, "A function of librdkafka was not found.");
        }

        log.LogWarning("This Kafka client cannot be read without copying, so reading is slower.");
        return new PublicFetcher(consumer);
    }

    private sealed class PublicFetcher(IConsumer<byte[]?, byte[]?> consumer) : IFetcher
    {
        public bool HasMessagesInHand => false;

        public FetchedMessage Next(int timeoutMs, int most)
        {
            try
            {
                return consumer.Consume(timeoutMs) is { } result ? new FetchedMessage(result) : default;
            }
            catch (ConsumeException failure)
            {
                var place = failure.ConsumerRecord.TopicPartitionOffset;
                return new FetchedMessage(new() { TopicPartitionOffset = place }, failure.Error);
            }
        }

        public void Dispose()
        {
        }
    }
}

using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>
/// Takes a consumer's messages without copying them. <c>Consume</c> would make six objects of each, which takes as long as decoding
/// and mapping it. The consumer's handlers are called from here, as they are from there.
/// </summary>
/// <param name="takesSeveral">
/// Saves a third of librdkafka's work. Not for the member of a group: a rebalance could outdate the messages in hand.
/// </param>
internal sealed unsafe class Fetcher(IClient consumer, bool takesSeveral) : IDisposable
{
    private const int MostInHand = 256;

    private readonly nint client = Librdkafka.HandleOf(consumer);
    private readonly nint queue = Librdkafka.ConsumerQueue(Librdkafka.HandleOf(consumer));
    private readonly Librdkafka.Message** inHand = (Librdkafka.Message**)NativeMemory.Alloc(MostInHand, (nuint)sizeof(nint));
    private nint count;
    private nint next;

    /// <summary>These must all be taken before a partition seeks.</summary>
    public bool HasMessagesInHand => next < count;

    /// <summary>The next message, which is good until the one after it is asked for. Waits so long when none is there.</summary>
    /// <param name="most">How many it may take in hand, this one among them.</param>
    public FetchedMessage Next(int timeoutMs, int most)
    {
        if (!HasMessagesInHand)
        {
            FreeInHand();
            count = takesSeveral && timeoutMs == 0
                ? Librdkafka.PollSeveral(queue, 0, inHand, Math.Min(most, MostInHand))
                : (inHand[0] = Librdkafka.Poll(client, timeoutMs)) is null ? 0 : 1;
        }

        return HasMessagesInHand ? new FetchedMessage(inHand[next++]) : default;
    }

    /// <summary>Due before the consumer closes.</summary>
    public void Dispose()
    {
        FreeInHand();
        NativeMemory.Free(inHand);
        Librdkafka.DestroyQueue(queue);
    }

    private void FreeInHand()
    {
        for (var message = 0; message < count; message++)
        {
            Librdkafka.Destroy(inHand[message]);
        }

        (count, next) = (0, 0);
    }
}

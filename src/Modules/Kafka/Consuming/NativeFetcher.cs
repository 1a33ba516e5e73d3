using System.Runtime.InteropServices;

namespace LiveInsight.Kafka;

/// <summary>
/// Takes a consumer's messages without copying them. <c>Consume</c> would make six objects of each, which takes as long
/// as decoding and mapping it. The consumer's handlers are called from here, as they are from there.
/// </summary>
/// <param name="client">The consumer's <c>rd_kafka_t</c>.</param>
/// <param name="takesSeveral">
/// Saves a third of librdkafka's work. Not for the member of a group: a rebalance could outdate the messages in hand.
/// </param>
internal sealed unsafe class NativeFetcher(nint client, bool takesSeveral) : IFetcher
{
    private const int MostInHand = 256;

    private readonly nint queue = Librdkafka.ConsumerQueue(client);
    private readonly Librdkafka.Message** inHand =
        (Librdkafka.Message**)NativeMemory.Alloc(MostInHand, (nuint)sizeof(nint));
    private nint count;
    private nint next;

    public bool HasMessagesInHand => next < count;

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

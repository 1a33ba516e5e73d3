using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>
/// The consumer, as one partition uses it. A call that fails, as they do around a rebalance, gives false and can be
/// made again.
/// </summary>
internal sealed class PartitionLink(IConsumer<byte[]?, byte[]?> consumer, TopicPartition partition, bool isInGroup)
{
    private bool isPaused;
    private long shown = -1;

    public TopicPartition Partition { get; } = partition;

    public string Name { get; } = FormattableString.Invariant($"{partition.Topic}/{partition.Partition.Value}");

    /// <summary>As of the last fetch; negative before the first.</summary>
    public (long Low, long High) Watermarks =>
        consumer.GetWatermarkOffsets(Partition) is var marks ? (marks.Low, marks.High) : default;

    public void Pause() => isPaused = isPaused || Try(() => consumer.Pause([Partition]));

    /// <summary>Also due when the partition is given up: the client would remember the pause if it came back.</summary>
    public bool Resume() => !(isPaused = isPaused && !Try(() => consumer.Resume([Partition])));

    public bool Seek(Offset offset) => Try(() => consumer.Seek(new TopicPartitionOffset(Partition, offset)));

    /// <summary>Hands the client an offset to commit to the group, for lag tools.</summary>
    public void Show(long offset)
    {
        if (offset >= 0 && offset != shown
            && Try(() => consumer.StoreOffset(new TopicPartitionOffset(Partition, offset))))
        {
            shown = offset;
        }
    }

    /// <summary>The group's coordinator refuses a commit from a member that it has replaced.</summary>
    public bool IsStillOwned(long offset) =>
        !isInGroup || offset < 0 || Try(() => consumer.Commit([new TopicPartitionOffset(Partition, offset)]));

    private static bool Try(Action call)
    {
        try
        {
            call();
            return true;
        }
        catch (KafkaException error) when (!error.Error.IsFatal)
        {
            return false;
        }
    }
}

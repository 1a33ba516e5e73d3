namespace LiveInsight.Kafka;

internal static class MessageHeaders
{
    /// <summary>Tells a record with no transaction id from its equals, in place of its offset.</summary>
    public const string IdempotencyKey = "Idempotency-Key";

    public const string Reason = "liveinsight-reason";
    public const string Topic = "liveinsight-topic";
    public const string Partition = "liveinsight-partition";
    public const string Offset = "liveinsight-offset";
}

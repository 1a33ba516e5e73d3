using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LiveInsight.Kafka;

/// <summary>A partition's stored position.</summary>
/// <param name="Offset">The next one to read; -1 for the first that there is.</param>
/// <param name="Header">The last CSV header that came, which the next reader needs for the lines after it.</param>
/// <param name="Last">The last message that was taken.</param>
internal sealed record PartitionMark(
    long Offset, string? TopicId = null, string? Header = null, Fingerprint? Last = null)
{
    private static readonly JsonSerializerOptions Json =
        new(ResultFormats.Json) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public static string SourceOf(string group, string topic, int partition) =>
        FormattableString.Invariant($"kafka:{group}:{topic}:{partition}");

    public static PartitionMark Of(StoredPosition? stored) =>
        stored is null ? new(-1) : JsonSerializer.Deserialize<PartitionMark>(stored.Position, Json)!;

    public bool IsOfAnotherTopic(string? topicId) => TopicId is not null && topicId is not null && TopicId != topicId;

    public string ToText() => JsonSerializer.Serialize(this, Json);
}

/// <summary>
/// Tells a message from another at the same offset. The leader epoch would not: a broker that is restored from a copy
/// of its folder goes on under an old one.
/// </summary>
internal readonly record struct Fingerprint(long Offset, long Hash)
{
    public static Fingerprint Of(in FetchedMessage message) =>
        new(message.Offset, KeyHash.Combine((long)XxHash3.HashToUInt64(message.Value), message.Timestamp));
}

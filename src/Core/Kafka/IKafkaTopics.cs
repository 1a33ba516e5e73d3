namespace LiveInsight.Core;

/// <summary>Looks after the compacted topics that views go to. Failures are <see cref="RefusalException"/>s.</summary>
internal interface IKafkaTopics : IDisposable
{
    /// <summary>Asks the brokers which topics there are. The other calls go by that.</summary>
    Task RefreshAsync(CancellationToken cancel);

    /// <summary>Creates the topic, compacted, if it is missing.</summary>
    Task<CompactedTopic> EnsureCompactedAsync(string topic, CancellationToken cancel);

    /// <summary>The offset after the last message, by partition.</summary>
    Task<Dictionary<int, long>> EndsAsync(string topic, CancellationToken cancel);

    /// <summary>The keys of the messages from these offsets on. It needs the right to read the topic.</summary>
    Task<HashSet<string>> KeysFromAsync(string topic, Dictionary<int, long> offsets, CancellationToken cancel);
}

/// <param name="Id">Changes when the topic is deleted and created again. Brokers before Kafka 2.8 give none.</param>
/// <param name="Fault">For a person, when it turns out not to be compacted.</param>
internal sealed record CompactedTopic(string? Id, string? Fault);

/// <summary>The broker will never take this message, however often it is sent.</summary>
internal sealed class MessageRefusedException(string message) : RefusalException(message);

using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>Sends the rejected messages of one partition to the dead-letter topic.</summary>
internal sealed class DeadLetterCopier(DeadLetters deadLetters, Topic topic)
{
    // Every partition waits this long. After that, only the one with the reject does.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>Offsets that are read again after a wait for their copies, and must not wait again.</summary>
    private readonly HashSet<long> awaited = [];

    public bool IsOn => deadLetters.AreKept;

    /// <summary>Null when the copies are through; else what the partition has to wait for.</summary>
    public Task? Copy(List<ConsumeResult<byte[]?, byte[]?>> messages, List<Reject> rejects)
    {
        if (messages.Count == 0 || rejects.Count == 0)
        {
            return null;
        }

        var reasons = rejects.DistinctBy(reject => reject.Position)
            .ToDictionary(reject => reject.Position, reject => reject.Reason);
        var letters = new List<(ConsumeResult<byte[]?, byte[]?> Message, string Reason)>();
        foreach (var message in messages)
        {
            if (reasons.TryGetValue(MessageDecoder.Describe(message.Offset), out var reason)
                && !awaited.Remove(message.Offset))
            {
                letters.Add((message, reason));
            }
        }

        var copying = deadLetters.SendAsync(letters, topic.CarriesSightings);
        if (Task.WaitAny([copying], Patience) == 0 && copying.IsCompletedSuccessfully)
        {
            return null;
        }

        awaited.UnionWith(letters.Select(letter => letter.Message.Offset.Value));
        return copying;
    }
}

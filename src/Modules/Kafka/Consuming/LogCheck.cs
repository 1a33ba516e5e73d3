namespace LiveInsight.Kafka;

internal enum LogVerdict
{
    ReadBefore,
    GoesOn,
    Changed,
}

/// <summary>
/// Reading resumes at the last message that was taken, to see that it is still there. A partition that was cut short
/// and has grown again accepts the old offset without a word.
/// </summary>
/// <param name="next">
/// The stored position. Between it and the last message lie only transaction markers and aborted messages.
/// </param>
internal sealed class LogCheck(Fingerprint last, long next)
{
    private bool isFound;

    public LogVerdict Judge(in FetchedMessage message)
    {
        if (message.Offset >= next)
        {
            // Also when retention or compaction has taken the last message, and nothing is left to compare.
            return LogVerdict.GoesOn;
        }

        isFound = !message.IsPartitionEnd && (isFound || Fingerprint.Of(message) == last);
        return isFound ? LogVerdict.ReadBefore : LogVerdict.Changed;
    }
}

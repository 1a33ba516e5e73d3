namespace LiveInsight.Core;

/// <summary>Follows some topics of the change feed, from the moment it is made.</summary>
internal sealed class TopicWatch(IChangeFeed changes, params string[] topics)
{
    private long seen = changes.Revision;

    /// <summary>
    /// Whether one of the topics was announced since the last call of either method. It does not wait.
    /// </summary>
    public bool TakeChange() =>
        changes.Revision > seen && Note(changes.WaitAsync(seen, CancellationToken.None).GetAwaiter().GetResult());

    /// <summary>Waits until one of the topics is announced; false when the time ran out first.</summary>
    public async Task<bool> WaitAsync(TimeSpan longest, TimeProvider time, CancellationToken cancel)
    {
        using var timeout = new CancellationTokenSource(longest, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancel, timeout.Token);
        try
        {
            while (!Note(await changes.WaitAsync(seen, either.Token)))
            {
                either.Token.ThrowIfCancellationRequested();
            }

            return true;
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>
    /// Rests after a round of work for several times as long as it took, so that a follower never takes much from the
    /// pipeline.
    /// </summary>
    /// <param name="started">A timestamp of <see cref="TimeProvider.System"/>.</param>
    public static Task RestAsync(long started, CancellationToken cancel) => Task.Delay(
        TimeSpan.FromMilliseconds(
            Math.Clamp(TimeProvider.System.GetElapsedTime(started).TotalMilliseconds * 9, 100, 10_000)),
            TimeProvider.System, cancel);

    private bool Note(StoreChange change)
    {
        seen = change.Revision;
        return change.Topics.Any(topics.Contains);
    }
}

namespace LiveInsight.Publishing;

/// <summary>
/// How long a publisher rests between rounds, so that the pipeline and the dashboard keep their share of the machine.
/// </summary>
/// <param name="received">How many records this process has taken in so far.</param>
internal sealed class Pace(TimeSpan interval, Func<long> received, TimeProvider clock)
{
    // Far more than tills send live.
    private const double BacklogRecordsPerSecond = 50_000;
    private const int BacklogRestFactor = 8;

    private static readonly TimeSpan LeastBacklogRest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(5);

    private (long Records, long At) last = (received(), clock.GetTimestamp());

    /// <summary>
    /// As long as the round took. In a backlog much longer, since its rows are outdated as soon as they are sent.
    /// </summary>
    public TimeSpan RestAfter(TimeSpan round)
    {
        var before = last;
        last = (received(), clock.GetTimestamp());
        var records = last.Records - before.Records;
        var isBacklog = records >= Parcel.BulkRecords
            && records > BacklogRecordsPerSecond * clock.GetElapsedTime(before.At, last.At).TotalSeconds;
        var share = isBacklog ? Math.Max(round.Ticks * BacklogRestFactor, LeastBacklogRest.Ticks) : round.Ticks;
        return TimeSpan.FromTicks(Math.Max(interval.Ticks, Math.Min(share, LongestRest.Ticks)));
    }
}

namespace LiveInsight.Publishing;

/// <summary>
/// How long a publisher rests between rounds, so that the pipeline and the dashboard keep their share of the machine.
/// </summary>
internal sealed class Pace(TimeSpan interval, Func<PipelineFigures> intake, TimeProvider clock)
{
    // Far more than tills send live. A slow machine never reaches the rate, and shows a backlog by its batches.
    private const double BacklogRecordsPerSecond = 50_000;
    private const int BacklogRecordsPerBatch = 4_000;
    private const int BacklogRestFactor = 8;

    private static readonly TimeSpan LeastBacklogRest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(50);

    private (PipelineFigures Figures, long At) last = (intake(), clock.GetTimestamp());

    /// <summary>A backlog's long rest ends with the backlog.</summary>
    public async Task RestAsync(TimeSpan round, CancellationToken cancel)
    {
        var (started, longest) = (clock.GetTimestamp(), RestAfter(round));
        await Task.Delay(Bounded(round), clock, cancel);
        while (longest > Bounded(round) && clock.GetElapsedTime(started) < longest)
        {
            var before = intake();
            await Task.Delay(Quiet, clock, cancel);
            if (before.Waiting == 0 && intake() == before)
            {
                return;
            }
        }
    }

    /// <summary>
    /// As long as the round took. In a backlog much longer, since its rows are outdated as soon as they are sent.
    /// </summary>
    public TimeSpan RestAfter(TimeSpan round)
    {
        var before = last;
        last = (intake(), clock.GetTimestamp());
        var records = last.Figures.Ledger.Received - before.Figures.Ledger.Received;
        var isFast = records > BacklogRecordsPerSecond * clock.GetElapsedTime(before.At, last.At).TotalSeconds;
        var isInBulk = records > BacklogRecordsPerBatch * (last.Figures.Batches - before.Figures.Batches);
        var isBacklog = records >= Parcel.BulkRecords && (isFast || isInBulk);
        var backlogRest = TimeSpan.FromTicks(Math.Max(round.Ticks * BacklogRestFactor, LeastBacklogRest.Ticks));
        return Bounded(isBacklog ? backlogRest : round);
    }

    private TimeSpan Bounded(TimeSpan rest) =>
        TimeSpan.FromTicks(Math.Max(interval.Ticks, Math.Min(rest.Ticks, LongestRest.Ticks)));
}

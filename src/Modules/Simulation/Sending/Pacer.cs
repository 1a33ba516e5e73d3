using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Simulation.Sending;

/// <summary>Hands events to a destination when they are due. The lines of a transaction travel together.</summary>
internal sealed class Pacer(SendPlan plan, IDestination destination, TimeProvider time)
{
    private const int MostAtOnce = 4000;

    // Shorter waits would only make for more, smaller requests.
    private static readonly TimeSpan LeastWait = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    private readonly Dictionary<ColumnBatch, List<int>> pending = [];
    private DateTimeOffset? started;
    private long? firstEvent;
    private long queued;
    private double due;

    public long Sent { get; private set; }

    public long Limit { get; init; } = long.MaxValue;

    /// <summary>
    /// Microseconds to add to every time. Without it, a plan that shifts to now stamps each event with the moment it is
    /// due.
    /// </summary>
    public long? Shift { get; init; }

    /// <summary>Numbers identical events, after their times have been changed.</summary>
    public OccurrenceCounter? Counter { get; set; }

    public bool IsDone => queued >= Limit;

    public async Task SendAsync(Parcel parcel, CancellationToken cancel)
    {
        var runs = parcel.Batches.SelectMany(Runs);
        foreach (var (events, first, length) in plan.Speed is null && parcel.Batches.Count == 1
            ? runs
            : runs.OrderBy(run => run.Events[Time, run.First]))
        {
            if (IsDone)
            {
                break;
            }

            var stamp = await WaitAsync(events[Time, first], cancel);
            var rows = pending.TryGetValue(events, out var known) ? known : pending[events] = [];
            for (var row = first; row < first + length && !IsDone; row++, queued++)
            {
                rows.Add(row);
                if (plan.ShiftsToNow)
                {
                    events[Time, row] = events[Time, row] + Shift ?? stamp;
                    events[IsWallClock, row] = 0;
                }
            }

            if (queued - Sent >= MostAtOnce)
            {
                await FlushAsync(cancel);
            }
        }

        await FlushAsync(cancel);
    }

    public async Task SendAsync(EventSchema kind, IRecordGenerator generator, CancellationToken cancel)
    {
        while (!IsDone)
        {
            await WaitAsync(0, cancel);
            var count = (int)Math.Min(
                Limit - queued, Math.Clamp(plan.Rate * LeastWait.TotalSeconds ?? MostAtOnce, 1, MostAtOnce));
            await destination.SendAsync(kind, generator, count, cancel);
            Sent = queued += count;
        }
    }

    private static IEnumerable<(ColumnBatch Events, int First, int Length)> Runs(ColumnBatch events)
    {
        string? Id(int row) => events.Schema == SaleLine.Schema ? events.GetText(SaleLine.Transaction, row) : null;

        for (int first = 0, next = 1; first < events.Count; first = next++)
        {
            while (next < events.Count && Id(first) is { } id && id == Id(next)
                && events[Time, first] == events[Time, next])
            {
                next++;
            }

            yield return (events, first, next - first);
        }
    }

    /// <summary>Waits until the next event is due, and gives that moment.</summary>
    private async ValueTask<long> WaitAsync(long eventTime, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        started ??= time.GetUtcNow();
        firstEvent ??= eventTime;
        double Elapsed() => (time.GetUtcNow() - started.Value).TotalSeconds;

        due = Math.Max(
            due, queued / plan.Rate ?? (eventTime - firstEvent) / plan.Speed / EventTime.MicrosPerSecond ?? Elapsed());
        if (due > Elapsed())
        {
            await FlushAsync(cancel);
        }

        while (due - Elapsed() is > 0 and var early)
        {
            await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(early, LeastWait.TotalSeconds, LongestWait.TotalSeconds)),
                time, cancel);
        }

        return EventTime.Micros(started.Value) + (long)(due * EventTime.MicrosPerSecond);
    }

    private async Task FlushAsync(CancellationToken cancel)
    {
        foreach (var (events, rows) in pending)
        {
            var taken = events.Take([.. rows]);
            Counter?.Number(taken);
            await destination.SendAsync(taken, cancel);
            Sent += taken.Count;
        }

        pending.Clear();
    }
}

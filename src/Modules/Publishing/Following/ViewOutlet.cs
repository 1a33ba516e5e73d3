using System.Diagnostics;

namespace LiveInsight.Publishing;

/// <summary>Delivers rows for good, or throws. Sending the same rows again must be harmless.</summary>
internal delegate Task SendRows(RowChanges changes, Cursors cursors, CancellationToken cancel);

/// <summary>
/// Finds what changed in a view: from the store's revisions where it can, else by comparing with what was last sent.
/// </summary>
/// <param name="leastRest">Between two comparisons, each of which writes to the store.</param>
internal sealed class ViewOutlet(ViewReader reader, IStore store, SendRows send, TimeSpan leastRest = default) : IOutlet
{
    // A view that is slow to read rests between full comparisons, for this many times as long as the last one took.
    private const int RestFactor = 20;

    // No clock is further ahead of UTC.
    private const long MostOffset = 14 * 3600;

    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(30);

    private readonly Stopwatch sinceComparison = new();
    private TimeSpan rest;

    public string Name => View.Name;

    public string Topic => View.Dataset.Name;

    private PublishedView View => reader.View;

    public async Task<bool> PublishAsync(long? after, Cursors cursors, CancellationToken cancel)
    {
        if (!View.FollowsRevisions)
        {
            return await CompareAsync(after, cursors, cancel);
        }

        foreach (var changes in reader.ChangedAfter(after ?? 0, cancel).Where(changes => changes.Rows.Count > 0))
        {
            await send(changes, cursors, cancel);
        }

        return true;
    }

    /// <summary>A position at or before every window that touches the local day or a later one.</summary>
    private static long PositionBefore(DateOnly day, Window window)
    {
        var start = EventTime.Day(day) * EventTime.SecondsPerDay;
        return window.IsCalendar ? window.Start(start) : start - MostOffset;
    }

    private async Task<bool> CompareAsync(long? after, Cursors cursors, CancellationToken cancel)
    {
        var sent = new SentRows(View, store, cursors);
        if (after is not { } revision)
        {
            sent.DoubtAll();
            return await CompareFromAsync(null);
        }

        if (sinceComparison.Elapsed < rest)
        {
            return false;
        }

        return View is not { Dataset: IChangesByDay days, Window: { } window }
            ? await CompareFromAsync(null)
            : days.FirstChangedDay(revision) is not { } day || await CompareFromAsync(PositionBefore(day, window));

        async Task<bool> CompareFromAsync(long? position)
        {
            var reading = Stopwatch.StartNew();
            foreach (var page in reader.From(position, cancel))
            {
                reading.Stop();
                await sent.UpdateAsync(page, changes => send(changes, cursors, cancel), cancel);
                reading.Start();
            }

            // The first comparison also pays for loading code and for all of history, so it says little about the next.
            var isSlow = sinceComparison.IsRunning && reading.Elapsed > Slow;
            rest = isSlow
                ? TimeSpan.FromTicks(Math.Min(reading.Elapsed.Ticks * RestFactor, LongestRest.Ticks))
                : leastRest;
            sinceComparison.Restart();
            return true;
        }
    }
}

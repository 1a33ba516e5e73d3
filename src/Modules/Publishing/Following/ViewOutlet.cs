using System.Diagnostics;

namespace LiveInsight.Publishing;

/// <summary>Delivers rows for good, or throws. Sending the same rows again must be harmless.</summary>
internal delegate Task SendRows(RowChanges changes, Cursors cursors, CancellationToken cancel);

/// <summary>Finds what changed in a view: from the store's revisions where it can, else by comparing with what was last sent.</summary>
internal sealed class ViewOutlet(ViewReader reader, IStore store, SendRows send) : IOutlet
{
    // A view that is slow to read is compared in full only a tenth of the time; in between, its latest windows are.
    private const int RestFactor = 10;
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(500);

    private readonly Stopwatch sinceSweep = new();
    private TimeSpan sweepCost;

    public string Name => reader.View.Name;

    public string Topic => reader.View.Dataset.Name;

    public async Task<bool> PublishAsync(long? after, Cursors cursors, CancellationToken cancel)
    {
        if (!reader.View.FollowsRevisions)
        {
            return await CompareAsync(isFirst: after is null, cursors, cancel);
        }

        foreach (var changes in reader.ChangedAfter(after ?? 0, cancel).Where(changes => changes.Rows.Count > 0))
        {
            await send(changes, cursors, cancel);
        }

        return true;
    }

    private async Task<bool> CompareAsync(bool isFirst, Cursors cursors, CancellationToken cancel)
    {
        var sent = new SentRows(reader.View, store, cursors);
        Task SendAsync(ViewPage page) => sent.UpdateAsync(page, changes => send(changes, cursors, cancel), cancel);

        if (isFirst)
        {
            sent.DoubtAll();
        }
        else if (sweepCost > Slow && sinceSweep.Elapsed < sweepCost * RestFactor)
        {
            if (reader.View.Window is { } window && sent.Latest() is > 0 and var latest)
            {
                var from = window.IsCalendar ? window.Previous(latest) : Window.Hour.Previous(Window.Hour.Start(latest));
                await SendAsync(reader.Range(new PositionRange(from, null), cancel));
            }

            return false;
        }

        var reading = Stopwatch.StartNew();
        foreach (var page in reader.All(cancel))
        {
            reading.Stop();
            await SendAsync(page);
            reading.Start();
        }

        // The first sweep also pays for loading code, so it says little about the next.
        sweepCost = sinceSweep.IsRunning ? reading.Elapsed : TimeSpan.Zero;
        sinceSweep.Restart();
        return true;
    }
}

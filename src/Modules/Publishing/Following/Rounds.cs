namespace LiveInsight.Publishing;

/// <summary>
/// Gives each outlet of a target its turn. One that fails is left out for a while, and the others go on.
/// </summary>
/// <param name="progress">Told what is being filled from nothing.</param>
internal sealed class Rounds(
    ITarget target, Cursors cursors, IStore store, IChangeFeed changes, TimeProvider time, Action<string> progress)
{
    // The target's mark fails and is retried as an outlet is, under a name that no outlet has.
    private const string Mark = "";

    private static readonly TimeProvider Clock = TimeProvider.System;
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(2);
    private static readonly Backoff Retries = new(TimeSpan.FromMilliseconds(100), TimeSpan.FromSeconds(10));

    /// <summary>Of the outlets that were prepared since the last inspection.</summary>
    private readonly Dictionary<string, string> generations = [];
    private readonly Dictionary<string, Failure> failures = [];
    private HashSet<string> paused = [];
    private long? inspectedAt;
    private long savedAt = Clock.GetTimestamp();
    private long markedVersion;
    private bool isUnsaved;

    public string? Problem =>
        failures.OrderBy(failure => failure.Key == Mark).Select(failure => failure.Value.Message).ToList() switch
        {
            [] => target.Problem,
            [var only] => only,
            var all => $"{all[0]} {all.Count - 1} more like it.",
        };

    /// <summary>When the next round is due, even if the store does not change.</summary>
    public TimeSpan LongestWait => isUnsaved ? SaveInterval : target.InspectionInterval;

    /// <summary>False when something is left for the next round.</summary>
    public async Task<bool> RunAsync(CancellationToken cancel)
    {
        paused = [.. failures.Where(failure => !failure.Value.IsDue).Select(failure => failure.Key)];
        var isRetry = paused.Count < failures.Count;
        if (isRetry || inspectedAt is not { } last || Clock.GetElapsedTime(last) >= target.InspectionInterval)
        {
            await target.InspectAsync(cancel);
            inspectedAt = Clock.GetTimestamp();
            generations.Clear();
        }

        if (!cursors.IsCompared || failures.ContainsKey(Mark))
        {
            await MarkAsync(cancel);
        }

        var isComplete = true;
        foreach (var (index, outlet) in target.Outlets.Index())
        {
            isComplete &= await TryAsync(outlet.Name, () => PublishAsync(outlet, index + 1, cancel));
            SaveIf(Clock.GetElapsedTime(savedAt) >= SaveInterval);
        }

        SaveIf(target.NeedsVersions);
        return isComplete && failures.Count == 0;
    }

    /// <summary>Spares the next run the repeats of what was sent since the last save.</summary>
    public void SaveBeforeStopping()
    {
        try
        {
            SaveIf(isDue: true);
        }
        catch (Exception error) when (error is RefusalException or StoreUnavailableException or ObjectDisposedException)
        {
            // Repeats are harmless.
        }
    }

    private async Task<bool> PublishAsync(IOutlet outlet, int number, CancellationToken cancel)
    {
        if (!generations.TryGetValue(outlet.Name, out var generation))
        {
            generation = generations[outlet.Name] = await target.PrepareAsync(outlet, cursors, cancel);
        }

        var after = cursors.RevisionOf(outlet, generation);
        if (after is not { } known)
        {
            progress($"Filling {outlet.Name}, {number} of {target.Outlets.Count}.");
        }
        else if (!(outlet.DueAt <= time.GetUtcNow()) && !await HasChangedAsync(outlet.Topic, known, cancel))
        {
            return true;
        }

        if (markedVersion != cursors.Version && !failures.ContainsKey(Mark))
        {
            await MarkAsync(cancel);
        }

        // Read first: a commit during the queries is then sent again, rather than missed.
        var revision = store.Read(reader => reader.Revision, cancel);
        isUnsaved = true;
        if (!await outlet.PublishAsync(after, cursors, cancel))
        {
            return false;
        }

        cursors.Move(outlet, generation, revision);
        return true;
    }

    /// <summary>
    /// The target is marked with each version before rows are sent under it. So a store that is restored from a backup
    /// finds a later mark than it knows of, and has everything filled again.
    /// </summary>
    private Task<bool> MarkAsync(CancellationToken cancel) => TryAsync(Mark, async () =>
    {
        if (!cursors.IsCompared)
        {
            cursors.NoteComparison(isTargetAhead: !await target.MarkAsync(cursors.HighestMark, cancel));
            generations.Clear();
        }

        await target.MarkAsync(cursors.Version, cancel);
        markedVersion = cursors.Version;
        return true;
    });

    private async Task<bool> TryAsync(string name, Func<Task<bool>> work)
    {
        if (paused.Contains(name))
        {
            return false;
        }

        try
        {
            var isDone = await work();
            failures.Remove(name);
            return isDone;
        }
        catch (ViewFailedException error)
        {
            var retries = failures.TryGetValue(name, out var before) ? before.Retried + 1 : 0;
            failures[name] = new Failure(error.Message, Clock.GetTimestamp(), retries);
            return false;
        }
    }

    private void SaveIf(bool isDue)
    {
        if (isDue && isUnsaved)
        {
            cursors.Save();
            (savedAt, isUnsaved) = (Clock.GetTimestamp(), false);
        }
    }

    private async Task<bool> HasChangedAsync(string topic, long after, CancellationToken cancel) =>
        changes.Revision > after && (await changes.WaitAsync(after, cancel)).Topics.Contains(topic);

    private sealed record Failure(string Message, long At, int Retried)
    {
        public bool IsDue => Clock.GetElapsedTime(At) >= Retries.PauseAfter(Retried);
    }
}

namespace LiveInsight.Forecasting;

/// <summary>Works out one costly answer at a time, and keeps the latest few for as long as their data stands.</summary>
internal sealed class Memo<T>(DataVersions versions, TimeProvider time, int capacity) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly Lock gate = new();
    private readonly List<Entry> entries = [];

    /// <param name="before">The first day that the answer does not depend on.</param>
    public async Task<T> GetAsync(
        string key, long before, TimeSpan staleness, Func<T> compute, CancellationToken cancel)
    {
        // An erased customer must not live on here, however stale an answer may be.
        var erasure = versions.Erasure(cancel);
        Entry? Find(Func<Entry, bool> isGood)
        {
            lock (gate)
            {
                entries.RemoveAll(entry => entry.Erasure < erasure);
                return entries.Find(entry => entry.Key == key && isGood(entry));
            }
        }

        if (Find(entry => time.GetUtcNow() - entry.At < staleness) is { } recent)
        {
            return recent.Value;
        }

        var data = versions.SalesBefore(before, cancel);
        bool Stands(Entry entry) => entry.Data == data || time.GetUtcNow() - entry.At < staleness;
        if (Find(Stands) is { } known)
        {
            return known.Value;
        }

        await turn.WaitAsync(cancel);
        try
        {
            if (Find(Stands) is { } awaited)
            {
                return awaited.Value;
            }

            var value =
                await Task.Factory.StartNew(compute, cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            lock (gate)
            {
                entries.RemoveAll(entry => entry.Key == key);
                entries.Add(new Entry(key, data, erasure, time.GetUtcNow(), value));
                entries.RemoveRange(0, Math.Max(0, entries.Count - capacity));
            }

            return value;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private sealed record Entry(string Key, DataVersion Data, long Erasure, DateTimeOffset At, T Value);
}

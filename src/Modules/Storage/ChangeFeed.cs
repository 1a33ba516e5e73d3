using System.Collections.Immutable;

namespace LiveInsight.Storage;

internal sealed class ChangeFeed : IChangeFeed
{
    private readonly Lock gate = new();
    private volatile State state = new(0, ImmutableDictionary<string, long>.Empty);

    public long Revision => state.Revision;

    public static Dictionary<string, long> ReadTopics(IStoreReader store) =>
        store.Query("SELECT topic, revision FROM topics", row => (row.Text(0)!, row.Whole(1))).ToDictionary();

    public async Task<StoreChange> WaitAsync(long after, CancellationToken cancel)
    {
        var seen = state;
        while (seen.Revision <= after)
        {
            await seen.Replaced.Task.WaitAsync(cancel);
            seen = state;
        }

        return new StoreChange(
            seen.Revision, [.. seen.Topics.Where(topic => topic.Value > after).Select(topic => topic.Key).Order()]);
    }

    /// <summary>Takes in topics' latest revisions; ones already known change nothing.</summary>
    public void Publish(IReadOnlyDictionary<string, long> topics)
    {
        lock (gate)
        {
            var old = state;
            var newer = topics.Where(topic => topic.Value > old.Topics.GetValueOrDefault(topic.Key)).ToList();
            if (newer.Count > 0)
            {
                state = new State(Math.Max(old.Revision, newer.Max(topic => topic.Value)), old.Topics.SetItems(newer));
                old.Replaced.SetResult();
            }
        }
    }

    private sealed record State(long Revision, ImmutableDictionary<string, long> Topics)
    {
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

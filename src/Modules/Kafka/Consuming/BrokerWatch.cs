using Microsoft.Extensions.Logging;

namespace LiveInsight.Kafka;

/// <summary>
/// Keeps asking the brokers about the topics. That finds new partitions and recreated topics, and is the health check
/// too.
/// </summary>
internal sealed class BrokerWatch(
    Dictionary<string, Topic> read, KafkaSettings settings, KafkaClients clients, StatusBoard status,
    ILogger<BrokerWatch> log)
    : IDisposable
{
    // After a fetch from a deleted topic has failed, the client waits half a second before the next.
    private const int IdsLastMs = 450;

    public static readonly TimeSpan TroubleInterval = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);

    private readonly TopicAdmin admin = new(clients);
    private readonly Lock gate = new();
    private readonly SemaphoreSlim troubleChanged = new(0);
    private readonly HashSet<(string Topic, string? Id)> asked = [];
    private readonly HashSet<string> warnings = [];
    private Task describing = Task.CompletedTask;
    private long describedAt;
    private volatile Dictionary<string, TopicFacts>? topics;
    private volatile bool isReachable;

    /// <summary>The topics that exist, as last seen; null until the brokers have answered once.</summary>
    public IReadOnlyDictionary<string, TopicFacts>? Topics => topics;

    public bool IsReachable => isReachable;

    /// <summary>What keeps the consumer from reading; null for nothing.</summary>
    public string? Trouble
    {
        get;
        set
        {
            if (Interlocked.Exchange(ref field, value) != value && troubleChanged.CurrentCount == 0)
            {
                troubleChanged.Release();
            }
        }
    }

    public static string CompactionWarning(string topic) =>
        $"The topic {topic} is compacted. That suits a change feed, but of plain sales that share a key, "
        + "Kafka may drop all but the last before they are read.";

    /// <summary>
    /// Makes the ids so recent that no message in hand can be of a later topic. Asking early spares a busy reader the
    /// wait.
    /// </summary>
    /// <param name="takenAt">When the last of those messages came, by <see cref="Environment.TickCount64"/>.</param>
    public void ConfirmIds(long takenAt)
    {
        var age = takenAt - Volatile.Read(ref describedAt);
        if (age > IdsLastMs / 3 && isReachable && topics is { } known
            && known.Values.Any(topic => topic.Id is not null))
        {
            DescribeAsync(known).Wait(age > IdsLastMs ? TopicAdmin.Patience : TimeSpan.Zero);
        }
    }

    public async Task RunAsync(CancellationToken cancel)
    {
        while (true)
        {
            var problem = await LookAsync(cancel) ?? Trouble;
            var reading =
                $"Reading {string.Join(", ", read.Keys)} from {settings.Hosts} in the group {settings.Group}.";
            status.Report(
                KafkaSource.Component,
                problem is null ? Condition.Working : Condition.Degraded,
                problem ?? string.Join(' ', warnings.Prepend(reading)));
            await troubleChanged.WaitAsync(problem is null ? Interval : TroubleInterval, cancel);
        }
    }

    public void Dispose()
    {
        admin.Dispose();
        troubleChanged.Dispose();
    }

    /// <summary>
    /// One request at a time, so that an older reply cannot undo a newer. Reading goes on without ids.
    /// </summary>
    private Task DescribeAsync(Dictionary<string, TopicFacts> listed)
    {
        lock (gate)
        {
            return describing = describing.IsCompleted ? AskAsync() : describing;
        }

        async Task AskAsync()
        {
            var started = Environment.TickCount64;
            var described = await admin.DescribeAsync(listed.Keys);
            topics = listed.ToDictionary(
                topic => topic.Key, topic => described.GetValueOrDefault(topic.Key) ?? topic.Value);
            Volatile.Write(ref describedAt, started);
        }
    }

    /// <summary>Gives what is wrong, if anything.</summary>
    private async Task<string?> LookAsync(CancellationToken cancel)
    {
        Dictionary<string, TopicFacts> listed;
        try
        {
            listed = (await admin.ListAsync(cancel)).Topics.Where(topic => read.ContainsKey(topic.Topic))
                .ToDictionary(topic => topic.Topic, topic => new TopicFacts(null, topic.Partitions.Count));
        }
        catch (RefusalException error)
        {
            isReachable = false;
            return error.Message;
        }

        isReachable = true;
        await describing.WaitAsync(cancel);
        await DescribeAsync(listed).WaitAsync(cancel);
        await WarnOfCompactionAsync().WaitAsync(cancel);
        return read.Keys.FirstOrDefault(name => !listed.ContainsKey(name)) is not { } missing ? null
            : await admin.ExplainHiddenAsync([missing]).WaitAsync(cancel)
                ?? $"The topic {missing} does not exist; it will be read once it does. Check its name, "
                    + "or run liveinsight setup.";
    }

    private async Task WarnOfCompactionAsync()
    {
        foreach (var (name, facts) in topics!.Where(topic => read[topic.Key].CarriesPlainSales))
        {
            if (asked.Add((name, facts.Id)) && await admin.IsCompactedAsync(name) == true
                && warnings.Add(CompactionWarning(name)))
            {
                log.LogWarning("{Warning}", CompactionWarning(name));
            }
        }
    }
}

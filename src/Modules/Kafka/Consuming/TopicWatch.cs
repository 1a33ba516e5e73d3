using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LiveInsight.Kafka;

/// <param name="Id">Changes when the topic is deleted and created again. Brokers before Kafka 2.8 give none.</param>
internal sealed record TopicFacts(string? Id, int Partitions);

/// <summary>
/// Keeps asking the brokers about the topics. That finds new partitions and recreated topics, and is the health check too.
/// </summary>
internal sealed class TopicWatch(KafkaSettings settings, KafkaClients clients, StatusBoard status)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan TroubleInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TroubleLasts = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private volatile Dictionary<string, TopicFacts>? topics;
    private volatile Trouble? trouble;
    private volatile bool isReachable;

    /// <summary>The topics that exist, as last seen; null until the brokers have answered once.</summary>
    public IReadOnlyDictionary<string, TopicFacts>? Topics => topics;

    public bool IsReachable => isReachable;

    /// <summary>Shows an error that the consumer met, for as long as it keeps coming.</summary>
    public void Report(Error error) => trouble = new Trouble(clients.Explain(error), TimeProvider.System.GetTimestamp());

    public async Task RunAsync(CancellationToken cancel)
    {
        using var admin = clients.NewAdmin();
        while (true)
        {
            var problem = await LookAsync(admin, cancel)
                ?? (trouble is { } last && TimeProvider.System.GetElapsedTime(last.At) < TroubleLasts ? last.Text : null);
            status.Report(
                KafkaSource.Component,
                problem is null ? Condition.Working : Condition.Degraded,
                problem ?? $"Reading {string.Join(", ", settings.Topics.Keys)} from {settings.Hosts} in the group {settings.Group}.");
            await Task.Delay(problem is null ? Interval : TroubleInterval, TimeProvider.System, cancel);
        }
    }

    /// <summary>Only the admin API gives ids, and only while the cluster names a controller. Reading goes on without them.</summary>
    private static async Task<Dictionary<string, string>> IdsOfAsync(IAdminClient admin, List<string> names, CancellationToken cancel)
    {
        try
        {
            var options = new DescribeTopicsOptions { RequestTimeout = Patience };
            var reply = await admin.DescribeTopicsAsync(TopicCollection.OfTopicNames(names), options).WaitAsync(cancel);
            return reply.TopicDescriptions
                .Where(topic => topic.TopicId is { } id && (id.MostSignificantBits | id.LeastSignificantBits) != 0)
                .ToDictionary(topic => topic.Name, topic => topic.TopicId.ToString());
        }
        catch (KafkaException)
        {
            return [];
        }
    }

    /// <summary>Gives what is wrong, if anything.</summary>
    private async Task<string?> LookAsync(IAdminClient admin, CancellationToken cancel)
    {
        Metadata cluster;
        try
        {
            // Asking for every topic cannot make the brokers create one.
            cluster = await Task.Run(() => admin.GetMetadata(Patience), cancel);
        }
        catch (KafkaException error)
        {
            isReachable = false;
            return clients.Explain(error.Error);
        }

        isReachable = true;
        var wanted = settings.Topics.Keys.ToHashSet(StringComparer.Ordinal);
        var found = cluster.Topics.FindAll(topic => !topic.Error.IsError && wanted.Remove(topic.Topic));
        var ids = found.Count == 0 ? [] : await IdsOfAsync(admin, found.ConvertAll(topic => topic.Topic), cancel);
        topics = found.ToDictionary(topic => topic.Topic,
            topic => new TopicFacts(ids.GetValueOrDefault(topic.Topic), topic.Partitions.Count));
        return wanted.FirstOrDefault() is { } missing
            ? $"The topic {missing} does not exist, or may not be read; it will be read once it can. Check its name, or run liveinsight setup."
            : null;
    }

    private sealed record Trouble(string Text, long At);
}

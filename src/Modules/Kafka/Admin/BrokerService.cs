using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LiveInsight.Kafka;

internal sealed class BrokerService(
    KafkaSettings settings, GeneralSettings general, KafkaClients clients,
    IEnumerable<OutgoingTopic> outgoing) : IOutsideService
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public string Name => "Kafka";

    private IEnumerable<OutgoingTopic> Written =>
        settings.DeadLetter is { } name ? outgoing.Append(new OutgoingTopic(name, IsCompacted: false)) : outgoing;

    private IEnumerable<OutgoingTopic> All =>
        Written.Concat(settings.Topics.Keys.Select(name => new OutgoingTopic(name, IsCompacted: false)))
            .DistinctBy(topic => topic.Name);

    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        using var admin = new TopicAdmin(clients);
        var cluster = await admin.ListAsync(cancel, Patience);
        if (await MissingAsync(admin, cluster) is [_, ..] missing)
        {
            throw new RefusalException($"{clients.Place} has no topic {Names(missing)}. Run liveinsight setup.");
        }

        if (await FaultsOfWrittenAsync(admin) is [_, ..] faults)
        {
            throw new RefusalException(string.Join(' ', faults));
        }

        var notes = "";
        if (settings.Topics.Count > 0)
        {
            await new ReadingProbe(clients, admin)
                .RunAsync(settings.Topics.Keys, general.Database is null ? null : settings.Group, cancel);
            foreach (var topic in settings.Topics.Keys)
            {
                notes += await admin.IsCompactedAsync(topic) == true ? $" {BrokerWatch.CompactionWarning(topic)}" : "";
            }
        }

        var brokers = cluster.Brokers.Count;
        return $"{settings.Hosts}: {brokers} broker{(brokers == 1 ? "" : "s")}, "
            + $"and every topic in the settings.{notes}";
    }

    public async Task<string?> SetUpAsync(CancellationToken cancel)
    {
        using var admin = new TopicAdmin(clients);
        var missing = await MissingAsync(admin, await admin.ListAsync(cancel, Patience));
        if (missing.Count == 0)
        {
            return "every topic is there already";
        }

        try
        {
            await admin.CreateAsync(missing, Patience * 3, cancel);
        }
        catch (KafkaException error)
        {
            throw new RefusalException(
                $"{clients.Explain(error.Error)} Create {Names(missing)} with Kafka's own tools.", error);
        }

        return $"created {Names(missing)}";
    }

    private static string Names(IEnumerable<OutgoingTopic> topics) =>
        string.Join(", ", topics.Select(topic => topic.Name));

    private async Task<List<OutgoingTopic>> MissingAsync(TopicAdmin admin, Metadata cluster)
    {
        var missing = All.ExceptBy(cluster.Topics.Select(topic => topic.Topic), topic => topic.Name).ToList();
        return await admin.ExplainHiddenAsync(missing.Select(topic => topic.Name)) is { } hidden
            ? throw new RefusalException(hidden)
            : missing;
    }

    /// <summary>The brokers are asked for the rights, since a trial message would reach the topic's readers.</summary>
    private async Task<List<string>> FaultsOfWrittenAsync(TopicAdmin admin)
    {
        var described = await admin.DescribeAsync(Written.Select(topic => topic.Name).Distinct(), withRights: true);
        var faults = described.Where(topic => topic.Value.Forbids(AclOperation.Write))
            .Select(topic =>
                $"{clients.Place} does not let this account write to the topic {topic.Key}. Grant Write on it.")
            .ToList();
        foreach (var topic in Written.Where(topic => topic.IsCompacted))
        {
            if (await admin.IsCompactedAsync(topic.Name) == false)
            {
                faults.Add(TopicAdmin.NotCompacted(topic.Name));
            }
        }

        return faults;
    }
}

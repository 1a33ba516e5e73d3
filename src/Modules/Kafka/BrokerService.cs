using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LiveInsight.Kafka;

internal sealed class BrokerService(KafkaSettings settings, KafkaClients clients, IEnumerable<OutgoingTopic> outgoing) : IOutsideService
{
    public string Name => "Kafka";

    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        using var admin = clients.NewAdmin();
        var cluster = await DescribeAsync(admin, cancel);
        return Missing(cluster) is [_, ..] missing
            ? throw new RefusalException(
                $"Kafka at {settings.Hosts} has no topic {string.Join(", ", missing.Select(topic => topic.Name))}. Run liveinsight setup.")
            : $"{settings.Hosts}: {cluster.Brokers.Count} broker{(cluster.Brokers.Count == 1 ? "" : "s")}, and every topic in the settings";
    }

    public async Task<string?> SetUpAsync(CancellationToken cancel)
    {
        using var admin = clients.NewAdmin();
        var missing = Missing(await DescribeAsync(admin, cancel));
        if (missing.Count == 0)
        {
            return "every topic is there already";
        }

        try
        {
            // -1 leaves the partitions and replicas to the cluster's defaults.
            await admin.CreateTopicsAsync(missing.Select(topic => new TopicSpecification
            {
                Name = topic.Name,
                NumPartitions = -1,
                ReplicationFactor = -1,
                Configs = topic.IsCompacted ? new() { ["cleanup.policy"] = "compact" } : null,
            }), new CreateTopicsOptions { RequestTimeout = TimeSpan.FromSeconds(15), OperationTimeout = TimeSpan.FromSeconds(10) })
                .WaitAsync(cancel);
        }
        catch (CreateTopicsException partly)
            when (partly.Results.All(result => result.Error.Code is ErrorCode.NoError or ErrorCode.TopicAlreadyExists))
        {
            // A producer was quicker.
        }
        catch (KafkaException error)
        {
            throw new RefusalException($"{clients.Explain(error.Error)} Create {Names()} with Kafka's own tools.", error);
        }

        return $"created {Names()}";

        string Names() => string.Join(", ", missing.Select(topic => topic.Name));
    }

    private async Task<Metadata> DescribeAsync(IAdminClient admin, CancellationToken cancel)
    {
        try
        {
            return await Task.Run(() => admin.GetMetadata(TimeSpan.FromSeconds(5)), cancel);
        }
        catch (KafkaException error)
        {
            throw new RefusalException(clients.Explain(error.Error), error);
        }
    }

    private List<OutgoingTopic> Missing(Metadata cluster) =>
    [
        .. outgoing
            .Concat(settings.Topics.Keys.Append(settings.DeadLetter).OfType<string>()
                .Select(name => new OutgoingTopic(name, IsCompacted: false)))
            .DistinctBy(topic => topic.Name)
            .ExceptBy(cluster.Topics.Select(topic => topic.Topic), topic => topic.Name),
    ];
}

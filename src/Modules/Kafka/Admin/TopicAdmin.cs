using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LiveInsight.Kafka;

/// <param name="Id">Changes when the topic is deleted and created again. Brokers before Kafka 2.8 give none.</param>
internal sealed record TopicFacts(string? Id, int Partitions)
{
    /// <summary>What this account may do with it; empty when the brokers do not say.</summary>
    public IReadOnlyList<AclOperation> Allowed { get; init; } = [];

    public bool Forbids(AclOperation operation) =>
        Allowed.Count > 0 && !Allowed.Contains(operation) && !Allowed.Contains(AclOperation.All);
}

/// <summary>Asks the brokers about topics, in ways that cannot make them create one.</summary>
internal sealed class TopicAdmin(KafkaClients clients) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private const string CleanupPolicy = "cleanup.policy";

    public IAdminClient Client { get; } = clients.NewAdmin();

    public static string NotCompacted(string topic) =>
        $"The topic {topic} is not compacted, so retention will drop rows that do not change. "
        + $"Set its {CleanupPolicy} to compact.";

    /// <summary>The cluster, with the topics that this account may see.</summary>
    public async Task<Metadata> ListAsync(CancellationToken cancel, TimeSpan? patience = null)
    {
        try
        {
            var cluster = await Task.Run(() => Client.GetMetadata(patience ?? Patience), cancel);
            cluster.Topics.RemoveAll(topic => topic.Error.IsError);
            return cluster;
        }
        catch (KafkaException error)
        {
            throw new RefusalException(clients.Explain(error.Error), error);
        }
    }

    /// <summary>Those of the topics that could be described, which needs the cluster to name a controller.</summary>
    public async Task<Dictionary<string, TopicFacts>> DescribeAsync(
        IEnumerable<string> topics, bool withRights = false) =>
        (await DescriptionsAsync([.. topics], withRights)).Where(topic => !topic.Error.IsError).ToDictionary(
            topic => topic.Name,
            topic => new TopicFacts(IdOf(topic), topic.Partitions.Count)
            {
                Allowed = topic.AuthorizedOperations ?? [],
            });

    /// <summary>
    /// Null unless an ACL hides one of the topics. Such a topic is left out of the list, like one that does not exist.
    /// </summary>
    public async Task<string?> ExplainHiddenAsync(IEnumerable<string> topics) =>
        (await DescriptionsAsync([.. topics], withRights: false))
            .FindAll(topic => topic.Error.Code == ErrorCode.TopicAuthorizationFailed) is [_, ..] hidden
            ? $"{clients.Place} hides the topic {string.Join(", ", hidden.Select(topic => topic.Name))} "
                + "from this account (topic authorization failed). "
                + "Grant Read on a topic that is read, and Write on one that is written."
            : null;

    /// <summary>Null when the brokers do not say, as to an account without DescribeConfigs.</summary>
    public async Task<bool?> IsCompactedAsync(string topic)
    {
        try
        {
            var results = await Client.DescribeConfigsAsync(
                [new ConfigResource { Type = ResourceType.Topic, Name = topic }],
                new DescribeConfigsOptions { RequestTimeout = Patience });
            return results.FirstOrDefault()?.Entries.GetValueOrDefault(CleanupPolicy)?.Value?.Contains(
                "compact", StringComparison.Ordinal);
        }
        catch (KafkaException)
        {
            return null;
        }
    }

    /// <summary>With the cluster's default partitions and replicas.</summary>
    /// <exception cref="KafkaException">With the error of the first topic that could not be created.</exception>
    public async Task CreateAsync(IEnumerable<OutgoingTopic> topics, TimeSpan patience, CancellationToken cancel)
    {
        var specifications = topics.Select(topic => new TopicSpecification
        {
            Name = topic.Name,
            NumPartitions = -1,
            ReplicationFactor = -1,
            Configs = topic.IsCompacted ? new() { [CleanupPolicy] = "compact" } : null,
        });
        try
        {
            var options = new CreateTopicsOptions { RequestTimeout = patience, OperationTimeout = patience * 2 / 3 };
            await Client.CreateTopicsAsync(specifications, options).WaitAsync(cancel);
        }
        catch (CreateTopicsException partly)
        {
            // One that exists already was made by someone quicker.
            if (partly.Results.Find(result =>
                result.Error.Code is not (ErrorCode.NoError or ErrorCode.TopicAlreadyExists)) is { } failed)
            {
                throw new KafkaException(failed.Error, partly);
            }
        }
    }

    public void Dispose() => Client.Dispose();

    private static string? IdOf(TopicDescription topic) =>
        topic.TopicId is { } id && (id.MostSignificantBits | id.LeastSignificantBits) != 0 ? id.ToString() : null;

    private async Task<List<TopicDescription>> DescriptionsAsync(List<string> topics, bool withRights)
    {
        try
        {
            var options =
                new DescribeTopicsOptions { RequestTimeout = Patience, IncludeAuthorizedOperations = withRights };
            return topics.Count == 0
                ? []
                : (await Client.DescribeTopicsAsync(TopicCollection.OfTopicNames(topics), options)).TopicDescriptions;
        }
        catch (DescribeTopicsException partly)
        {
            return partly.Results.TopicDescriptions;
        }
        catch (KafkaException)
        {
            return [];
        }
    }
}

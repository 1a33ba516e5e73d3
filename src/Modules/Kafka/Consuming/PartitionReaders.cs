using Microsoft.Extensions.Logging;

namespace LiveInsight.Kafka;

/// <summary>Holds what the readers of all partitions share.</summary>
internal sealed class PartitionReaders(
    KafkaSettings settings, WriterSchemas schemas, DeadLetters deadLetters, IPipeline pipeline, IDeliveries deliveries,
    StatusBoard status, ILogger<PartitionReader> log)
{
    public PartitionReader Create(PartitionLink link, Topic topic, BrokerWatch watch, CancellationToken cancel) => new(
        link, PartitionMark.SourceOf(settings.Group, topic.Name, link.Partition.Partition), topic, watch, schemas,
        new DeadLetterCopier(deadLetters, topic), new LossAlarms(link.Name, status, log), pipeline, deliveries, cancel);
}

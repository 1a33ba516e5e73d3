using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LiveInsight.Kafka;

internal sealed class RegistryService(KafkaSettings settings) : IOutsideService
{
    public string Name => "Schema Registry";

    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        using var registry = RegistryClient.For(settings)!;
        return $"{registry.Address}: {(await registry.SubjectsAsync().WaitAsync(cancel)).Count} subjects";
    }

    /// <summary>Under the records' names: a topic's own subject belongs to whoever writes to it.</summary>
    public async Task<string?> SetUpAsync(CancellationToken cancel)
    {
        using var registry = RegistryClient.For(settings)!;
        foreach (var schema in OwnSchemas.Messages)
        {
            await registry.RegisterAsync(schema.Root.Fullname, schema).WaitAsync(cancel);
        }

        return $"registered {string.Join(", ", OwnSchemas.Messages.Select(schema => schema.Root.Fullname))}";
    }
}

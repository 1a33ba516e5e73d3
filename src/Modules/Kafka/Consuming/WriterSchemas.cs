using Confluent.SchemaRegistry;

namespace LiveInsight.Kafka;

/// <summary>
/// What to do with the messages of one schema: read them as Avro, read them as JSON (neither is set), or refuse them.
/// </summary>
internal sealed record Writer(ReadPlan? Plan = null, string? Refusal = null);

/// <summary>
/// Finds the schema that a message names. A look-up outlasts any outage of the registry, so an outage never makes a
/// reject.
/// </summary>
internal sealed class WriterSchemas(KafkaSettings settings, GeneralSettings general, StatusBoard status) : IDisposable
{
    public const string Component = "Schema Registry";

    private const int MostKept = 10_000;

    // Long enough that a healthy registry rarely makes a partition wait and fetch again.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    // An id that is unknown now may be given out later.
    private static readonly TimeSpan UnknownFor = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource closing = new();
    private readonly RegistryClient? registry = RegistryClient.For(settings);
    private readonly List<AvroSchema> files =
        settings.Schemas.ConvertAll(file => AvroSchema.Load(general.FullPath(file)));
    private readonly Dictionary<(SchemaKey Key, string Topic), LookUp> lookUps = [];

    /// <summary>For the consumer's thread alone.</summary>
    public Task<Writer> Find(SchemaKey key, string topic)
    {
        if (lookUps.TryGetValue((key, topic), out var known) && !known.IsStale())
        {
            return known.Task;
        }

        if (lookUps.Count >= MostKept)
        {
            lookUps.Clear();
        }

        var task = key.Kind == SchemaKeyKind.Fingerprint
            ? Task.FromResult(ByFingerprint(key))
            : AskRegistryAsync(key, topic);
        lookUps[(key, topic)] = new LookUp(task);
        Task.WaitAny([task], Patience);
        return task;
    }

    public void Dispose()
    {
        closing.Cancel();
        registry?.Dispose();
    }

    private static Writer Compile(SchemaKey key, RegistryEntry entry)
    {
        try
        {
            return entry.Type switch
            {
                SchemaType.Avro when entry.LostReference is { } lost =>
                    new Writer(
                        Refusal: $"It is written by {key}, which needs {lost}. "
                            + "The Schema Registry has deleted that for good."),
                SchemaType.Avro => new Writer(new ReadPlan(new AvroSchema(entry.Text, entry.References))),
                SchemaType.Json => new Writer(),
                _ => new Writer(Refusal: $"It is written by {key}, which is {entry.Type}. Send Avro or JSON."),
            };
        }
        catch (InvalidDataException error)
        {
            return new Writer(Refusal: $"It is written by {key}, which is not a valid Avro schema: {error.Message}");
        }
    }

    private Writer ByFingerprint(SchemaKey key) =>
        files.Concat(OwnSchemas.Messages).Concat(OwnSchemas.Earlier).Concat(OwnSchemas.Generators.Values)
            .FirstOrDefault(schema => schema.Fingerprint == key.Number) is { } found
            ? new Writer(new ReadPlan(found))
            : new Writer(
                Refusal: $"It is written by {key}, which is not known here. Name its .avsc file in kafka.schemas.");

    private async Task<Writer> AskRegistryAsync(SchemaKey key, string topic)
    {
        while (registry is not null)
        {
            try
            {
                var entry = await registry.FindAsync(key, topic);
                status.Report(Component, Condition.Working, registry.Address);
                return entry is null
                    ? new Writer(
                        Refusal: $"The Schema Registry has no {key}. "
                            + "Check that its producer uses the registry in kafka.schema_registry.")
                    : Compile(key, entry);
            }
            catch (RefusalException outage)
            {
                status.Report(Component, Condition.Degraded, $"{outage.Message} Partitions that need it wait.");
                await Task.Delay(RetryPause, TimeProvider.System, closing.Token);
            }
        }

        return new Writer(
            Refusal: $"It starts like Avro of {key}, and no registry is configured. Set kafka.schema_registry.");
    }

    private sealed class LookUp(Task<Writer> task)
    {
        private long? firstUsed;

        public Task<Writer> Task { get; } = task;

        public bool IsStale() => Task.IsCompletedSuccessfully && Task.Result.Refusal is not null
            && TimeProvider.System.GetElapsedTime(firstUsed ??= TimeProvider.System.GetTimestamp()) > UnknownFor;
    }
}

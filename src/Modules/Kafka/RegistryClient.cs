using System.Net;
using Confluent.SchemaRegistry;

namespace LiveInsight.Kafka;

/// <summary>What a registry holds under an id.</summary>
/// <param name="References">The schemas that it names, each after those that it needs itself.</param>
internal sealed record RegistryEntry(SchemaType Type, string Text, IReadOnlyList<string> References);

/// <summary>The Schema Registry. Whatever is not a clear answer is a <see cref="RefusalException"/>.</summary>
internal sealed class RegistryClient : IDisposable
{
    private const string Prefix = "schema.registry.";
    private const int SchemaNotFound = 40403;

    private readonly CachedSchemaRegistryClient client;

    private RegistryClient(Uri address, IEnumerable<KeyValuePair<string, string>> properties)
    {
        Address = address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/');
        var config = new Dictionary<string, string>
        {
            [Prefix + "url"] = Address,
            [Prefix + "request.timeout.ms"] = "10000",
            [Prefix + "max.retries"] = "1",
        };
        if (address.UserInfo.Length > 0)
        {
            config[Prefix + "basic.auth.user.info"] = Uri.UnescapeDataString(address.UserInfo);
        }

        foreach (var (name, value) in properties.Where(property => Takes(property.Key)))
        {
            config[name.StartsWith(Prefix, StringComparison.Ordinal) ? name : Prefix + name] = value;
        }

        try
        {
            client = new CachedSchemaRegistryClient(config);
        }
        catch (ArgumentException error)
        {
            throw new UsageException($"kafka.properties, for the Schema Registry: {error.Message}");
        }
    }

    /// <summary>Without the password.</summary>
    public string Address { get; }

    /// <summary>Null when none is configured.</summary>
    public static RegistryClient? For(KafkaSettings settings) =>
        settings.SchemaRegistry is null ? null : new RegistryClient(new Uri(settings.SchemaRegistry), settings.DottedProperties);

    public static bool Takes(string property) => property.Split('.') is ["schema", "registry", ..] or ["basic" or "bearer", "auth", ..];

    public Task<int> RegisterAsync(string subject, AvroSchema schema) =>
        AskAsync(() => client.RegisterSchemaAsync(subject, new Schema(schema.Text, SchemaType.Avro)), $" the schema for {subject}");

    public Task<List<string>> SubjectsAsync() => AskAsync(client.GetAllSubjectsAsync);

    /// <summary>Null when the registry itself says that it has none. A bare 404 may come from a proxy or a wrong address.</summary>
    public Task<RegistryEntry?> FindAsync(SchemaKey key) => AskAsync(async () =>
    {
        Schema schema;
        try
        {
            schema = await (key.Kind == SchemaKeyKind.Guid
                ? client.GetSchemaByGuidAsync(key.Guid.ToString())
                : client.GetSchemaAsync((int)key.Number));
        }
        catch (SchemaRegistryException error) when (error is { Status: HttpStatusCode.NotFound, ErrorCode: SchemaNotFound })
        {
            return null;
        }

        if (schema?.SchemaString is null)
        {
            throw new HttpRequestException("Its reply holds no schema.");
        }

        var references = new List<string>();
        await CollectAsync(schema, references, []);
        return new RegistryEntry(schema.SchemaType, schema.SchemaString, references);
    });

    public void Dispose() => client.Dispose();

    private async Task CollectAsync(Schema schema, List<string> texts, HashSet<string> names)
    {
        foreach (var reference in (schema.References ?? []).Where(reference => names.Add(reference.Name)))
        {
            var named = await client.GetRegisteredSchemaAsync(reference.Subject, reference.Version, ignoreDeletedSchemas: false);
            await CollectAsync(named.Schema, texts, names);
            texts.Add(named.SchemaString);
        }
    }

    private async Task<T> AskAsync<T>(Func<Task<T>> ask, string what = "")
    {
        try
        {
            return await ask();
        }
        catch (SchemaRegistryException error)
        {
            throw new RefusalException(
                $"The Schema Registry at {Address} refuses{what} (HTTP {(int)error.Status}): {error.Message}", error);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Beside network faults, the client lets through whatever a reply of the wrong shape runs it into.
            throw new RefusalException(
                $"The Schema Registry at {Address} gives no usable answer: {error.Message} Check kafka.schema_registry.", error);
        }
    }
}

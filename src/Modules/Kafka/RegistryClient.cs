using System.Net;
using System.Reflection;
using Confluent.SchemaRegistry;

namespace LiveInsight.Kafka;

/// <summary>What a registry holds under an id.</summary>
/// <param name="References">The schemas that it names, each after those that it needs itself.</param>
/// <param name="LostReference">One of those that has been deleted for good.</param>
internal sealed record RegistryEntry(
    SchemaType Type, string Text, IReadOnlyList<string> References, string? LostReference);

/// <summary>The Schema Registry. Whatever is not a clear answer is a <see cref="RefusalException"/>.</summary>
internal sealed class RegistryClient : IDisposable
{
    private const string Prefix = "schema.registry.";
    private const int SubjectNotFound = 40401;
    private const int VersionNotFound = 40402;
    private const int SchemaNotFound = 40403;

    private readonly CachedSchemaRegistryClient client;
    private readonly RestService uncached;

    private RegistryClient(Uri address, IEnumerable<KeyValuePair<string, string>> properties)
    {
        Address = address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)
            .TrimEnd('/');
        var config = new Dictionary<string, string>
        {
            [Prefix + "url"] = Address,
            [Prefix + "request.timeout.ms"] = "10000",
            [Prefix + "max.retries"] = "1",
        };
        if (Credentials.In(address) is { } credentials)
        {
            config[Prefix + "basic.auth.user.info"] = credentials.Joined;
        }

        foreach (var (name, value) in properties.Where(property => Takes(property.Key)))
        {
            config[name.StartsWith(Prefix, StringComparison.Ordinal) ? name : Prefix + name] = value;
        }

        if (config.GetValueOrDefault(Prefix + "basic.auth.credentials.source") == "SASL_INHERIT")
        {
            foreach (var (name, value) in properties.Where(entry => entry.Key is "sasl.username" or "sasl.password"))
            {
                config[name] = value;
            }
        }

        try
        {
            client = new CachedSchemaRegistryClient(config);

            // The cache mixes up the ids of different contexts, and drops the flag that asks for a deleted version.
            // What lies beneath it is not published; every test that reads by a schema id would show a change of name.
            uncached = (RestService)typeof(CachedSchemaRegistryClient)
                .GetField("restService", BindingFlags.Instance | BindingFlags.NonPublic)!.GetValue(client)!;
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
        settings.SchemaRegistry is null
            ? null
            : new RegistryClient(new Uri(settings.SchemaRegistry), settings.DottedProperties);

    public static bool Takes(string property) =>
        property.Split('.') is ["schema", "registry", ..] or ["basic" or "bearer", "auth", ..];

    public Task<int> RegisterAsync(string subject, AvroSchema schema) =>
        AskAsync(
            () => client.RegisterSchemaAsync(subject, new Schema(schema.Text, SchemaType.Avro)),
            $" the schema for {subject}");

    /// <summary>
    /// <c>TOPIC-value</c> stays with the record that has it. Another kind of record cannot be a version of that one,
    /// so it is filed as Confluent's topic-record strategy does.
    /// </summary>
    public async Task<int> RegisterForTopicAsync(string topic, AvroSchema schema)
    {
        var latest = await AskAsync(() => UnlessMissingAsync(uncached.GetLatestSchemaAsync(ValueSubjectOf(topic))));
        var isTaken = latest is not null && RecordNameOf(latest.SchemaString) != schema.Root.Fullname;
        return await RegisterAsync(isTaken ? $"{topic}-{schema.Root.Fullname}" : ValueSubjectOf(topic), schema);
    }

    public Task<List<string>> SubjectsAsync() => AskAsync(client.GetAllSubjectsAsync);

    /// <summary>Null when the registry has none.</summary>
    /// <param name="topic">Its subject tells the registry in which context to look.</param>
    public Task<RegistryEntry?> FindAsync(SchemaKey key, string topic) => AskAsync(async () =>
    {
        var schema = key.Kind == SchemaKeyKind.Guid
            ? await UnlessMissingAsync(uncached.GetSchemaByGuidAsync(key.Guid.ToString(), null))
            : await UnlessMissingAsync(
                uncached.GetSchemaBySubjectAndIdAsync(ValueSubjectOf(topic), (int)key.Number, null))
                ?? await UnlessMissingAsync(uncached.GetSchemaAsync((int)key.Number, null));
        if (schema is null)
        {
            return null;
        }

        var references = new List<string>();
        var lost = await CollectAsync(schema, references, []);
        return new RegistryEntry(schema.SchemaType, schema.SchemaString, references, lost);
    });

    public void Dispose() => client.Dispose();

    private static string ValueSubjectOf(string topic) => $"{topic}-value";

    private static string? RecordNameOf(string text)
    {
        try
        {
            return new AvroSchema(text).Root.Fullname;
        }
        catch (InvalidDataException)
        {
            // JSON Schema, Protobuf, or a record with references: none is ours.
            return null;
        }
    }

    /// <summary>
    /// Null when the registry itself says that it has none. A bare 404 may come from a proxy or a wrong address.
    /// </summary>
    private static async Task<T?> UnlessMissingAsync<T>(Task<T> asking)
        where T : Schema
    {
        try
        {
            return await asking is { SchemaString: not null } schema
                ? schema
                : throw new HttpRequestException("Its reply holds no schema.");
        }
        catch (SchemaRegistryException error) when (error.Status == HttpStatusCode.NotFound
            && error.ErrorCode is SubjectNotFound or VersionNotFound or SchemaNotFound)
        {
            return null;
        }
    }

    /// <summary>Gives the first reference that is not there any more, if any.</summary>
    private async Task<string?> CollectAsync(Schema schema, List<string> texts, HashSet<string> names)
    {
        foreach (var reference in (schema.References ?? []).Where(reference => names.Add(reference.Name)))
        {
            var named = await UnlessMissingAsync(
                uncached.GetSchemaAsync(reference.Subject, reference.Version, ignoreDeletedSchemas: false));
            if (named is null)
            {
                return FormattableString.Invariant($"version {reference.Version} of {reference.Subject}");
            }

            if (await CollectAsync(named.Schema, texts, names) is { } lost)
            {
                return lost;
            }

            texts.Add(named.SchemaString);
        }

        return null;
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
                $"The Schema Registry at {Address} gives no usable answer: "
                + $"{error.Message} Check kafka.schema_registry.", error);
        }
    }
}

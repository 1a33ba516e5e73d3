using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using LiveInsight.Host;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Support;

/// <summary>
/// A Schema Registry on loopback, with the real one's routes, media type and error codes.
/// It refuses a wrong media type, an invalid schema, and a version that cannot read the one before it.
/// </summary>
internal sealed class RegistryStandIn : IAsyncDisposable
{
    private const string MediaType = "application/vnd.schemaregistry.v1+json";

    private readonly List<Entry> entries = [];
    private readonly Dictionary<string, List<Entry>> subjects = [];
    private readonly HashSet<string> softDeleted = [];
    private readonly WebApplication app;
    private int refused;

    private RegistryStandIn()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddSingleton<Microsoft.Extensions.Hosting.IHostLifetime, ServerHost.QuietLifetime>();
        app = builder.Build();
        app.Run(AnswerAsync);
    }

    public string Url => ServerHost.AddressOf(app.Services);

    /// <summary>While set, every request gets this status, with a proxy's page for a body.</summary>
    public int? Outage { get; set; }

    /// <summary>Requests that met the <see cref="Outage"/>.</summary>
    public int Refused => refused;

    /// <summary><c>user:password</c>, when basic authentication is demanded.</summary>
    public string? Credentials { get; set; }

    public static async Task<RegistryStandIn> StartAsync()
    {
        var registry = new RegistryStandIn();
        await registry.app.StartAsync();
        return registry;
    }

    /// <summary>The real registry that <c>LIVEINSIGHT_TEST_SCHEMA_REGISTRY</c> names, else this one.</summary>
    public string RealOrOwnUrl => Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_SCHEMA_REGISTRY") ?? Url;

    /// <summary>A soft-deleted subject's versions are given only to those who ask with <c>deleted=true</c>.</summary>
    public void Delete(string subject, bool isPermanent)
    {
        lock (entries)
        {
            _ = isPermanent ? subjects.Remove(subject) : softDeleted.Add(subject);
        }
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static (int, object) Error(int code, string message) =>
        (code > 999 ? code / 100 : code, new { error_code = code, message });

    private async Task AnswerAsync(HttpContext http)
    {
        if (Outage is { } status)
        {
            Interlocked.Increment(ref refused);
            http.Response.StatusCode = status;
            await http.Response.WriteAsync("<html>The service is away.</html>");
            return;
        }

        using var body = new StreamReader(http.Request.Body);
        var text = await body.ReadToEndAsync();
        object reply;
        lock (entries)
        {
            (http.Response.StatusCode, reply) = Answer(http.Request, text);
        }

        http.Response.ContentType = MediaType;
        await http.Response.WriteAsync(JsonSerializer.Serialize(reply));
    }

    private (int Status, object Reply) Answer(HttpRequest request, string body)
    {
        if (Credentials is not null
            && request.Headers.Authorization != "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(Credentials)))
        {
            return Error(401, "Unauthorized");
        }

        if (request.Method == "POST" && request.ContentType?.Split(';')[0] is not (MediaType or "application/json"))
        {
            return Error(415, "HTTP 415 Unsupported Media Type");
        }

        (int, object) Found(Entry? entry) => entry is null ? Error(40403, "Schema not found") : (200, entry.Describe());

        return (request.Method, request.Path.Value!.Split('/', StringSplitOptions.RemoveEmptyEntries)) switch
        {
            ("GET", ["subjects"]) => (200, subjects.Keys.ToList()),
            ("GET", ["schemas", "ids", var id]) => Found(ById(id, request.Query["subject"].ToString())),
            ("GET", ["schemas", "guids", var guid]) => Found(entries.Find(entry => $"{entry.Guid}" == guid)),
            ("GET", ["subjects", var subject, "versions", var version]) =>
                Version(subject, version, "true".Equals(request.Query["deleted"], StringComparison.OrdinalIgnoreCase)),
            ("POST", ["subjects", var subject, "versions"]) => Register(subject, JsonNode.Parse(body)!),
            _ => Error(404, "HTTP 404 Not Found"),
        };
    }

    /// <summary><c>:.east:sales-value</c> is the subject <c>sales-value</c> in the context <c>.east</c>.</summary>
    private static (string Context, string Name) Split(string subject) =>
        subject.Split(':', 3) is ["", var context, var name] ? (context, name) : ("", subject);

    /// <summary>Each context numbers its own schemas. Only a subject leads to one beyond the default.</summary>
    private Entry? ById(string id, string subject) =>
        subjects.Where(known => Split(known.Key).Name == subject).SelectMany(known => known.Value)
            .FirstOrDefault(entry => $"{entry.Id}" == id)
        ?? entries.Find(entry => $"{entry.Id}" == id && entry.Context == "");

    private (int, object) Version(string subject, string version, bool withDeleted)
    {
        if (!subjects.TryGetValue(subject, out var versions) || (softDeleted.Contains(subject) && !withDeleted))
        {
            return Error(40401, $"Subject '{subject}' not found.");
        }

        var number = version == "latest" ? versions.Count : int.TryParse(version, out var parsed) ? parsed : 0;
        return number >= 1 && number <= versions.Count
            ? (200, versions[number - 1].Describe(subject, number)) : Error(40402, "Version not found.");
    }

    private (int, object) Register(string subject, JsonNode request)
    {
        var context = Split(subject).Context;
        var candidate = new Entry(
            context, entries.Count(known => known.Context == context) + 1, Guid.NewGuid(),
            (string?)request["schemaType"] ?? "AVRO", (string?)request["schema"] ?? "",
            request["references"]?.AsArray() ?? []);
        var entry = entries.Find(known => known.Text == candidate.Text && known.Context == context) ?? candidate;
        var versions = subjects.GetValueOrDefault(subject) ?? [];
        try
        {
            if (entry.Type == "AVRO" && Parse(entry) is var schema && !versions.Contains(entry)
                && versions is [.., var last]
                && !schema.CanRead(Parse(last)))
            {
                return (409, new
                {
                    error_code = 409,
                    message = $"Schema being registered is incompatible with an earlier schema for subject \"{subject}\""
                });
            }
        }
        catch (Exception error) when (error is InvalidDataException or KeyNotFoundException)
        {
            return Error(42201, $"Invalid schema: {error.Message}");
        }

        entries.AddRange(entry == candidate ? [entry] : []);
        subjects[subject] = [.. versions.Union([entry])];
        return (200, new { id = entry.Id, guid = entry.Guid });
    }

    private Avro.Schema Parse(Entry entry) => new LiveInsight.Kafka.AvroSchema(
        entry.Text, entry.References.Select(reference =>
            subjects[(string)reference!["subject"]!][(int)reference["version"]! - 1].Text)).Root;

    private sealed record Entry(string Context, int Id, Guid Guid, string Type, string Text, JsonArray References)
    {
        public object Describe(string? subject = null, int? version = null) => subject is null
            ? new { guid = Guid, schemaType = Type, schema = Text, references = References }
            : new { subject, version, id = Id, guid = Guid, schemaType = Type, schema = Text, references = References };
    }
}

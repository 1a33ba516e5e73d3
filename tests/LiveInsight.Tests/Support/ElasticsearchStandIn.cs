using System.IO.Compression;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Tests.Support;

/// <summary>
/// The part of Elasticsearch 9 that LiveInsight uses, on loopback, with faults to switch on. <c>RecordedReplyTests</c>
/// holds it to a real one's replies. It is also stricter: a request outside that part, or with a key that the API's
/// specification lacks, is refused and fails the test.
/// </summary>
internal sealed partial class ElasticsearchStandIn : IAsyncDisposable
{
    private const string Versioned = "application/vnd.elasticsearch+json;compatible-with=9";

    private readonly Lock gate = new();
    private readonly Dictionary<string, JsonObject> templates = [];
    private readonly Dictionary<string, StandInIndex> indices = [];
    private readonly List<string> violations = [];
    private readonly Dictionary<int, int> outcomes = [];
    private int turn;

    public ElasticsearchStandIn(X509Certificate2? certificate = null) =>
        Server = new LoopbackServer(AnswerAsync, certificate);

    public LoopbackServer Server { get; }

    /// <summary>The header that every request must carry, if any.</summary>
    public string? Authorization { get; set; }

    /// <summary>The privileges that the account lacks; null while security is off.</summary>
    public string[]? Lacks { get; set; }

    /// <summary>No index is created while there are this many.</summary>
    public int MostIndices { get; set; } = int.MaxValue;

    /// <summary>While set, every bulk request is answered 429 as a whole.</summary>
    public bool RejectsRequests { get; set; }

    /// <summary>While set, every second bulk item is answered 429.</summary>
    public bool RejectsItems { get; set; }

    /// <summary>A document that holds this text is answered 400.</summary>
    public string? Unparsable { get; set; }

    public int LargestBody { get; set; } = 100 << 20;

    /// <summary>
    /// Runs when a bulk request has been applied, before its reply. It may hold the reply back, or cut the connection.
    /// </summary>
    public Func<HttpContext, Task>? AfterBulk { get; set; }

    /// <summary>How many bulk items, or whole bulk requests, have been answered with a status.</summary>
    public int Answered(int status) => Locked(() => outcomes.GetValueOrDefault(status));

    public List<string> Templates() => Locked(() => templates.Keys.ToList());

    public List<JsonElement> Documents(string index) => Locked(() =>
    {
        AssertObeyed();
        return indices.GetValueOrDefault(index)?.Documents() ?? [];
    });

    public Dictionary<string, StandInIndex> Indices() => Locked(() => new Dictionary<string, StandInIndex>(indices));

    public void DeleteIndex(string index) => Locked(() => indices.Remove(index));

    /// <summary>As when another cluster takes over the address.</summary>
    public void Wipe()
    {
        lock (gate)
        {
            indices.Clear();
            templates.Clear();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        AssertObeyed();
    }

    internal static void Demand(bool rule, string complaint)
    {
        if (!rule)
        {
            throw new InvalidDataException(complaint);
        }
    }

    internal static void DemandOnly(JsonNode? node, params string[] keys) =>
        Demand(node is JsonObject json && json.All(entry => keys.Contains(entry.Key)),
            $"{node?.ToJsonString()} may hold only {string.Join(", ", keys)}");

    internal static JsonObject Error(int status, string type, string reason) =>
        new() { ["status"] = status, ["error"] = new JsonObject { ["type"] = type, ["reason"] = reason } };

    private static JsonObject Acknowledged() => new() { ["acknowledged"] = true };

    private static bool Matches(string pattern, string name) =>
        pattern is [.. var start, '*'] ? name.StartsWith(start, StringComparison.Ordinal) : name == pattern;

    private void AssertObeyed() => Assert.True(violations.Count == 0, violations.FirstOrDefault());

    private T Locked<T>(Func<T> work)
    {
        lock (gate)
        {
            return work();
        }
    }

    private async Task AnswerAsync(HttpContext http)
    {
        var isZipped = http.Request.Headers.ContentEncoding == "gzip";
        using var reader = new StreamReader(
            isZipped ? new GZipStream(http.Request.Body, CompressionMode.Decompress) : http.Request.Body);
        var body = await reader.ReadToEndAsync();
        var reply = Locked(() =>
        {
            try
            {
                return Answer(http.Request, body);
            }
            catch (Exception error)
            {
                violations.Add($"{http.Request.Method} {http.Request.Path}: {error.Message}");
                return Error(400, "illegal_argument_exception", error.Message);
            }
        });
        if (reply["items"] is not null && !body.Contains(".marks", StringComparison.Ordinal) && AfterBulk is { } hook)
        {
            await hook(http);
        }

        // Nothing is known of the headers of its errors, so they have the least that the client could meet.
        var isError = reply["error"] is not null;
        http.Response.StatusCode = isError ? (int?)reply["status"] ?? 400 : 200;
        http.Response.Headers["X-elastic-product"] = isError ? null : "Elasticsearch";
        http.Response.ContentType = isError ? "application/json" : http.Request.Headers.Accept;
        var zips = http.Request.Headers.AcceptEncoding.ToString().Contains("gzip", StringComparison.Ordinal);
        http.Response.Headers.ContentEncoding = zips ? "gzip" : null;
        await using var output = zips
            ? new GZipStream(http.Response.Body, CompressionLevel.Fastest)
            : http.Response.Body;
        await output.WriteAsync(Encoding.UTF8.GetBytes(reply.ToJsonString()));
    }

    private JsonObject Answer(HttpRequest request, string body)
    {
        if (Authorization is not null && request.Headers.Authorization != Authorization)
        {
            return Error(401, "security_exception", "unable to authenticate");
        }

        var path = request.Path.Value!.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var (accept, content) = path is ["_bulk"]
            ? ("application/json", "application/x-ndjson")
            : (Versioned, Versioned);
        Demand(request.Headers.Accept.ToString().Replace(" ", "", StringComparison.Ordinal) == accept,
            $"Accept is {request.Headers.Accept}");
        Demand(body.Length == 0 || request.ContentType?.Replace(" ", "", StringComparison.Ordinal) == content,
            $"Content-Type is {request.ContentType}");
        Demand(request.Query.Keys.All(name =>
            name is "timeout" or "require_alias" or "expand_wildcards" or "preserve_existing"),
            $"unrecognized parameters {request.QueryString}");
        var needed = path switch { ["_bulk"] => "write", [_, "_mapping"] => "manage", _ => null };
        return Lacks?.Contains(needed) == true
            ? Error(
                403, "security_exception",
                $"action is unauthorized, this action is granted by the index privileges [{needed},all]")
            : Route(request, path, body);
    }

    private JsonObject Route(HttpRequest request, string[] path, string body) => (request.Method, path) switch
    {
        ("GET", []) => Parsed(Info),
        ("GET", ["_cluster", "health"]) => Parsed(Health.Replace(
            "COLOUR", indices.Values.All(index => index.FitsOneNode) ? "green" : "yellow", StringComparison.Ordinal)),
        ("POST", ["_security", "user", "_has_privileges"]) => Privileges(Parsed(body)),
        ("POST", ["_bulk"]) => Counted(Bulk(body, request.Query["require_alias"] == "true")),
        ("PUT", ["_index_template", var name]) => PutTemplate(name, Parsed(body)),
        ("GET", [[.., '*'] pattern, "_mapping"]) => new JsonObject(indices
            .Where(index => Matches(pattern, index.Key))
            .Where(
                index => request.Query["expand_wildcards"] == "all" || !(index.Value.IsClosed || index.Value.IsHidden))
            .Select(
                index => KeyValuePair.Create(
                    index.Key, (JsonNode?)new JsonObject { ["mappings"] = index.Value.Mappings.DeepClone() }))),
        ("PUT", [var index, "_mapping"]) => Change(index, found => found.Merge(Parsed(body))),
        ("PUT", [var index, "_settings"]) => Change(index, found => found.Configure(Parsed(body))),
        ("PUT", [var index, "_alias", var alias]) => Change(index, found => found.Aliases.Add(alias)),
        ("PUT", [var index]) => CreateIndex(index, Parsed(body)),
        ("DELETE", [var index]) => Change(index, _ => indices.Remove(index)),
        _ => throw new InvalidDataException("no handler found"),
    };

    private JsonObject Counted(JsonObject outcome)
    {
        if ((int?)outcome["status"] is { } status)
        {
            outcomes[status] = outcomes.GetValueOrDefault(status) + 1;
        }

        return outcome;
    }
}

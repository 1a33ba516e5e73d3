using System.IO.Compression;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Tests.Support;

/// <summary>
/// The part of Elasticsearch 9 that LiveInsight uses, on loopback, with faults to switch on. It is stricter than the real one:
/// a request outside that part, or with a key that the API's specification lacks, is refused and fails the test.
/// </summary>
internal sealed class ElasticsearchStandIn : IAsyncDisposable
{
    private const string Versioned = "application/vnd.elasticsearch+json;compatible-with=9";

    private readonly Lock gate = new();
    private readonly Dictionary<string, JsonObject> templates = [];
    private readonly Dictionary<string, StandInIndex> indices = [];
    private readonly List<string> violations = [];
    private readonly Dictionary<int, int> outcomes = [];
    private int turn;

    public ElasticsearchStandIn(X509Certificate2? certificate = null) => Server = new LoopbackServer(AnswerAsync, certificate);

    public LoopbackServer Server { get; }

    /// <summary>The header that every request must carry, if any.</summary>
    public string? Authorization { get; set; }

    /// <summary>While set, every bulk request is answered 429 as a whole.</summary>
    public bool RejectsRequests { get; set; }

    /// <summary>While set, every second bulk item is answered 429.</summary>
    public bool RejectsItems { get; set; }

    /// <summary>A document that holds this text is answered 400.</summary>
    public string? Unparsable { get; set; }

    public int LargestBody { get; set; } = 100 << 20;

    /// <summary>Runs when a bulk request has been applied, before its reply. It may hold the reply back, or cut the connection.</summary>
    public Func<HttpContext, Task>? AfterBulk { get; set; }

    /// <summary>How many bulk items, or whole bulk requests, have been answered with a status.</summary>
    public int Answered(int status) => Locked(() => outcomes.GetValueOrDefault(status));

    public List<string> Templates() => Locked(() => templates.Keys.ToList());

    public List<JsonElement> Documents(string index) => Locked(() =>
    {
        AssertObeyed();
        return indices.GetValueOrDefault(index)?.Documents() ?? [];
    });

    public void DeleteIndex(string index) => Locked(() => indices.Remove(index));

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
        using var reader = new StreamReader(isZipped ? new GZipStream(http.Request.Body, CompressionMode.Decompress) : http.Request.Body);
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
        if (reply["items"] is not null && AfterBulk is { } hook)
        {
            await hook(http);
        }

        http.Response.StatusCode = (int?)reply["status"] ?? 200;
        http.Response.Headers["X-Elastic-Product"] = "Elasticsearch";
        http.Response.ContentType = http.Request.Headers.Accept;
        await http.Response.WriteAsync(reply.ToJsonString());
    }

    private JsonObject Answer(HttpRequest request, string body)
    {
        if (Authorization is not null && request.Headers.Authorization != Authorization)
        {
            return Error(401, "security_exception", "unable to authenticate");
        }

        var path = request.Path.Value!.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var (accept, content) = path is ["_bulk"] ? ("application/json", "application/x-ndjson") : (Versioned, Versioned);
        Demand(request.Headers.Accept.ToString().Replace(" ", "", StringComparison.Ordinal) == accept,
            $"Accept is {request.Headers.Accept}");
        Demand(body.Length == 0 || request.ContentType?.Replace(" ", "", StringComparison.Ordinal) == content,
            $"Content-Type is {request.ContentType}");
        Demand(!request.QueryString.HasValue, $"unrecognized parameters {request.QueryString}");
        return (request.Method, path) switch
        {
            ("GET", []) => new JsonObject { ["cluster_name"] = "stand-in", ["version"] = new JsonObject { ["number"] = "9.5.2" } },
            ("POST", ["_bulk"]) => Counted(Bulk(body)),
            ("PUT", ["_index_template", var name]) => PutTemplate(name, JsonNode.Parse(body)!.AsObject()),
            ("GET", [[.., '*'] pattern, "_mapping"]) => new JsonObject(indices.Where(index => Matches(pattern, index.Key))
                .Select(index => KeyValuePair.Create(index.Key,
                    (JsonNode?)new JsonObject { ["mappings"] = index.Value.Mappings.DeepClone() }))),
            ("PUT", [var index, "_mapping"]) => PutMapping(index, JsonNode.Parse(body)),
            ("PUT", [var index]) => CreateIndex(index, JsonNode.Parse(body)),
            ("DELETE", [var index]) =>
                indices.Remove(index) ? Acknowledged() : Error(404, "index_not_found_exception", $"no such index [{index}]"),
            _ => throw new InvalidDataException("no handler found"),
        };
    }

    private JsonObject Counted(JsonObject outcome)
    {
        if ((int?)outcome["status"] is { } status)
        {
            outcomes[status] = outcomes.GetValueOrDefault(status) + 1;
        }

        return outcome;
    }

    private JsonObject? TemplateOf(string index) => templates.Values
        .Where(template => template["index_patterns"]!.AsArray().Any(pattern => Matches((string)pattern!, index)))
        .MaxBy(template => (int?)template["priority"]);

    private JsonObject PutTemplate(string name, JsonObject template)
    {
        DemandOnly(template, "index_patterns", "priority", "template", "version", "_meta", "allow_auto_create");
        DemandOnly(template["template"], "mappings");
        new StandInIndex().Merge(template["template"]!["mappings"]);
        templates.Remove(name);
        foreach (var pattern in template["index_patterns"]!.AsArray())
        {
            Demand((int?)TemplateOf((string)pattern!)?["priority"] != (int?)template["priority"],
                $"{pattern} overlaps a template of the same priority");
        }

        templates[name] = template;
        return Acknowledged();
    }

    private JsonObject PutMapping(string name, JsonNode? mappings)
    {
        indices[name].Merge(mappings);
        return Acknowledged();
    }

    private JsonObject CreateIndex(string name, JsonNode? request)
    {
        DemandOnly(request, "mappings");
        Demand(name.Length <= 255 && name[0] is not ('-' or '_' or '+')
            && !name.Any(letter => char.IsUpper(letter) || "\\/*?\"<>| ,#:".Contains(letter)), "invalid index name");
        Demand(TemplateOf(name) is not null, $"{name} has no template, so its fields would be guessed");
        return indices.TryAdd(name, new StandInIndex().Merge(TemplateOf(name)!["template"]!["mappings"]).Merge(request!["mappings"]))
            ? Acknowledged()
            : Error(400, "resource_already_exists_exception", $"index [{name}] already exists");
    }

    private JsonObject Bulk(string body)
    {
        if (RejectsRequests || body.Length > LargestBody)
        {
            return RejectsRequests
                ? Error(429, "circuit_breaking_exception", "[parent] Data too large")
                : Error(413, "content_too_long", "too large");
        }

        Demand(body.EndsWith('\n'), "The bulk request must be terminated by a newline");
        var (lines, items) = (new Queue<string>(body[..^1].Split('\n')), new JsonArray());
        while (lines.TryDequeue(out var line))
        {
            var (action, target) = JsonNode.Parse(line)!.AsObject().Single();
            Demand(action is "index" or "delete", $"the action {action} cannot take an external version");
            DemandOnly(target, "_index", "_id", "version", "version_type");
            var (name, id, version) = ((string)target!["_index"]!, (string)target["_id"]!, (long)target["version"]!);
            Demand(Encoding.UTF8.GetByteCount(id) is > 0 and <= 512, "an id is 1 to 512 bytes");
            Demand((string?)target["version_type"] == "external" && version >= 0, "every write needs an external version");
            var source = action == "index" ? lines.Dequeue() : null;
            var outcome = Counted(Apply(name, id, version, source));
            (outcome["_index"], outcome["_id"]) = (name, id);
            items.Add(new JsonObject { [action] = outcome });
        }

        return new JsonObject { ["took"] = 1, ["errors"] = items.Any(item => item![0]!["error"] is not null), ["items"] = items };
    }

    private JsonObject Apply(string name, string id, long version, string? source)
    {
        if (!indices.TryGetValue(name, out var index))
        {
            Demand((bool?)TemplateOf(name)?["allow_auto_create"] == false, $"{name} would have been created by a write");
            return Error(404, "index_not_found_exception", $"no such index [{name}] and composable template forbids index auto creation");
        }

        return RejectsItems && turn++ % 2 == 0
            ? Error(429, "es_rejected_execution_exception", "rejected execution of coordinating operation")
            : Unparsable is { } text && source?.Contains(text, StringComparison.Ordinal) == true
                ? Error(400, "document_parsing_exception", "failed to parse")
            : index.Write(id, version, source);
    }
}

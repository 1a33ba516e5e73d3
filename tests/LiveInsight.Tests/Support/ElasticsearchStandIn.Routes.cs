using System.Text;
using System.Text.Json.Nodes;

namespace LiveInsight.Tests.Support;

/// <summary>
/// What the stand-in does for each route. Aliases and the creation of missing indices follow the server's source.
/// </summary>
internal sealed partial class ElasticsearchStandIn
{
    private const string Info = """
        {"name": "node", "cluster_name": "stand-in", "cluster_uuid": "_na_", "tagline": "You Know, for Search",
          "version": {"number": "9.5.2", "build_flavor": "default", "build_type": "docker", "build_hash": "0",
          "build_snapshot": false, "build_date": "2026-08-01T10:08:29.783253801Z", "lucene_version": "10.4.0",
          "minimum_wire_compatibility_version": "8.19.0", "minimum_index_compatibility_version": "8.0.0"}}
        """;

    private const string Health = """
        {"cluster_name": "stand-in", "status": "COLOUR", "timed_out": false, "number_of_nodes": 1,
          "number_of_data_nodes": 1, "active_primary_shards": 0, "active_shards": 0, "relocating_shards": 0,
          "initializing_shards": 0, "unassigned_shards": 0, "unassigned_primary_shards": 0,
          "delayed_unassigned_shards": 0, "number_of_pending_tasks": 0, "number_of_in_flight_fetch": 0,
          "task_max_waiting_in_queue_millis": 0, "active_shards_percent_as_number": 100.0}
        """;

    private static JsonObject Parsed(string json) => JsonNode.Parse(json)!.AsObject();

    private JsonObject Privileges(JsonObject asked)
    {
        if (Lacks is null)
        {
            // As with security off: a bare text, and no status.
            return new() { ["error"] = "no handler found for uri [/_security/user/_has_privileges] and method [POST]" };
        }

        JsonObject Held(JsonNode? names) =>
            new(names!.AsArray().Select(name =>
                KeyValuePair.Create((string)name!, (JsonNode?)!Lacks.Contains((string)name!))));

        var index = asked["index"]![0]!;
        return new JsonObject
        {
            ["username"] = "shop",
            ["has_all_requested"] = Lacks.Length == 0,
            ["cluster"] = Held(asked["cluster"]),
            ["index"] = new JsonObject { [Names(index["names"]).Single()] = Held(index["privileges"]) },
            ["application"] = new JsonObject(),
        };
    }

    private static IEnumerable<string> Names(JsonNode? oneOrMany) =>
        oneOrMany is JsonArray many ? many.Select(name => (string)name!) : [(string)oneOrMany!];

    private JsonObject? TemplateOf(string index) => templates.Values
        .Where(template => Names(template["index_patterns"]).Any(pattern => Matches(pattern, index)))
        .MaxBy(template => (int?)template["priority"]);

    private JsonObject PutTemplate(string name, JsonObject template)
    {
        DemandOnly(template, "index_patterns", "priority", "template", "version", "_meta", "allow_auto_create");
        DemandOnly(template["template"], "mappings", "settings");
        new StandInIndex().Apply(template["template"]);
        templates.Remove(name);
        foreach (var pattern in Names(template["index_patterns"]))
        {
            Demand(
                (int?)TemplateOf(pattern)?["priority"] != (int?)template["priority"],
                $"{pattern} overlaps a template of the same priority");
        }

        templates[name] = template;
        return Acknowledged();
    }

    private JsonObject Change(string name, Action<StandInIndex> change)
    {
        if (!indices.TryGetValue(name, out var index))
        {
            return Error(404, "index_not_found_exception", $"no such index [{name}]");
        }

        change(index);
        return Acknowledged();
    }

    private JsonObject CreateIndex(string name, JsonObject request)
    {
        DemandOnly(request, "mappings", "settings", "aliases");
        if (name.Length > 255 || name[0] is '-' or '_' or '+'
            || name.Any(letter => char.IsUpper(letter) || "\\/*?\"<>| ,#:".Contains(letter)))
        {
            return Error(400, "invalid_index_name_exception", $"Invalid index name [{name}]");
        }

        if (indices.ContainsKey(name) || indices.Count >= MostIndices)
        {
            return indices.ContainsKey(name)
                ? Error(400, "resource_already_exists_exception", $"index [{name}] already exists")
                : Error(
                    400, "validation_exception",
                    "Validation Failed: 1: this cluster currently has the maximum normal shards open");
        }

        indices[name] = new StandInIndex().Apply(TemplateOf(name)?["template"]).Apply(request);
        return new JsonObject { ["acknowledged"] = true, ["shards_acknowledged"] = true, ["index"] = name };
    }

    private JsonObject Bulk(string body, bool requiresAlias)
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
            var (action, target) = Parsed(line).Single();
            Demand(action is "index" or "delete", $"the action {action} cannot take an external version");
            DemandOnly(target, "_index", "_id", "version", "version_type");
            var (name, id, version) = ((string)target!["_index"]!, (string)target["_id"]!, (long)target["version"]!);
            var type = (string?)target["version_type"];
            Demand(Encoding.UTF8.GetByteCount(id) is > 0 and <= 512, "an id is 1 to 512 bytes");
            Demand(type is "external" or "external_gte" && version >= 0, "every write needs an external version");
            var source = action == "index" ? lines.Dequeue() : null;

            // A delete never requires an alias, and with an external version it creates a missing index.
            var outcome = Counted(Resolve(ref name, requiresAlias && source is not null)
                ?? InjectedFault(source)
                    ?? indices[name].Write(id, version, source, allowsSameVersion: type == "external_gte"));
            (outcome["_index"], outcome["_id"]) = (name, id);
            items.Add(new JsonObject { [action] = outcome });
        }

        var hasErrors = items.Any(item => item![0]!["error"] is not null);
        return new JsonObject { ["took"] = 1, ["errors"] = hasErrors, ["items"] = items };
    }

    /// <summary>Turns a name into that of an index, which it may create. Gives the error when it cannot.</summary>
    private JsonObject? Resolve(ref string name, bool requiresAlias)
    {
        var asked = name;
        if (indices.FirstOrDefault(index => index.Value.Aliases.Contains(asked)).Key is { } aliased)
        {
            name = aliased;
            return null;
        }

        return requiresAlias ? Error(
            404, "index_not_found_exception", $"[require_alias] request flag is [true] and [{name}] is not an alias")
            : indices.ContainsKey(name) ? null
            : (bool?)TemplateOf(name)?["allow_auto_create"] == false
                ? Error(
                    404, "index_not_found_exception",
                    $"no such index [composable template [{name}] forbids index auto creation]")
            : CreateIndex(name, []) is var created && created.ContainsKey("error") ? created
            : null;
    }

    private JsonObject? InjectedFault(string? source) =>
        RejectsItems && turn++ % 2 == 0
            ? Error(429, "es_rejected_execution_exception", "rejected execution of coordinating operation")
        : Unparsable is { } text && source?.Contains(text, StringComparison.Ordinal) == true
            ? Error(400, "document_parsing_exception", "failed to parse")
        : null;
}

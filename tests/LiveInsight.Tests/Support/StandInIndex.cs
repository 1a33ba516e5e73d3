using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static LiveInsight.Tests.Support.ElasticsearchStandIn;

namespace LiveInsight.Tests.Support;

/// <summary>
/// One index of the <see cref="ElasticsearchStandIn"/>: a mapping with no coercion, aliases and external versions.
/// </summary>
internal sealed partial class StandInIndex
{
    // A deleted document keeps its version.
    private readonly Dictionary<string, (long Version, JsonElement? Source)> documents = [];

    public JsonObject Mappings { get; } = new() { ["properties"] = new JsonObject() };

    public HashSet<string> Aliases { get; } = [];

    public bool IsClosed { get; set; }

    /// <summary>The status of every write: 403 under <c>index.blocks.write</c>, 429 on a full disk.</summary>
    public int? Block { get; set; }

    public bool IsHidden { get; private set; }

    public bool FitsOneNode { get; private set; }

    public bool IsStrict => (string?)Mappings["dynamic"] == "strict";

    public List<JsonElement> Documents() =>
        [.. documents.Values.Select(document => document.Source).OfType<JsonElement>()];

    /// <summary>Takes the body of a template, or of the request that creates it.</summary>
    public StandInIndex Apply(JsonNode? definition)
    {
        Merge(definition?["mappings"] ?? new JsonObject());
        Configure(definition?["settings"] ?? new JsonObject());
        Aliases.UnionWith(definition?["aliases"]?.AsObject().Select(alias => alias.Key) ?? []);
        return this;
    }

    public void Configure(JsonNode settings)
    {
        DemandOnly(settings, "number_of_replicas", "auto_expand_replicas", "hidden");
        FitsOneNode |= (string?)settings["auto_expand_replicas"] is ['0', '-', ..];
        IsHidden |= (bool?)settings["hidden"] == true;
    }

    public void Merge(JsonNode? mappings)
    {
        DemandOnly(mappings, "dynamic", "properties", "_meta");
        Demand(mappings!["_meta"]?.AsObject().All(entry => entry.Value is JsonObject) != false,
            "the specification has only objects in _meta");
        foreach (var (name, field) in mappings["properties"]?.AsObject() ?? [])
        {
            var type = (string?)field!["type"];
            Demand(
                type is "keyword" or "date" or "long" or "double" or "geo_point",
                $"no handler for type [{type}] of [{name}]");
            DemandOnly(field, type == "keyword" ? ["type", "null_value", "ignore_above"] : ["type"]);
            Demand(TypeOf(name) is null || TypeOf(name) == type, $"mapper [{name}] cannot be changed to [{type}]");
            Mappings["properties"]![name] = field.DeepClone();
        }

        foreach (var (name, value) in mappings.AsObject().Where(entry => entry.Key != "properties"))
        {
            Mappings[name] = value!.DeepClone();
        }
    }

    /// <param name="text">Null deletes.</param>
    public JsonObject Write(string id, long version, string? text, bool allowsSameVersion)
    {
        if (IsClosed || Block is not null)
        {
            return IsClosed
                ? Error(400, "index_closed_exception", "closed")
                : Error(Block!.Value, "cluster_block_exception", "blocked");
        }

        JsonElement? source = text is null
            ? null
            : JsonElement.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
        foreach (var field in source?.EnumerateObject().ToList() ?? [])
        {
            if (TypeOf(field.Name) is null && IsStrict)
            {
                return Error(
                    400, "strict_dynamic_mapping_exception", $"dynamic introduction of [{field.Name}] is not allowed");
            }

            Mappings["properties"]![field.Name] ??= new JsonObject { ["type"] = Guess(field.Value) };
            Demand(!IsStrict || Fits(TypeOf(field.Name), field.Value),
                $"[{field.Name}] is mapped as [{TypeOf(field.Name)}] and cannot hold {field.Value}");
        }

        if (documents.TryGetValue(id, out var old) && old.Version >= version + (allowsSameVersion ? 1 : 0))
        {
            return Error(409, "version_conflict_engine_exception",
                $"current version [{old.Version}] is higher or equal to [{version}]");
        }

        documents[id] = (version, source);
        var (status, result) = (source, old.Source) switch
        {
            (null, null) => (404, "not_found"),
            (null, _) => (200, "deleted"),
            (_, null) => (201, "created"),
            _ => (200, "updated"),
        };
        return new JsonObject { ["status"] = status, ["result"] = result, ["_version"] = version };
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d))?$")]
    private static partial Regex StrictDate();

    [GeneratedRegex(@"^-?\d\d?\.\d+,-?\d{1,3}\.\d+$")]
    private static partial Regex LatitudeAndLongitude();

    private static string Guess(JsonElement value) =>
        value.ValueKind != JsonValueKind.Number ? "text" : value.TryGetInt64(out _) ? "long" : "float";

    private static bool Fits(string? type, JsonElement value) => (type, value.ValueKind) switch
    {
        (not null, JsonValueKind.Null) or ("keyword", JsonValueKind.String) or ("double", JsonValueKind.Number) => true,
        ("long", JsonValueKind.Number) => value.TryGetInt64(out _),
        ("date", JsonValueKind.String) => StrictDate().IsMatch(value.GetString()!),
        ("geo_point", JsonValueKind.String) => LatitudeAndLongitude().IsMatch(value.GetString()!),
        _ => false,
    };

    private string? TypeOf(string field) => (string?)Mappings["properties"]![field]?["type"];
}

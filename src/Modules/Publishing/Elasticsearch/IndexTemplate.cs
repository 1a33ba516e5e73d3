using System.Text.Json.Nodes;

namespace LiveInsight.Publishing;

/// <summary>The explicit mapping of a view's index.</summary>
internal static class IndexTemplate
{
    /// <summary>Our entry in a <c>_meta</c>.</summary>
    public const string MetaKey = "liveinsight";

    /// <summary>What an unknown dimension is found and grouped by; charts would otherwise drop such rows.</summary>
    public const string Unknown = "-";

    // Above the templates that ship with Elasticsearch.
    private const int Priority = 250;

    // Lucene refuses longer terms: 32,766 bytes at four a character.
    private const int LongestKeyword = 8191;

    public static JsonObject Of(PublishedView view, string index) => new()
    {
        ["index_patterns"] = new JsonArray(index),
        ["priority"] = Priority,

        // A deleted index must be noticed and refilled, not quietly begun again from the next row.
        ["allow_auto_create"] = false,
        ["template"] = new JsonObject { ["mappings"] = new JsonObject { ["dynamic"] = "strict", ["properties"] = Properties(view) } },
        ["_meta"] = new JsonObject { [MetaKey] = new JsonObject { ["view"] = view.Name, ["description"] = view.Definition.Description } },
    };

    /// <summary>Every name that the dataset could put in a row.</summary>
    public static JsonObject Properties(PublishedView view)
    {
        static JsonObject Field(string type) => new() { ["type"] = type };

        var properties = new JsonObject { [ResultTable.WindowStart] = Field("date"), [PublishedView.Revision] = Field("long") };
        foreach (var name in view.Dataset.Dimensions)
        {
            properties[name] = PublishedView.IsTime(name)
                ? Field("date")
                : new() { ["type"] = "keyword", ["null_value"] = Unknown, ["ignore_above"] = LongestKeyword };
        }

        // Elasticsearch adds in doubles whatever the type, and scaled_float would cap large totals. _source keeps every digit.
        foreach (var name in view.Dataset.Measures)
        {
            properties[name] = Field(PublishedView.IsTime(name) ? "date" : "double");
        }

        return properties;
    }
}

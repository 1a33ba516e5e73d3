using Elastic.Clients.Elasticsearch.IndexManagement;
using Elastic.Clients.Elasticsearch.Mapping;

namespace LiveInsight.Publishing;

/// <summary>The explicit mapping and the settings of a view's index.</summary>
internal static class IndexTemplate
{
    /// <summary>Our entry in a <c>_meta</c>.</summary>
    public const string MetaKey = "liveinsight";

    /// <summary>What an unknown dimension is found and grouped by; charts would otherwise drop such rows.</summary>
    public const string Unknown = "-";

    /// <summary>The centre of a row's area, where a floor plan gives one.</summary>
    public const string Location = "location";

    /// <summary>One replica where there is a node for it, so that a single node is green.</summary>
    public const string Replicas = "0-1";

    // Above the templates that ship with Elasticsearch.
    private const int Priority = 250;

    // Lucene refuses longer terms: 32,766 bytes at four a character.
    private const int LongestKeyword = 8191;

    public static Task PutAsync(
        ElasticsearchConnection connection, PublishedView view, string index, CancellationToken cancel) =>
        connection.AskAsync(client => client.Indices.PutIndexTemplateAsync(Of(view, index), cancel), cancel);

    public static PutIndexTemplateRequest Of(PublishedView view, string index) => new(index)
    {
        IndexPatterns = index,
        Priority = Priority,
        AllowAutoCreate = false,
        Template = new IndexTemplateMapping
        {
            Settings = Settings(),
            Mappings = new TypeMapping { Dynamic = DynamicMapping.Strict, Properties = Properties(view) },
        },
        Meta = Meta(new() { ["view"] = view.Name, ["description"] = view.Definition.Description }),
    };

    public static IndexSettings Settings() => new() { NumberOfReplicas = 0, AutoExpandReplicas = Replicas };

    public static Dictionary<string, object> Meta(Dictionary<string, string> entries) => new() { [MetaKey] = entries };

    /// <summary>Every name that the dataset could put in a row, with its type.</summary>
    public static Dictionary<string, string> Fields(PublishedView view)
    {
        var fields =
            new Dictionary<string, string> { [ResultTable.WindowStart] = "date", [PublishedView.Revision] = "long" };
        if (view.Dataset.Dimensions.Contains(Sighting.Area.Name))
        {
            fields[Location] = "geo_point";
        }

        foreach (var name in view.Dataset.Dimensions)
        {
            fields[name] = PublishedView.IsTime(name) ? "date" : "keyword";
        }

        // Elasticsearch adds in doubles whatever the type, and scaled_float would cap large totals. _source keeps every
        // digit.
        foreach (var name in view.Dataset.Measures)
        {
            fields[name] = PublishedView.IsTime(name) ? "date" : "double";
        }

        return fields;
    }

    public static Properties Properties(PublishedView view)
    {
        var properties = new Properties();
        foreach (var (name, type) in Fields(view))
        {
            properties.Add(name, type switch
            {
                "date" => new DateProperty(),
                "long" => new LongNumberProperty(),
                "geo_point" => new GeoPointProperty(),
                "keyword" => new KeywordProperty { NullValue = Unknown, IgnoreAbove = LongestKeyword },
                _ => new DoubleNumberProperty(),
            });
        }

        return properties;
    }
}

using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace LiveInsight.Publishing;

/// <summary>Spells the <see cref="Dashboards"/> and their data views as Kibana's saved objects.</summary>
internal static class SavedObjects
{
    private const int GridColumns = 48;

    private static readonly JsonSerializerOptions Plain =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <param name="prefix">
    /// That of the indices. It is in every id too, so that two installations can share a Kibana.
    /// </param>
    public static List<JsonObject> All(string prefix)
    {
        var timeless = Dashboards.All.SelectMany(dashboard => dashboard.Timeless).ToHashSet();
        var views = Dashboards.All.SelectMany(dashboard => dashboard.Panels).Select(panel => panel.View).Distinct();
        return
        [
            .. views.Select(view => DataView($"{prefix}-{view}", !timeless.Contains(view))),
            .. Dashboards.All.Select(dashboard => Of(dashboard, prefix)),
        ];
    }

    public static string Ndjson(IEnumerable<JsonObject> objects) =>
        string.Concat(objects.Select(saved => saved.ToJsonString(Plain) + "\n"));

    // The versions are those of the objects' formats, not of Kibana.
    private static JsonObject Saved(
        string type, string id, string formatVersion, JsonObject attributes, JsonArray references) => new()
        {
            ["type"] = type,
            ["id"] = id,
            ["attributes"] = attributes,
            ["references"] = references,
            ["coreMigrationVersion"] = "8.8.0",
            ["typeMigrationVersion"] = formatVersion,
        };

    private static JsonObject DataView(string index, bool hasWindows)
    {
        var attributes = new JsonObject { ["title"] = index, ["name"] = index, ["allowNoIndex"] = true };
        if (hasWindows)
        {
            attributes["timeFieldName"] = ResultTable.WindowStart;
        }

        return Saved("index-pattern", index, "8.0.0", attributes, []);
    }

    private static JsonObject Of(Dashboard dashboard, string prefix)
    {
        JsonArray panels = [], references = [];
        int left = 0, top = 0, rowHeight = 0;
        foreach (var panel in dashboard.Panels)
        {
            JsonObject Reference(string name) =>
                new() { ["type"] = "index-pattern", ["id"] = $"{prefix}-{panel.View}", ["name"] = name };

            if (left + panel.Width > GridColumns)
            {
                (left, top, rowHeight) = (0, top + rowHeight, 0);
            }

            var (id, height) = ($"panel{panels.Count + 1}", panel.Chart == Chart.Metric ? 7 : 14);
            var isLens = panel.Chart != Chart.PointMap;
            var content = isLens ? new Lens(panel).Attributes(Reference(Lens.ReferenceName)) : Maps.Attributes(panel);
            references.Add(Reference($"{id}:{(isLens ? Lens.ReferenceName : Maps.ReferenceName)}"));
            panels.Add(new JsonObject
            {
                ["type"] = isLens ? "lens" : "map",
                ["panelIndex"] = id,
                ["title"] = panel.Title,
                ["gridData"] =
                    new JsonObject { ["x"] = left, ["y"] = top, ["w"] = panel.Width, ["h"] = height, ["i"] = id },
                ["embeddableConfig"] = new JsonObject { ["attributes"] = content },
            });
            (left, rowHeight) = (left + panel.Width, Math.Max(rowHeight, height));
        }

        var attributes = new JsonObject
        {
            ["title"] =
                $"{(prefix == ElasticsearchSettings.DefaultPrefix ? "LiveInsight" : prefix)}: {dashboard.Title}",
            ["description"] = dashboard.Description,
            ["timeRestore"] = true,
            ["timeFrom"] = dashboard.From,
            ["timeTo"] = dashboard.To,
            ["refreshInterval"] = new JsonObject { ["pause"] = false, ["value"] = 10_000 },
            ["panelsJSON"] = panels.ToJsonString(Plain),
            ["optionsJSON"] = """{"useMargins":true,"syncColors":true,"syncCursor":true,"syncTooltips":false,"hidePanelTitles":false}""",
            ["kibanaSavedObjectMeta"] =
                new JsonObject { ["searchSourceJSON"] = """{"query":{"language":"kuery","query":""},"filter":[]}""" },
        };
        return Saved("dashboard", $"{prefix}-{dashboard.Id}", "10.2.0", attributes, references);
    }
}

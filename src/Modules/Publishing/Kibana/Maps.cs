using System.Text.Json.Nodes;

namespace LiveInsight.Publishing;

/// <summary>
/// Spells a <see cref="Panel"/> for Kibana's Maps: circles over a base map, sized and coloured by one figure.
/// </summary>
internal static class Maps
{
    public const string ReferenceName = "layer_1_source_index_pattern";

    public static JsonObject Attributes(Panel panel)
    {
        var figure = panel.Figures.Single();
        var scale = $$"""
            "field": {"name": "{{figure.Operation}}_of_{{figure.Field}}", "origin": "source"},
            "fieldMetaOptions": {"isEnabled": false, "sigma": 3}
            """;
        var layers = $$"""
            [
              {
                "id": "base", "type": "EMS_VECTOR_TILE", "minZoom": 0, "maxZoom": 24, "alpha": 1, "visible": true,
                "sourceDescriptor": {
                  "type": "EMS_TMS", "isAutoSelect": true, "lightModeDefault": "road_map_desaturated"
                },
                "style": {"type": "EMS_VECTOR_TILE", "color": ""}
              },
              {
                "id": "points", "type": "GEOJSON_VECTOR", "minZoom": 0, "maxZoom": 24, "alpha": 0.75, "visible": true,
                "label": "{{figure.Label}}", "includeInFitToBounds": true, "joins": [],
                "sourceDescriptor": {
                  "id": "rows", "type": "ES_GEO_GRID", "requestType": "point", "resolution": "MOST_FINE",
                  "geoField": "{{IndexTemplate.Location}}", "indexPatternRefName": "{{ReferenceName}}",
                  "applyGlobalQuery": true, "applyGlobalTime": true, "applyForceRefresh": true,
                  "metrics": [
                    {"type": "{{figure.Operation}}", "field": "{{figure.Field}}"},
                    {"type": "terms", "field": "{{panel.By[0]}}"}
                  ]
                },
                "style": {
                  "type": "VECTOR",
                  "properties": {
                    "fillColor": {
                      "type": "DYNAMIC", "options": {"type": "ORDINAL", "color": "Yellow to Red", {{scale}} }
                    },
                    "iconSize": {"type": "DYNAMIC", "options": {"minSize": 8, "maxSize": 32, {{scale}} } },
                    "labelText": {
                      "type": "DYNAMIC", "options": {"field": {"name": "terms_of_{{panel.By[0]}}", "origin": "source"} }
                    }
                  }
                }
              }
            ]
            """;
        const string State = """
            {
              "zoom": 1, "center": {"lon": 0, "lat": 0}, "query": {"query": "", "language": "kuery"}, "filters": [],
              "settings": {"initialLocation": "AUTO_FIT_TO_BOUNDS"}
            }
            """;
        return new JsonObject
        {
            ["title"] = panel.Title,
            ["layerListJSON"] = JsonNode.Parse(layers)!.ToJsonString(),
            ["mapStateJSON"] = JsonNode.Parse(State)!.ToJsonString(),
            ["uiStateJSON"] = "{}",
        };
    }
}

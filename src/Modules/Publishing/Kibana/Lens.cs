using System.Text.Json.Nodes;

namespace LiveInsight.Publishing;

/// <summary>Spells a <see cref="Panel"/> as the state of a Lens visualisation with one layer.</summary>
internal sealed class Lens
{
    public const string ReferenceName = $"indexpattern-datasource-layer-{Layer}";

    private const string Layer = "layer";
    private const string Time = "time";

    // With the most steps that a chart has, this stays under Elasticsearch's limit of 65,536 buckets.
    private const int MostGroups = 250;

    private readonly Panel panel;
    private readonly JsonObject columns = [];
    private readonly string[] groups;
    private readonly string[] figures;

    public Lens(Panel panel)
    {
        this.panel = panel;
        groups = [.. panel.By.Select((_, index) => $"group{index}")];
        figures = [.. panel.Figures.Select((_, index) => $"figure{index}")];

        // The order of the columns is the nesting of the buckets: the top groups are chosen over the whole range, then
        // split by time.
        foreach (var (id, fields) in groups.Zip(panel.By))
        {
            columns[id] = Terms(fields.Split(','));
        }

        if (panel.Every is { } interval)
        {
            var parameters =
                new JsonObject { ["interval"] = interval, ["includeEmptyRows"] = !HasGaps, ["dropPartials"] = false };
            columns[Time] = Column("Time", "date_histogram", "date", "interval", ResultTable.WindowStart, parameters);
        }

        foreach (var (id, figure) in figures.Zip(panel.Figures))
        {
            AddFigure(id, figure);
        }
    }

    private bool HasGaps => panel.HasGaps || panel.Chart == Chart.Table;

    public JsonObject Attributes(JsonObject reference) => new()
    {
        ["title"] = panel.Title,
        ["type"] = "lens",
        ["visualizationType"] = panel.Chart switch
        {
            Chart.Metric => "lnsMetric",
            Chart.Donut => "lnsPie",
            Chart.Table => "lnsDatatable",
            Chart.Heatmap => "lnsHeatmap",
            Chart.CountryMap => "lnsChoropleth",
            _ => "lnsXY",
        },
        ["references"] = new JsonArray(reference),
        ["state"] = new JsonObject
        {
            ["query"] = new JsonObject { ["language"] = "kuery", ["query"] = panel.Where },
            ["filters"] = new JsonArray(),
            ["visualization"] = Visualization(),
            ["datasourceStates"] = new JsonObject
            {
                ["formBased"] = new JsonObject
                {
                    ["layers"] = new JsonObject
                    {
                        [Layer] = new JsonObject
                        {
                            ["columnOrder"] = List(columns.Select(column => column.Key)),
                            ["columns"] = columns.DeepClone(),
                            ["incompleteColumns"] = new JsonObject(),
                        },
                    },
                },
            },
        },
    };

    private static JsonArray List(params IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];

    private static JsonObject Column(
        string label, string operation, string dataType, string scale, string? field, JsonObject parameters) =>
        Present(new()
        {
            ["label"] = label,
            ["customLabel"] = true,
            ["dataType"] = dataType,
            ["operationType"] = operation,
            ["isBucketed"] = scale != "ratio",
            ["scale"] = scale,
            ["sourceField"] = field,
            ["params"] = parameters,
        });

    private static JsonObject Number(string label, string operation, string? field, JsonObject parameters) =>
        Column(label, operation, "number", "ratio", field, parameters);

    private static JsonObject Present(JsonObject json)
    {
        foreach (var name in json.Where(entry => entry.Value is null).Select(entry => entry.Key).ToList())
        {
            json.Remove(name);
        }

        return json;
    }

    private static JsonObject InLayer(JsonObject state)
    {
        (state["layerId"], state["layerType"]) = (Layer, "data");
        return Present(state);
    }

    private JsonObject Terms(string[] fields)
    {
        // Lens cannot rank by a formula.
        var rank = Array.FindIndex(panel.Figures, figure => figure.Divisors.Count == 0);
        var parameters = new JsonObject
        {
            ["size"] = panel.Top ?? MostGroups,
            ["orderBy"] = rank < 0
                ? new JsonObject { ["type"] = "alphabetical", ["fallback"] = true }
                : new JsonObject { ["type"] = "column", ["columnId"] = figures[rank] },
            ["orderDirection"] = rank < 0 || panel.SmallestFirst ? "asc" : "desc",

            // "Other" would add currencies together.
            ["otherBucket"] = false,
            ["missingBucket"] = false,
            ["parentFormat"] = new JsonObject { ["id"] = fields.Length > 1 ? "multi_terms" : "terms" },
            ["secondaryFields"] = List(fields[1..]),
        };
        return Column(string.Join(", ", fields).Replace('_', ' '), "terms", "string", "ordinal", fields[0], parameters);
    }

    private static JsonObject Operation(string name, string formula, params JsonNode[] operands) => new()
    {
        ["type"] = "function",
        ["name"] = name,
        ["args"] = new JsonArray(operands),
        ["location"] = new JsonObject { ["min"] = 0, ["max"] = formula.Length },
        ["text"] = formula,
    };

    private void AddFigure(string id, Figure figure)
    {
        if (figure.Divisors.Count == 0)
        {
            var column = Number(
                figure.Label, figure.Operation, figure.Field, new() { ["emptyAsNull"] = panel.HasGaps });
            column["timeScale"] = figure.IsPerMinute ? "m" : null;
            columns[id] = Present(column);
            return;
        }

        // Lens keeps a formula together with the columns that it expands to.
        var below = string.Join(" + ", figure.Divisors.Select(field => $"sum({field})"));
        var formula = figure.Divisors.Count == 1
            ? $"sum({figure.Field}) / {below}"
            : $"sum({figure.Field}) / ({below})";
        var (part, sums) = ($"Part of {figure.Label}", new List<string>());
        foreach (var field in figure.Divisors.Prepend(figure.Field))
        {
            sums.Add($"{id}X{sums.Count}");
            columns[sums[^1]] = Number(part, "sum", field, new() { ["emptyAsNull"] = false });
        }

        var divisor = sums.Skip(2).Aggregate((JsonNode)sums[1], (total, next) => Operation("add", below, total, next));
        var quotient = $"{id}X{sums.Count}";
        columns[quotient] = Number(
            part, "math", null, new() { ["tinymathAst"] = Operation("divide", formula, sums[0], divisor) });
        columns[quotient]!["references"] = List(sums);
        var result = columns[id] = Number(figure.Label, "formula", null, new()
        {
            ["formula"] = formula,
            ["isFormulaBroken"] = false,
            ["format"] = new JsonObject
            {
                ["id"] = figure.IsPercent ? "percent" : "number",
                ["params"] = new JsonObject { ["decimals"] = 2 },
            },
        });
        result["references"] = List(quotient);
    }

    private JsonObject Visualization() => panel.Chart switch
    {
        Chart.Metric => InLayer(
            new() { ["metricAccessor"] = figures[0], ["breakdownByAccessor"] = groups.FirstOrDefault() }),
        Chart.Table => InLayer(new()
        {
            ["columns"] = new JsonArray(
                [.. groups.Concat(panel.Every is null ? figures : [Time, .. figures])
                    .Select(id => new JsonObject { ["columnId"] = id })]),
        }),
        Chart.Donut => new()
        {
            ["shape"] = "donut",
            ["layers"] = new JsonArray(InLayer(new()
            {
                ["primaryGroups"] = List(groups),
                ["metrics"] = List(figures),
                ["numberDisplay"] = "percent",
                ["categoryDisplay"] = "default",
                ["legendDisplay"] = "default",
            })),
        },
        Chart.Heatmap => InLayer(new()
        {
            ["shape"] = "heatmap",
            ["xAccessor"] = panel.Every is null ? groups[1] : Time,
            ["yAccessor"] = groups[0],
            ["valueAccessor"] = figures[0],
            ["legend"] = new JsonObject { ["type"] = "heatmap_legend", ["isVisible"] = true, ["position"] = "right" },
            ["gridConfig"] = new JsonObject
            {
                ["type"] = "heatmap_grid",
                ["isCellLabelVisible"] = false,
                ["isXAxisLabelVisible"] = true,
                ["isYAxisLabelVisible"] = true,
                ["isXAxisTitleVisible"] = false,
                ["isYAxisTitleVisible"] = false,
            },
        }),
        Chart.CountryMap => InLayer(new()
        {
            ["emsLayerId"] = "world_countries",
            ["emsField"] = "name",
            ["regionAccessor"] = groups[0],
            ["valueAccessor"] = figures[0],
        }),
        Chart.Line => Axes("line"),
        Chart.StackedArea => Axes("area_stacked"),
        Chart.StackedBar => Axes("bar_stacked"),
        _ => Axes("bar_horizontal"),
    };

    private JsonObject Axes(string series) => new()
    {
        ["preferredSeriesType"] = series,
        ["legend"] = new JsonObject { ["isVisible"] = true, ["position"] = "right" },
        ["layers"] = new JsonArray(InLayer(new()
        {
            ["seriesType"] = series,
            ["xAccessor"] = panel.Every is null ? groups[0] : Time,
            ["splitAccessor"] = groups.ElementAtOrDefault(panel.Every is null ? 1 : 0),
            ["accessors"] = List(figures),
        })),
    };
}

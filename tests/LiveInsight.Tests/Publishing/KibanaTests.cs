using System.Text.Json;
using System.Text.RegularExpressions;
using LiveInsight.Publishing;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Tests.Publishing;

public sealed partial class KibanaTests
{
    // Anything else may be neither summed nor averaged across rows: distinct counts, ratios, peaks and bounds.
    private static readonly string[] AddsUp =
        [
            "revenue", "units", "lines", "transactions", "returns", "alerts", "items", "on_hand", "units_sold", "moves",
            "journeys",
            "forecast", "gross_profit", "cost",
        ];

    private static readonly string[] Money =
        ["revenue", "gross_profit", "cost", "max_line", "sales_potential", "revenue_per_visitor", "forecast", "low",
            "high"];

    private static readonly List<JsonElement> Objects =
        [.. SavedObjects.Ndjson(SavedObjects.All("liveinsight")).TrimEnd().Split('\n')
            .Select(line => JsonElement.Parse(line))];

    [Fact]
    public void The_generated_file_is_up_to_date() =>
        Generated.Match("kibana/liveinsight.ndjson", SavedObjects.Ndjson(SavedObjects.All("liveinsight")));

    [Fact]
    public async Task Every_reference_accessor_and_field_resolves_and_no_panel_adds_what_does_not_add_up()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = new Sandbox();
        sandbox.Configure("elasticsearch: { views: [] }");
        await using var server = await sandbox.Serve("--elasticsearch", cluster.Url);
        var views = PublishedView.Choose(server.Get<IQueries>()).ToDictionary(view => $"liveinsight-{view.Name}");
        var dataViews = Objects.Where(saved => saved.Text("type") == "index-pattern")
            .ToDictionary(saved => saved.Text("id")!, saved => saved.GetProperty("attributes"));
        Assert.Distinct(Objects.Select(saved => saved.Text("id")));
        Assert.All(dataViews.Values, dataView => Assert.Equal(
            views[dataView.Text("title")!].Window is null ? "" : "window_start",
            dataView.Find("timeFieldName").ToString()));

        var dashboards = Objects.Where(saved => saved.Text("type") == "dashboard").ToList();
        Assert.Equal(
            ["sales", "ecommerce", "stores", "mall", "stock", "system", "forecasts"],
            dashboards.Select(saved => saved.Text("id")!["liveinsight-".Length..]));
        foreach (var dashboard in dashboards)
        {
            var references = dashboard
                .GetProperty("references")
                .EnumerateArray()
                .ToDictionary(reference => reference.Text("name")!, reference => reference.Text("id")!);
            var panels =
                JsonElement.Parse(dashboard.GetProperty("attributes").Text("panelsJSON")!).EnumerateArray().ToList();
            Assert.Equal(panels.Count, references.Count);
            CheckGrid(panels);
            Assert.All(panels.Where(panel => panel.Text("type") == "map"), panel =>
            {
                var source = JsonElement.Parse(
                    panel.Find("embeddableConfig", "attributes").Text("layerListJSON")!)[1].Find("sourceDescriptor");
                var fields = IndexTemplate.Fields(
                    views[references[$"{panel.Text("panelIndex")}:{source.Text("indexPatternRefName")}"]]);
                Assert.Equal("geo_point", fields[source.Text("geoField")!]);
                Assert.Equal(
                    ["double", "keyword"], Texts(source, name => name == "field").Select(field => fields[field]));
            });
            Assert.All(panels.Where(panel => panel.Text("type") != "map"), panel =>
            {
                var lens = panel.Find("embeddableConfig", "attributes");
                var layer =
                    Assert.Single(lens.Find("state", "datasourceStates", "formBased", "layers").EnumerateObject());
                var reference = Assert.Single(lens.GetProperty("references").EnumerateArray());
                Assert.Equal($"indexpattern-datasource-layer-{layer.Name}", reference.Text("name"));
                Assert.Equal(reference.Text("id"), references[$"{panel.Text("panelIndex")}:{reference.Text("name")}"]);

                var columns =
                    layer.Value.GetProperty("columns").EnumerateObject()
                        .ToDictionary(column => column.Name, column => column.Value);
                var view = views[dataViews[reference.Text("id")!].Text("title")!];
                CheckAccessors(lens.Find("state", "visualization"), layer, columns);
                CheckFields(view, columns.Values, lens.Find("state", "query", "query").ToString());
                CheckArithmetic(view, columns.Values);
                CheckReading(dashboard.Text("id")!, panel.Text("title")!, view, columns.Values);
            });
        }
    }

    [Fact]
    public void Slots_brands_margin_and_both_maps_have_panels_and_a_ranking_says_how_long_it_is()
    {
        var panels = Dashboards.All.SelectMany(dashboard => dashboard.Panels).ToList();

        Assert.Superset(
            new HashSet<string> { "time_slot", "brand" },
            panels.SelectMany(panel => panel.By).SelectMany(group => group.Split(',')).ToHashSet());
        Assert.Contains(panels, panel => panel.Figures is [{ Field: "gross_profit", IsPercent: true }]);
        Assert.Contains(panels, panel => panel is { Chart: Chart.CountryMap, By: ["country"] });
        Assert.Contains(panels, panel => panel is { Chart: Chart.PointMap, By: ["area"] });
        Assert.All(
            panels.Where(panel => panel.Top is not null), panel => Assert.Contains($" {panel.Top} ", panel.Title));
    }

    [Fact]
    public async Task Setup_imports_the_dashboards_through_Kibanas_web_server_and_sets_the_time_zone_once()
    {
        using var kibana = await KibanaStandIn.StartAsync();
        using var sandbox = new Sandbox();
        string[] setup = ["setup", "--kibana", $"{kibana.Url}/s/retail"];
        Assert.Contains("asks for credentials", (await sandbox.Run(setup)).Out);

        sandbox.Configure("timezone: Europe/Madrid\nelasticsearch: { api_key: a2V5, prefix: north }");
        Assert.Matches(
            "^7 dashboards.*drawn in Europe/Madrid", Assert.Single(await sandbox.Rows(setup)).Text("detail"));
        var imported = await kibana.ImportedAsync();
        Assert.Equal(Objects.Count, imported.Count);
        Assert.All(imported, line => Assert.DoesNotContain("liveinsight", line, StringComparison.OrdinalIgnoreCase));
        Assert.Contains("is available", (await sandbox.Run(["doctor", .. setup[1..]])).Out);

        sandbox.Configure("timezone: Asia/Tokyo\nelasticsearch: { api_key: a2V5 }");
        Assert.Contains("stays Europe/Madrid", Assert.Single(await sandbox.Rows(setup)).Text("detail"));

        sandbox.Configure("elasticsearch: { api_key: a2V5 }");
        Assert.Contains("may be drawn a day early", Assert.Single(await sandbox.Rows(setup)).Text("detail"));
    }

    [Fact]
    public async Task Setup_fails_unless_the_reply_counts_every_object()
    {
        var reply = "";
        await using var kibana = new LoopbackServer(http => http.Response.WriteAsync(reply));
        await kibana.UpAsync();
        using var sandbox = new Sandbox();
        string[] setup = ["setup", "--kibana", kibana.Url];
        (string Reply, string Cause)[] failures =
        [
            (
                """{"success":false,"successCount":3,"errors":[{"id":"north-sales","error":{"type":"missing_references"}}]}""",
                "north-sales: missing_references"),
            ("""{"success":true,"successCount":0}""", "imported 0 of"),
            ("<html>Sign in</html>", "imported 0 of"),
        ];
        foreach (var (body, cause) in failures)
        {
            reply = body;
            var outcome = await sandbox.Run(setup);
            Assert.Equal(1, outcome.Exit);
            Assert.Contains(cause, outcome.Out);
        }
    }

    [Fact]
    public async Task A_real_Kibana_takes_the_dashboards()
    {
        var url = Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_KIBANA");
        Assert.SkipWhen(url is null, "LIVEINSIGHT_TEST_KIBANA names no Kibana.");
        using var sandbox = new Sandbox();
        sandbox.Configure("timezone: Europe/Madrid\nelasticsearch: { prefix: liveinsight_test }");

        var finding = Assert.Single(await sandbox.Rows("setup", "--kibana", url!));

        Assert.Equal("ok", finding.Text("status"));
        Assert.Matches("days are drawn in|dateFormat:tz stays", finding.Text("detail"));
    }

    private static void CheckGrid(List<JsonElement> panels)
    {
        var cells = new List<(int X, int Y)>();
        foreach (var (id, grid) in panels.Select(panel => (panel.Text("panelIndex"), panel.GetProperty("gridData"))))
        {
            IEnumerable<int> Span(string start, string size) =>
                Enumerable.Range((int)grid.Number(start), (int)grid.Number(size));

            Assert.Equal(id, grid.Text("i"));
            cells.AddRange(from x in Span("x", "w") from y in Span("y", "h") select (x, y));
        }

        // Every cell of the 48 columns is covered, and none twice.
        Assert.Equal(47, cells.Max(cell => cell.X));
        Assert.Equal(48 * (cells.Max(cell => cell.Y) + 1), cells.Count);
        Assert.Equal(cells.Count, cells.Distinct().Count());
    }

    private static void CheckAccessors(
        JsonElement visualization, JsonProperty layer, Dictionary<string, JsonElement> columns)
    {
        var order = layer.Value.GetProperty("columnOrder").EnumerateArray().Select(id => id.GetString()!).ToList();
        Assert.Equal(columns.Keys.Order(), order.Order());
        Assert.Equal(order.OrderByDescending(id => columns[id].GetProperty("isBucketed").GetBoolean()), order);
        Assert.Equal([layer.Name], Texts(visualization, name => name == "layerId"));

        // Each column is either shown or a part of a formula, and nothing else is named.
        var shown = Texts(visualization, name =>
            name.EndsWith("Accessor", StringComparison.Ordinal)
                || name is "accessors" or "metrics" or "primaryGroups" or "columnId");
        Assert.Equal(order.Order(), shown.Concat(Texts(layer.Value, name => name == "references")).Order());
        Assert.Equal(
            Texts(layer.Value, name => name == "references").Where(id => columns[id].Text("operationType") == "sum"),
            Texts(layer.Value, name => name == "args"));
        Assert.All(Texts(layer.Value, name => name == "columnId"), id =>
            Assert.True(columns[id].Text("operationType") is "sum" or "max" or "average"));
    }

    private static void CheckFields(PublishedView view, IEnumerable<JsonElement> columns, string query)
    {
        var mapping = IndexTemplate.Fields(view);
        var measures = view.Definition.Measures.Count > 0 ? view.Definition.Measures : view.Dataset.Measures;
        var filled = view.WithCurrency(
            [.. view.Definition.By, .. measures, .. view.Window is null ? [] : new[] { "window_start" }]);
        var uses = columns
            .SelectMany(column => Fields(column).Select(field =>
                (field,
                    column.Text("operationType") switch
                    {
                        "terms" => "keyword",
                        "date_histogram" => "date",
                        _ => "double",
                    })))
            .Concat(QueriedField()
                .Matches(query)
                .Select(match => (match.Groups[1].Value, match.Groups[2].Value == ":" ? "keyword" : "double")));
        foreach (var (field, type) in uses)
        {
            Assert.Contains(field, filled);
            Assert.Equal(type, mapping[field]);
        }
    }

    private static void CheckArithmetic(PublishedView view, IEnumerable<JsonElement> columns)
    {
        var groups = columns.Where(column => column.Text("operationType") == "terms").SelectMany(Fields).ToList();
        foreach (var (operation, field) in columns.SelectMany(column =>
            Fields(column).Select(field => (column.Text("operationType"), field))))
        {
            Assert.True(
                operation != "sum" || AddsUp.Contains(field) || field.StartsWith("visits", StringComparison.Ordinal),
                $"{field} does not add up.");
            Assert.True(operation != "average" || view.Dataset.Name == "host",
                $"An average of {field} is not a ratio of sums.");
            Assert.True(!Money.Contains(field) || groups.Contains("currency"), $"{field} would mix currencies.");

            // A transaction or a visit counts once in each category or area that it touches.
            if (operation == "sum"
                && (field is "transactions" or "returns" || field.StartsWith("visits", StringComparison.Ordinal)))
            {
                Assert.Empty(view.Definition.By.Except(["store", "venue", .. groups]));
            }
        }
    }

    /// <summary>Ways in which a panel could be right in every field and still mislead.</summary>
    private static void CheckReading(
        string dashboard, string title, PublishedView view, IEnumerable<JsonElement> columns)
    {
        Assert.True(
            dashboard != "liveinsight-sales" || view.Definition.By.Contains("store"),
            "A filter by store would blank it.");
        foreach (var column in columns)
        {
            var (operation, parameters) = (column.Text("operationType"), column.GetProperty("params"));
            if (operation == "terms" && Fields(column).Contains("store")
                && !Fields(column).Exists(field => field is "sku" or "category"))
            {
                Assert.True(parameters.Number("size") >= 200, "It would leave stores out.");
            }

            if (operation == "sum" && title.EndsWith("per minute", StringComparison.Ordinal))
            {
                Assert.Equal("m", column.Text("timeScale"));
            }

            if (operation == "date_histogram" && dashboard == "liveinsight-forecasts")
            {
                Assert.False(
                    parameters.GetProperty("includeEmptyRows").GetBoolean(), "Days with no rows would be drawn as 0.");
            }
        }
    }

    private static List<string> Fields(JsonElement column) =>
        Texts(column, name => name is "sourceField" or "secondaryFields");

    /// <summary>The strings that stand, at any depth, under the wanted names.</summary>
    private static List<string> Texts(JsonElement json, Func<string, bool> wanted, bool isWanted = false) =>
        json.ValueKind switch
        {
            JsonValueKind.Object =>
                [.. json.EnumerateObject().SelectMany(property => Texts(property.Value, wanted, wanted(property.Name)))],
            JsonValueKind.Array => [.. json.EnumerateArray().SelectMany(item => Texts(item, wanted, isWanted))],
            JsonValueKind.String when isWanted => [json.GetString()!],
            _ => [],
        };

    [GeneratedRegex(@"(\w+) ?(:|>=)")]
    private static partial Regex QueriedField();
}

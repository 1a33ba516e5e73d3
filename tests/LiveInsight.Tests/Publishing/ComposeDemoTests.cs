using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using LiveInsight.Publishing;
using LiveInsight.Simulation.Demo;
using LiveInsight.Tests.Alerts;
using LiveInsight.Tests.Kafka;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Publishing;

/// <summary>The containers' own commands and settings, run against the stand-ins.</summary>
public sealed partial class ComposeDemoTests
{
    private const string Temperatures = """
        {"Children": [
          {"Text": "CPU Package", "SensorId": "/intelcpu/0/temperature/0", "Type": "Temperature", "Value": "52.0 °C"},
          {"Text": "GPU Core", "SensorId": "/gpu-nvidia/0/temperature/0", "Type": "Temperature", "Value": "41.0 °C"}]}
        """;

    /// <summary>A long run: <c>scripts/compose-rehearsal</c>.</summary>
    [Fact(Explicit = true)]
    public async Task Every_panel_finds_rows_with_real_values_also_after_the_simulator_restarts()
    {
        using var kafka = KafkaCluster.Mock();
        using var kibana = await KibanaStandIn.StartAsync();
        await using var registry = await RegistryStandIn.StartAsync();
        await using var search = await ElasticsearchCluster.StandInAsync();
        await using var thermometer = new LoopbackServer(http => http.Response.WriteAsync(Temperatures));
        await thermometer.UpAsync();
        using var rabbit = new RabbitMqServer();
        await rabbit.StartAsync();
        using var volumes = new Sandbox();
        var containers = new Containers(volumes, new()
        {
            ["broker:29092"] = kafka.Brokers,
            ["http://schema-registry:8081"] = registry.Url,
            ["http://elasticsearch:9200"] = search.Url,
            ["http://kibana:5601"] = kibana.Url,
            ["amqp://liveinsight:liveinsight@rabbitmq:5672/"] = rabbit.Url,
        });

        // The mock cannot be asked to create topics, and keeps only 5 MiB of each partition.
        string[] topics =
            ["sales", "stock", "sightings", "counts", "liveinsight.rejects", "liveinsight.alerts", "liveinsight.offers",
                "liveinsight.kpis"];
        Array.ForEach(topics, topic => kafka.NewTopic(topic, partitions: topic is "sales" or "sightings" ? 32 : 1));
        foreach (var job in new[] { "demo", "setup", "dashboards" })
        {
            var outcome = await volumes.Run(containers.Enter(job));
            Assert.True(outcome.Exit == 0, $"{job}: {outcome.Out}{outcome.Error}");
        }

        // As docs/compose.md advises where a container has no sensor.
        var serve = containers.Enter("liveinsight");
        volumes.Variables["LIVEINSIGHT_HEALTH__LIBRE_HARDWARE_MONITOR"] = thermometer.Url;
        await using var server = await TestServer.StartAsync(volumes, [.. serve, "--port", "0"]);
        for (var start = 0; start < 2; start++)
        {
            using var stop = new CancellationTokenSource();
            var (log, launched) = (new SharedText(), DateTimeOffset.UtcNow);
            var simulator = volumes.Start(containers.Enter("simulator"), log, log, [], null, stop.Token);
            string[] empty = [];
            for (var deadline = launched.AddMinutes(20); DateTimeOffset.UtcNow < deadline; await Task.Delay(10_000))
            {
                Assert.False(simulator.IsCompleted, log.ToString());
                empty = [.. Dashboards.All.SelectMany(dashboard => EmptyPanels(dashboard, search.Faults))];
                var mallDays = search.Faults.Documents("liveinsight-mall-traffic-daily")
                    .Where(row => row.Find("visitors").ToString() is not ("" or "0"))
                    .DistinctBy(row => row.Text("window_start")).Count();
                empty = mallDays >= 28 ? empty : [.. empty, $"the mall has {mallDays} days of four weeks"];
                if (empty.Length == 0 && containers.SentUntil() > launched)
                {
                    break;
                }
            }

            await stop.CancelAsync();
            Assert.Equal(0, await simulator);
            Assert.True(empty.Length == 0, $"Empty: {string.Join("; ", empty)}\n{server.Log}");
        }

        Assert.Empty(server.Rejects());
        Assert.DoesNotContain("travel in memory", server.Log);

        // SimulatorRestartTests holds the totals of every kind. Sales have duplicates in any run, since an edited order
        // repeats its unchanged lines.
        var stock = (await volumes.Rows("deliveries", "--data", "data-of-liveinsight"))
            .Single(delivery => delivery.Text("source") == "stock/0");
        Assert.InRange(stock.Number("duplicates"), 0, stock.Number("accepted") / 10);
    }

    /// <summary>Asks what <c>scripts/panel-queries.jq</c> asks of a real Elasticsearch.</summary>
    private static IEnumerable<string> EmptyPanels(
        LiveInsight.Publishing.Dashboard dashboard, ElasticsearchStandIn search)
    {
        var (from, to) = (Moment(dashboard.From), Moment(dashboard.To));
        foreach (var panel in dashboard.Panels)
        {
            var fields = panel.Figures.SelectMany(figure => figure.Divisors.Append(figure.Field))
                .Concat(panel.By.SelectMany(group => group.Split(',')))
                .Concat(panel.Chart == Chart.PointMap ? [IndexTemplate.Location] : []).ToList();
            bool IsDrawn(JsonElement row) => fields.TrueForAll(field => row.Find(field).ToString().Length > 0)
                && Satisfies(row, panel.Where)
                && (dashboard.Timeless.Contains(panel.View)
                || (row.GetProperty("window_start").GetDateTimeOffset() is var at && at >= from && at <= to));

            if (!search.Documents($"liveinsight-{panel.View}").Exists(IsDrawn))
            {
                yield return panel.Title;
            }
        }
    }

    private static bool Satisfies(JsonElement row, string query) =>
        query.Length == 0 || (Condition().Match(query).Groups is var parts
        && parts["values"].Value.Split(" OR ").Contains(row.Text(parts["field"].Value)) != parts["not"].Success);

    private static DateTimeOffset Moment(string dateMath) =>
        DateMath().Match(dateMath).Groups is var parts && parts[1].Success
        ? DateTimeOffset.UtcNow.AddHours(
            int.Parse(parts[1].Value, CultureInfo.InvariantCulture) * (parts[2].Value == "d" ? 24 : 1))
        : DateTimeOffset.UtcNow;

    [GeneratedRegex(@"^(?<not>NOT )?(?<field>\w+): \(?(?<values>[\w ]+)\)?$")]
    private static partial Regex Condition();

    [GeneratedRegex(@"^now([+-]\d+)([dh])")]
    private static partial Regex DateMath();

    /// <param name="addresses">What stands in for each container's address.</param>
    private sealed class Containers(Sandbox volumes, Dictionary<string, string> addresses)
    {
        public DateTimeOffset? SentUntil() =>
            volumes.PathOf("liveinsight-demo/sent-until") is var path && File.Exists(path)
            ? DateTimeOffset.Parse(File.ReadAllText(path), CultureInfo.InvariantCulture)
            : null;

        /// <summary>Gives the sandbox a container's environment and gives its command.</summary>
        public string[] Enter(string name)
        {
            var service = ComposeFile.Services[name];
            volumes.Adjust = services => services.AddSingleton(new DemoSize(Busyness: 0.3, OlderDays: 21));
            volumes.Variables.Clear();
            volumes.Variables["LIVEINSIGHT_DATA"] = volumes.PathOf($"data-of-{name}");
            var variables = service.TryGetProperty("environment", out var set) ? set.EnumerateObject().ToList() : [];
            foreach (var variable in variables)
            {
                volumes.Variables[variable.Name] = Local(variable.Value.ToString());
            }

            return [.. service.GetProperty("command").EnumerateArray().Select(word => Local(word.ToString()))];
        }

        private string Local(string text) =>
            addresses.GetValueOrDefault(text) ?? text.Replace("/var/lib", volumes.Folder, StringComparison.Ordinal);
    }
}

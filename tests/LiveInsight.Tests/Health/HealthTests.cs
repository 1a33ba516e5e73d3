using System.Diagnostics.Metrics;
using System.Text.Json;
using LiveInsight.Health;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Health;

public sealed class HealthTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 10, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task Heat_opens_one_alert_and_the_guard_slows_intake_until_it_has_cooled()
    {
        using var sandbox = new Sandbox();
        sandbox.WatchMachine(
            "guard: true, guard_pause: 10ms, libre_hardware_monitor: missing.dll",
            "alerts: { rules: { disk: { enabled: false } } }");
        await using var server = await sandbox.Serve();
        async Task Heat(double celsius)
        {
            sandbox.Driver(0, "coretemp", (1, "Package id 0", FormattableString.Invariant($"{celsius * 1000:0}")),
                (2, "Core 0", "40000"));

            // A reading is listed before it is judged, so wait for the one after.
            var before = server.Get<HealthWatch>().Recent.ToHashSet();
            await Eventually.True(
                () => server.Get<HealthWatch>().Recent.Except(before)
                    .Count(reading => reading[HostMeasure.CpuCelsius] == celsius) > 1);
        }

        async Task<string> Alerts() => string.Join(' ', (await server.Rows("/api/v1/alerts"))
            .Select(alert =>
                $"{alert.Text("rule")}/{alert.Text("subject")}/{alert.Text("severity")}/{alert.Text("state")}"));
        Condition Part(string name) => server.Get<StatusBoard>().All.Single(part => part.Component == name).Condition;

        foreach (var celsius in new[] { 69.9, 70.1, 69.9, 70.1 })
        {
            await Heat(celsius);
        }

        Assert.Equal(("cpu-heat/till-room/warning/open", Condition.Working), (await Alerts(), Part("intake guard")));
        await Heat(81);
        Assert.Equal(("cpu-heat/till-room/critical/open", Condition.Degraded), (await Alerts(), Part("intake guard")));
        Assert.Equal(1, (await server.Submit(Line.Submission(new Line(Noon, 5)))).Ledger.Accepted);
        await Heat(79);
        Assert.Equal(Condition.Degraded, Part("intake guard"));
        await Heat(50);
        Assert.Equal(Condition.Working, Part("intake guard"));
        Assert.EndsWith("/resolved", await Alerts());
        Assert.Equal(Condition.Degraded, Part("LibreHardwareMonitor"));
    }

    [Fact]
    public async Task Every_modules_figures_reach_metrics_the_dataset_and_the_rules()
    {
        using var sandbox = new Sandbox();
        sandbox.WatchMachine(
            more: "alerts: { rules: { consumer-lag: { for: 0 }, memory: { for: 0 }, disk: { for: 0, warning: 0 } } }");
        sandbox.Kernel("proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 80 kB");
        await using var server = await sandbox.Serve();
        var meter = server.Get<IMeterFactory>().Create("LiveInsight.Other");
        meter.CreateObservableGauge(
            "liveinsight.kafka.lag", () => new[] { Lag(9_000, "a"), Lag(3_000, "say \"b\"\n") });
        var sent = meter.CreateCounter<long>("liveinsight.sent");
        sent.Add(2);
        sent.Add(3);
        await server.Submit(
            Line.Submission(Enumerable.Range(0, 100)
                .Select(number => new Line(number < 10 ? DateTimeOffset.UnixEpoch : Noon, number))));

        await Eventually.Equal("consumer-lag disk memory reject-rate", async () =>
            string.Join(' ', (await server.Rows("/api/v1/alerts")).Select(alert => alert.Text("rule")).Order()));
        var metrics = (await server.Http.GetStringAsync("/metrics")).Split('\n');
        Assert.All(
            metrics[..^1],
            line => Assert.Matches("""^(# (HELP|TYPE) \w+ .+|\w+(\{(\w+="([^"\\]|\\.)*",?)+\})? [-\d.E+]+)$""", line));
        Assert.Superset(
            new HashSet<string>
            {
                "liveinsight_records_total{outcome=\"accepted\"} 90", "liveinsight_host_memory_percent 92",
                "liveinsight_host_kafka_lag 12000",
                "liveinsight_kafka_lag{topic=\"say \\\"b\\\"\\n\"} 3000", "# TYPE liveinsight_sent_total counter",
                "liveinsight_sent_total 5",
            },
            metrics.ToHashSet());
        Assert.DoesNotContain(metrics, line => line.Contains("celsius", StringComparison.Ordinal));

        var host = Assert.Single(await sandbox.Rows("query", "host", "--by", "node"));
        Assert.Equal(
            ("till-room", 92, 12_000), (host.Text("node"), host.Number("memory_percent"), host.Number("kafka_lag")));
        Assert.All(["events_per_second", "batch_ms", "sink_ms", "state_bytes", "disk_percent"], measure =>
            Assert.True(host.Number(measure) > 0, measure));
        Assert.Equal(JsonValueKind.Null, host.GetProperty("cpu_celsius").ValueKind);

        static Measurement<long> Lag(long messages, string topic) =>
            new(messages, KeyValuePair.Create<string, object?>("topic", topic));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Old_readings_are_thinned_and_keep_their_averages_and_peaks(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        sandbox.Variables["LIVEINSIGHT_HEALTH__INTERVAL"] = "0";
        await using var server = await sandbox.Serve("--timezone", "Asia/Kathmandu");
        var history = server.Get<HostHistory>();
        void Add(string node, params (double Minutes, int Seconds, double Cpu, double? Celsius)[] readings) =>
            history.Add(node, [.. readings.Select(reading => new Reading(
            Noon.AddMinutes(reading.Minutes),
            TimeSpan.FromSeconds(reading.Seconds),
            new Dictionary<HostMeasure, double?>
            {
                [HostMeasure.Cpu] = reading.Cpu,
                [HostMeasure.CpuCelsius] = reading.Celsius,
            },
            [],
            default))]);
        async Task<string> Hours() =>
            string.Join("; ", (await server.Rows("/api/v1/query/host?window=1h&where=node=a&to=2025-03-11"))
            .Select(row =>
                $"{row.Text("window_start")} {row.GetProperty("cpu_percent")} {row.GetProperty("cpu_celsius")}"));
        long Stored() =>
            server.Get<IStore>().Read(reader => reader.Whole("SELECT count(*) FROM host_readings WHERE node = 'a'"));

        Add("a", (0, 5, 10, 60), (0.5, 15, 50, 64), (3, 20, 90, null), (15, 5, 1, null));
        const string Expected = "2025-03-10T17:00:00+05:45 65 64; 2025-03-10T18:00:00+05:45 1 ";
        Assert.Equal((4, Expected), (Stored(), await Hours()));
        Add("b", (7 * 60, 5, 0, null));
        Assert.Equal((3, Expected), (Stored(), await Hours()));
        Add("b", (8 * 24 * 60, 5, 0, null));
        Assert.Equal((2, Expected), (Stored(), await Hours()));
        Add("b", (91 * 24 * 60, 5, 0, null));
        Assert.Equal((0, ""), (Stored(), await Hours()));
    }

    [Fact]
    public async Task The_system_page_shows_load_missing_sensors_and_ailing_parts()
    {
        using var sandbox = new Sandbox();
        sandbox.WatchMachine();
        sandbox.Driver(0, "coretemp", (1, "Package id 0", "54000"));
        await using var server = await sandbox.Serve();
        server.Get<StatusBoard>().Report("<b>export.csv</b>", Condition.Degraded, "It has no time column.");
        await Eventually.True(() => server.Get<HealthWatch>().Recent.Count > 2);

        await using var tab = await Browser.Open(server, "?page=system");
        await Expect(tab.Kpi("Processor heat")).ToHaveTextAsync("54 °C");
        await Expect(tab.Kpi("Graphics heat")).ToHaveTextAsync("No sensor");
        await Expect(tab.Card("Parts").Locator("tbody tr").First).ToContainTextAsync("<b>export.csv</b>Degraded");
        await Expect(tab.Card("Kafka lag")).ToHaveCountAsync(0);
        await tab.AssertAccessible();

        await tab.Button("6 hours").ClickAsync();
        await tab.Settled();
        Assert.Contains("events_per_second", await tab.Csv("Load against ingest rate"));
    }
}

using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using LiveInsight.Tests.Publishing;

namespace LiveInsight.Tests.Mall;

public sealed class PrivacyTests
{
    private const string Address = "198.51.100.77";

    private static readonly DateTimeOffset Noon = new(2024, 3, 5, 12, 0, 0, TimeSpan.Zero);
    private static readonly string[] Macs =
        ["3c:a6:f6:1d:9e:b4", "ce:f2:94:bd:7a:b7", "d8:4c:90:e3:5f:2a", "88:15:44:c8:6b:e1"];

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task No_address_that_was_sent_is_in_the_store_the_log_or_any_output(StoreKind kind)
    {
        var (phone, other, third, accessPoint) =
            (Macs[0], Macs[1].ToUpperInvariant().Replace(':', '-'), Macs[2].Replace(":", ""), Macs[3]);
        var csv = $"""
            time,device,ip,sensor,area,latitude,longitude
            2024-03-05T12:00:00Z,{phone},{Address},{accessPoint},Canary,40.1,-3.1
            2024-03-05T12:03:00Z,{other},{Address},{Address},near {accessPoint},40.1,-3.1
            2024-03-05T12:04:00Z,{third},{Address},{accessPoint},Canary,140.1,-3.1
            2024-03-05T12:05:00Z,{phone},{Address},{accessPoint},Canary,40.1,-3.1
            yesterday,{phone},{Address},{accessPoint},Canary,40.1,-3.1
            {other},{phone},{Address},{accessPoint},Canary,40.1,-3.1
            2024-03-05T12:06:00Z,{phone},{Address},{accessPoint},Canary,{third},{Address},one,too many
            2024-03-05T12:07:00Z,{phone},{Address}

            """;
        var json = $$"""
            {"sensor_UID":"{{accessPoint}}","MAC":"{{other}}","ip":"{{Address}}","latitude":40.1,"longitude":-3.1,"Timestamp":1709640000}
            {"sensor_UID": "s", "MAC": "{{phone}}", "ip": "{{Address}}", "latitude": "north", "longitude": -3.1, "Timestamp": 1709640060}
            {"sensor_UID": "s", "MAC": "{{third}}", "ip": "{{Address}}", "latitude": 40.

            """;
        using var kafka = KafkaCluster.Mock();
        await using var search = await ElasticsearchCluster.StandInAsync();
        using var sandbox = Sandbox.On(kind);
        using var inputs = new Sandbox();
        kafka.Join(sandbox);
        search.Join(sandbox);
        string[] views = ["area-traffic-daily", "zone-traffic-hourly", "top-paths-daily"];
        sandbox.Configure($$"""
            kafka: {dead_letter: dead, topics: {sensors: {} } }
            kafka_views: {area-traffic-daily: {topic: areas} }
            elasticsearch: {views: [{{string.Join(", ", views)}}]}
            archive: {to: lake, views: [area-traffic-daily], interval: 50ms}
            alerts: {rules: {crowding: {warning: 1} } }
            mall:
            {{MerakiTests.Settings}}
            """);
        string[] topics = ["dead", "areas", "liveinsight.alerts", "liveinsight.offers"];
        Array.ForEach(["sensors", .. topics], topic => kafka.NewTopic(topic));
        kafka.Produce("sensors", json.Split('\n', StringSplitOptions.RemoveEmptyEntries));

        var said = new List<(string Where, string Text)>();
        async Task Run(params string[] args) =>
            said.Add(
                (string.Join(' ', args), await sandbox.Run(args) is var outcome ? outcome.Out + outcome.Error : ""));

        await Run("ingest", inputs.Write("sightings.csv", csv), inputs.Write("sightings.jsonl", json));
        await Run("inspect", inputs.PathOf("sightings.csv"));
        await Run("inspect", inputs.PathOf("sightings.jsonl"));
        var port = Machine.FreePort();
        await using (var server = await sandbox.Serve("--tcp-port", port.ToString(CultureInfo.InvariantCulture)))
        {
            var meraki = MerakiTests.Message(phone, other, accessPoint, Address);
            var crowd =
                $"device,sensor,area\n{phone},{accessPoint},Canary "
                + $"{accessPoint}\n{other},{accessPoint},Canary {accessPoint}\n"
                + $"{third},{accessPoint},Canary {accessPoint}\n";
            (string Route, string Body)[] posts =
            [
                ("sightings", csv), ("sightings", json), ("sales", json), ("sightings", crowd),
                ("meraki", meraki), ("meraki", meraki[..170]), ("meraki", MerakiTests.Bluetooth(Macs[2], accessPoint)),
            ];
            foreach (var (route, body) in posts)
            {
                said.Add(
                    (route,
                        await (await server.Http.PostAsync(
                            $"/api/v1/{route}", new StringContent(body))).Content.ReadAsStringAsync()));
            }

            using (var tcp = new TcpClient())
            {
                await tcp.ConnectAsync(IPAddress.Loopback, port);
                await tcp.GetStream().WriteAsync(Encoding.UTF8.GetBytes(json));
            }

            await Eventually.True(() => server.Get<IDeliveries>().List(100) is var all
                && all.Rows.Where(row => all.Cell(row, "channel") is "tcp" or "kafka")
                    .Sum(row => (long)all.Cell(row, "received")!) == 6);
            await server.Mirrors(views[0], () => search.Documents(views[0]));
            await Eventually.True(() => Directory.Exists(sandbox.PathOf("lake/views")));
            said.AddRange(
                (await Task.WhenAll(
                    topics.Select(topic => Task.Run(() => Heard(kafka, topic, least: topic == "dead" ? 2 : 1)))))
                .Zip(topics, (text, topic) => ($"topic {topic}", text)));
            foreach (var view in views)
            {
                said.AddRange(
                    (await search.Documents(view)).Select(document => ($"index {view}", document.GetRawText())));
            }

            foreach (var route in server.Get<IQueries>().Views
                .Select(view => $"query/{view.Name}")
                .Concat(["query/occupancy", "venues", "alerts"]))
            {
                said.Add((route, await server.Http.GetStringAsync($"/api/v1/{route}")));
            }

            said.Add(("metrics", await server.Http.GetStringAsync("/metrics")));
            await Run("rejects", "--format", "json");
            await Run("deliveries", "--format", "json");
            await Run("query", "traffic", "--by", "venue,zone,area,sensor", "--format", "json");
            await Run("export", "exported", "--as", "jsonl");
            await server.StopAsync();
            said.Add(("log", server.Log));
        }

        // The store compresses its text, so it is read through SQL as well as byte by byte.
        await using (var server = await sandbox.Serve())
        {
            said.AddRange(server.Get<IStore>().Read(store => store
                .Query("SELECT table_name FROM information_schema.tables WHERE table_schema = current_schema()",
                    row => row.Text(0)!)
                .Select(table => (table,
                    string.Join('\n', store.Query($"SELECT CAST(t AS TEXT) FROM {table} AS t", row => row.Text(0)))))
                .ToList()));
        }

        said.AddRange(Directory.GetFiles(sandbox.Folder, "*", SearchOption.AllDirectories)
            .Select(file => (file, File.ReadAllText(file, Encoding.Latin1))));

        // The search is shown to work by what it does find.
        string[] places =
            ["names", "exported", "query traffic", "index", "topic areas", "topic liveinsight.offers", "outbox"];
        Assert.All(
            places, place => Assert.Contains(said, each => each.Where.Contains(place) && each.Text.Contains("Canary")));
        Assert.Contains(said,
            each => each.Where.StartsWith("rejects", StringComparison.Ordinal) && each.Text.Contains("off the globe"));
        var secrets = Macs.SelectMany(Spellings).Append(Address).Append("someone@example.com").ToList();
        Assert.Empty(
            from each in said
            from secret in secrets
            let at = each.Text.IndexOf(secret, StringComparison.OrdinalIgnoreCase)
            where at >= 0
            select $"{each.Where}: {each.Text[Math.Max(0, at - 30)..(at + secret.Length)]}");
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Opting_out_and_erasing_leave_only_a_count_of_readings(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        sandbox.Write("opt-out.txt", "# nobody yet");
        sandbox.Configure("mall:\n  opt_out: [opt-out.txt]");
        await using var server = await sandbox.Serve();
        server.Get<LiveInsight.Mall.TraceFolder>().FoldAt = 1;
        const string Counts = "traffic?by=area&measures=readings,devices,visitors";
        IEnumerable<Seen> Visits(int hour) =>
            Macs[..2].SelectMany(mac => new Seen(Noon.AddHours(hour), mac, "Cafe") { Point = (40, -3) }.For(2));

        await server.See(Visits(0));
        sandbox.Write("opt-out.txt", $"\uFEFF{Macs[0].ToUpperInvariant().Replace(':', '-')}  # asked at the desk\r\n");
        Assert.Equal(Ledger.Of(6, 0, 0), (await server.See(Visits(1))).Ledger);
        Assert.Equal(["Cafe 9 2 1", "- 3 0 0"], await server.Lines(Counts));

        Assert.Equal(3, (await sandbox.Json("erase", "--device", Macs[0].Replace(":", ""))).Number("erased"));
        Assert.Equal(["- 6 0 0", "Cafe 6 1 1"], await server.Lines(Counts));
        Assert.Equal(1, server.Get<IStore>().Read(reader => reader.Whole("""
            SELECT count(DISTINCT device) FROM (
                SELECT device FROM sightings WHERE latitude IS NOT NULL OR device <> 0
                UNION ALL SELECT device FROM traces WHERE device <> 0 UNION ALL SELECT device FROM device_days WHERE device <> 0) AS kept
            """)));
    }

    [Fact]
    public async Task Each_installation_has_its_own_secret_and_keeps_it()
    {
        static async Task<long> KeyIn(Sandbox sandbox)
        {
            await using var server = await sandbox.Serve();
            return server.Get<LiveInsight.Mall.DeviceHasher>().KeyOf(Macs[0]);
        }

        using Sandbox one = new(), other = new();
        var key = await KeyIn(one);

        Assert.Equal(key, await KeyIn(one));
        Assert.NotEqual(key, await KeyIn(other));
    }

    /// <summary>The keys, values and headers of a topic, once it has that many messages.</summary>
    private static async Task<string> Heard(KafkaCluster kafka, string topic, int least)
    {
        List<KafkaMessage> messages = [];
        await Eventually.True(() => (messages = kafka.Read(topic)).Count >= least);
        var bytes = messages.SelectMany(
            message => message.Headers.Select(header => header.GetValueBytes()).Append(message.Value ?? []));
        return string.Join('\n',
            bytes.Select(each => Encoding.Latin1.GetString(each)).Concat(messages.Select(message => message.Key)));
    }

    /// <summary>With each separator and none, as a number, and as bytes in either order.</summary>
    private static string[] Spellings(string mac)
    {
        var digits = mac.Replace(":", "");
        var bytes = Convert.FromHexString(digits);
        return
        [
            mac, mac.Replace(':', '-'), digits, $"{digits[..4]}.{digits[4..8]}.{digits[8..]}",
            Convert.ToInt64(digits, 16).ToString(CultureInfo.InvariantCulture),
            Encoding.Latin1.GetString(bytes), Encoding.Latin1.GetString([.. bytes.Reverse()]),
        ];
    }
}

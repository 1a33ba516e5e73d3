using LiveInsight.Tests.Kafka;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Mall;

/// <summary><c>examples/mall</c>, as it is in the repository.</summary>
public sealed class ExampleTests : IDisposable
{
    private static readonly DateTimeOffset Noon = new(2024, 3, 5, 12, 0, 0, TimeSpan.Zero);

    private readonly KafkaCluster kafka = KafkaCluster.Mock();
    private readonly Sandbox sandbox = new() { Clock = new FakeTimeProvider(Noon) };

    public ExampleTests()
    {
        kafka.Join(sandbox);
        foreach (var file in Directory.GetFiles(Path.Combine(Machine.Repository, "examples", "mall")))
        {
            sandbox.Write(Path.GetFileName(file), File.ReadAllBytes(file));
        }

        string[] topics =
            ["Zone1_Sensors", "Zone2_Sensors", "Zone3_Sensors", "Zone4_Sensors", "POS1", "POS2", "liveinsight.offers"];
        Array.ForEach(topics, topic => kafka.NewTopic(topic));
    }

    [Fact]
    public async Task Avro_from_sensors_and_tills_becomes_conversion_and_an_offer()
    {
        var now = Noon.ToUnixTimeSeconds();
        Send("Zone1_Sensors", "mall-sensors", [
            .. from number in Enumerable.Range(0x20, 40)
               from time in new[] { now - 120, now }
               select $"dict(sensor_UID='s1', MAC='00-00-5E-00-53-{number:X2}', ip='x', latitude=40.4195, "
                   + $"longitude=-3.7058, "
                   + FormattableString.Invariant($"Timestamp={time})")]);
        Send("POS1", "purchases", [
            "dict(Seller_Name='a', productid=1, Product_Category='Shirts', Number_Available_stock=9, "
            + "Payment_Method='Cash', Amount=80, "
            + FormattableString.Invariant($"Loyalty_Card='No', Timestamp={now})")]);
        await using var server = await sandbox.Serve();

        const string Conversion = "conversion?measures=visitors,conversion,revenue_per_visitor";
        await Eventually.True(async () => await server.Lines(Conversion) is ["Zara EUR 40 0.025 2"]);
        Assert.Equal(
            ["Plaza Central Fashion Zara 40"], await server.Lines("traffic?by=venue,zone,area&measures=visitors"));
        await Eventually.True(() => kafka.Read("liveinsight.offers").Count > 0);
        Assert.Contains("member-1042", kafka.Read("liveinsight.offers")[0].Text);
    }

    [Fact]
    public async Task The_simulated_mall_has_shoppers_and_a_till_in_each_area()
    {
        Array.ForEach(["sightings", "sales", "counts"], topic => kafka.NewTopic(topic));
        await sandbox.Json(
            "simulate", "--scenario", "mall", "--from", "2024-03-04", "--days", "1", "--count", "8000", "--kafka",
            kafka.Brokers);
        await using var server = await sandbox.Serve("--topic", "sightings", "--topic", "sales", "--topic", "counts");

        await server.Reaches(Ledger.Of(8000, 0, 0));
        var stores = (await server.Rows("/api/v1/query/conversion?by=area"))
            .Where(store => store.Text("area") is not null).ToList();
        Assert.Equal(["H&M", "Mango", "Zara"], stores.Select(store => store.Text("area")).Order());
        Assert.All(stores, store => Assert.InRange(store.Number("conversion"), 0.01m, 0.6m));
    }

    public void Dispose()
    {
        sandbox.Dispose();
        kafka.Dispose();
    }

    private void Send(string topic, string layout, string[] records) => OtherClients.SendAvro(
        kafka, topic, File.ReadAllText(Path.Combine(Machine.Repository, "schemas", "generators", $"{layout}.avsc")),
        id: null, records);
}

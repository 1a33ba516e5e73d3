using System.Text.Json;

namespace LiveInsight.Tests.Publishing;

public sealed class KafkaViewTests
{
    [Fact]
    public async Task A_row_is_sent_under_its_key_to_a_named_topic_and_again_when_that_is_made_anew()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        var topic = kafka.NewTopic("orders");
        sandbox.Configure($"timezone: Asia/Kolkata\nkafka_views:\n  kpis-by-country: {{ topic: {topic} }}");
        await using var server = await sandbox.Serve();

        await server.Sell([new Line(Trade.Start, 19.99m) { Country = "India" }]);

        await Eventually.True(() => kafka.Read(topic).Count > 0);
        var message = kafka.Read(topic)[0];
        Assert.Equal("""{"window_start":"2022-10-29T00:00Z","country":"India"}""", message.Key);
        var row = JsonElement.Parse(message.Text!);
        Assert.Equal(("2022-10-29T05:30:00+05:30", 19.99m), (row.Text("window_start"), row.Number("revenue")));

        kafka.Recreate(topic);
        await server.Mirrors("kpis-by-country", () => Task.FromResult(kafka.Latest(topic)));
    }

    [Fact]
    public async Task The_last_message_of_each_key_is_the_view_through_an_outage_and_undo()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        sandbox.Configure("""
            kafka: { properties: { reconnect.backoff.max.ms: 200 } }
            kafka_views: { daily-revenue: , revenue-by-store: { topic: takings, format: avro } }
            """);
        await using var server = await sandbox.Serve();
        Task<List<JsonElement>> Latest() => Task.FromResult(kafka.Latest("liveinsight.daily-revenue"));

        var mistake = await server.Sell([new Line(Trade.Start.AddDays(-1), 12.5m) { Store = "Harbour" }]);
        await server.Mirrors("daily-revenue", Latest);
        await Eventually.True(() => kafka.Read("takings").Count > 0);
        var avro = kafka.Read("takings")[0];
        Assert.Equal("""{"store":"Harbour"}""", avro.Key);
        Assert.Equal([0xC3, 0x01], avro.Value![..2]);

        kafka.Down();
        await server.Sell(Trade.Lines(1, 40));
        await sandbox.Json("undo", $"{mistake}");
        kafka.Up();
        await server.Mirrors("daily-revenue", Latest);
        Assert.Null(kafka.Read("liveinsight.daily-revenue")
            .Last(message => message.Key == """{"window_start":"2022-10-28"}""").Value);
        await Eventually.True(() => kafka.Read("takings").Last(message => message.Key == avro.Key).Value is null);
    }
}

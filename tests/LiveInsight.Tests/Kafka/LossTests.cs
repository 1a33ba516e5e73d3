using System.Text;
using Confluent.Kafka;
using LiveInsight.Kafka;
using static LiveInsight.Tests.Kafka.ReadingTests;

namespace LiveInsight.Tests.Kafka;

/// <summary>Partitions that change behind the reader's back.</summary>
public sealed class LossTests
{
    [Fact]
    public async Task A_partition_that_was_cut_short_and_has_grown_past_the_position_is_read_again_with_an_alarm()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        var first = At(Sale(1), DateTimeOffset.UtcNow);
        kafka.Produce(kafka.NewTopic("till"), 0, first, Text(Sale(2)));
        await using (var server = await sandbox.Serve("--topic", "till"))
        {
            await server.Reaches(Ledger.Of(2, 0, 0));
        }

        // The mock cannot cut a log, so another cluster stands for the restored one, and the stored id is made that of
        // its topic.
        using var restored = KafkaCluster.Mock();
        restored.Produce(restored.NewTopic("till"), 0, first, Text(Sale(4)), Text(Sale(8)));
        await using (var idle = await sandbox.Serve())
        {
            var source = PartitionMark.SourceOf(kafka.Group, "till", 0);
            var stored = idle.Get<IDeliveries>().PositionOf(source)!;
            var move = new PositionMove(
                source, stored.Position, (PartitionMark.Of(stored) with { TopicId = null }).ToText());
            await idle.Submit(
                new Submission(new Delivery("kafka", "till/0", stored.Delivery), new Parcel()) { Position = move });
        }

        restored.Join(sandbox);
        await using var again = await sandbox.Serve("--topic", "till");
        await again.Reaches(Ledger.Of(4, 1, 1));
        Assert.Equal("North 15", await again.RevenueBy("store"));
        Assert.Contains("cut short", await again.Is("Kafka till/0", Condition.Degraded));
    }

    [Fact]
    public async Task Messages_deleted_from_a_partition_that_had_delivered_none_raise_the_alarm()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        var topic = kafka.NewTopic("till");
        await using (var server = await sandbox.Serve("--topic", topic))
        {
            await Eventually.True(
                () => server.Get<IDeliveries>().PositionOf(PartitionMark.SourceOf(kafka.Group, topic, 0)) is not null);
        }

        kafka.Produce(topic, Sale(1), Sale(2));
        kafka.Produce(topic, Sale(4));
        kafka.DeleteBefore(topic, 2);
        await using var again = await sandbox.Serve("--topic", topic);
        await again.Reaches(Ledger.Of(1, 0, 1));
        Assert.Contains("deleted offsets 0 to 1", again.Rejects().Single().Reason);
    }

    [Fact]
    public async Task A_topic_made_again_longer_and_narrower_is_read_once_under_its_own_header()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        var topic = kafka.NewTopic("till", partitions: 2);
        kafka.Produce(topic, "store,quantity,amount,time", "North,7,1,2025-03-01 10:00");
        kafka.Produce(topic, 1, Text(Sale(2)));
        await using var server = await sandbox.Serve("--topic", topic);
        await server.Reaches(Ledger.Of(2, 0, 0));

        kafka.Recreate(topic);
        OtherClients.SendLines(
            kafka, topic,
            "store,amount,quantity,time\n" + string.Join('\n', Enumerable.Repeat("South,10,7,2025-03-01 11:00", 5)));
        await server.Reaches(Ledger.Of(7, 0, 1));
        Assert.Equal("North 3, South 50", await server.RevenueBy("store"));
        await server.Is("Kafka", Condition.Working);
        Assert.Null(server.Status($"Kafka {topic}/1"));
    }

    [Fact]
    public async Task A_message_with_no_time_takes_its_timestamp_and_counts_once_under_a_new_group()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        var (topic, sent) = (kafka.NewTopic("till"), new DateTimeOffset(DateTime.UtcNow.Date.AddDays(-2)));
        kafka.Produce(
            topic, 0, At("""{"store": "North", "amount": 1}""", sent),
            At("""{"store": "North", "amount": 2}""", sent.AddDays(1)));
        await using (var server = await sandbox.Serve("--topic", topic))
        {
            await server.Reaches(Ledger.Of(2, 0, 0));
            Assert.Equal(
                [sent, sent.AddDays(1)],
                (await server.Rows("/api/v1/query/sales?window=1m"))
                    .Select(row => row.GetProperty("window_start").GetDateTimeOffset()));
        }

        sandbox.Variables["LIVEINSIGHT_KAFKA__GROUP"] += "-again";
        await using var again = await sandbox.Serve("--topic", topic);
        await again.Reaches(Ledger.Of(2, 2, 0));
    }

    private static Message<byte[]?, byte[]?> At(string text, DateTimeOffset time) =>
        new() { Value = Encoding.UTF8.GetBytes(text), Timestamp = new Timestamp(time) };
}

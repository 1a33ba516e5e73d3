using Avro.IO;
using LiveInsight.Ingestion;
using LiveInsight.Kafka;

namespace LiveInsight.Tests.Kafka;

public sealed class FlatPlanTests
{
    private static readonly ReadPlan Plan = new(new AvroSchema("""
        {"type": "record", "name": "Flat", "fields": [
          {"name": "text", "type": ["null", "string"]}, {"name": "whole", "type": "long"}, {"name": "real", "type": "float"},
          {"name": "millis", "type": {"type": "long", "logicalType": "timestamp-millis"}},
          {"name": "micros", "type": {"type": "long", "logicalType": "timestamp-micros"}},
          {"name": "day", "type": {"type": "int", "logicalType": "date"}},
          {"name": "cents", "type": {"type": "bytes", "logicalType": "decimal", "precision": 38, "scale": 2}},
          {"name": "dust", "type": {"type": "bytes", "logicalType": "decimal", "precision": 38, "scale": 28}}]}
        """));

    [Fact]
    public void The_quick_way_gives_the_same_cells_and_the_same_refusals()
    {
        var (random, writer, refused) = (new Random(1), new RowWriter(), 0);
        for (var round = 0; round < 5000; round++)
        {
            var message = RandomMessage(random);
            if (round % 2 == 1)
            {
                message[random.Next(message.Length)] = (byte)random.Next(256);
            }

            var general = Outcome(row => Array.ForEach(((NestedRecord)Plan.Read(message)!).Values, row.AddValue));
            Assert.Equal(general, Outcome(row =>
            {
                writer.Row = row;
                Plan.Flat!.Read(message, writer);
            }));
            refused += general.StartsWith("refused", StringComparison.Ordinal) ? 1 : 0;
        }

        Assert.InRange(refused, 200, 2500);
    }

    private static string Outcome(Action<Row> fill)
    {
        try
        {
            var row = new Row();
            fill(row);
            return string.Join('|', row.ToArray().Select((cell, column) => $"{cell} {row.IsNumber(column)}"));
        }
        catch (InvalidDataException error)
        {
            return $"refused: {error.Message}";
        }
    }

    private static byte[] RandomMessage(Random random)
    {
        long Any() => random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64);
        using var stream = new MemoryStream();
        var avro = new BinaryEncoder(stream);
        var hasText = random.Next(5) > 0;
        avro.WriteUnionIndex(hasText ? 1 : 0);
        if (hasText)
        {
            avro.WriteString(string.Concat(random.GetItems(["a", " ", "é", "茶", "🛒"], random.Next(300))));
        }

        avro.WriteLong(Any());
        avro.WriteFloat(random.Next(100_000) / 100f);
        avro.WriteLong(Any());
        avro.WriteLong(Any());
        avro.WriteInt(random.Next(30_000));
        avro.WriteBytes((new System.Numerics.BigInteger(Any()) * random.Next(1, 4)).ToByteArray(isBigEndian: true));
        avro.WriteBytes(new System.Numerics.BigInteger(Any()).ToByteArray(isBigEndian: true));
        return stream.ToArray();
    }
}

using Avro.IO;
using LiveInsight.Kafka;

namespace LiveInsight.Tests.Kafka;

public sealed class ReadPlanTests
{
    private const string Decimal = """ "logicalType": "decimal", "precision": 38, "scale": 2""";

    public static TheoryData<string, string, string> Values => new()
    {
        { "\"long\"", "FFFFFFFFFFFFFFFFFF01", "-9223372036854775808" },
        { "\"float\"", "EC519A44", "1234.56" },
        { """{"type": "int", "logicalType": "date"}""", "02", "01/02/1970" },
        { """{"type": "long", "logicalType": "timestamp-nanos"}""", "D00F", "1970-01-01T00:00:00.000001+00:00" },
        { """{"type": "long", "logicalType": "timestamp-millis"}""", "FEFFFFFFFFFFFFFFFF01", "9999-12-31T23:59:59.999999+00:00" },
        { """{"type": "long", "logicalType": "local-timestamp-millis"}""", "D00F", "01/01/1970 00:00:01" },
        { """{"type": "long", "logicalType": "not-invented-yet"}""", "06", "3" },
        { $$"""{"type": "fixed", "name": "Money", "size": 3, {{Decimal}} }""", "FFFF01", "-2.55" },
        { $$"""{"type": "fixed", "name": "Money", "size": 16, {{Decimal}} }""", "FFFFFFFFFFFFFFFFFFFFFFFFFFFFFF01", "-2.55" },
        { $$"""{"type": "bytes", {{Decimal}} }""", "108000000000000000", "-92233720368547758.08" },
        { """{"type": "map", "values": "long"}""", "010602610200", "" },
    };

    public static TheoryData<string, string, string> Poison => new()
    {
        { "\"string\"", "FEFFFFFF0F", "ends too early" },
        { "\"string\"", "01", "ends too early" },
        { "\"string\"", "02FF", "not UTF-8" },
        { "\"long\"", "0202", "left over" },
        { "\"long\"", "FFFFFFFFFFFFFFFFFFFFFF", "ten bytes" },
        { """["null", "long"]""", "04", "no such choice" },
        { """{"type": "array", "items": "null"}""", "FEFFFFFFFFFFFFFFFF01", "2,000,000" },
        { """{"type": "record", "name": "Loop", "fields": [{"name": "next", "type": "Loop"}]}""", "", "32 deep" },
    };

    [Theory]
    [MemberData(nameof(Values))]
    public void Values_are_read_as_the_specification_says(string schema, string hex, string expected) =>
        Assert.Equal(expected, ResultFormats.Text(Read(schema, hex)));

    [Theory]
    [MemberData(nameof(Poison))]
    public void Poison_is_refused_with_its_cause(string schema, string hex, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(schema, hex)).Message);

    [Fact]
    public void Numbers_agree_with_Apaches_encoder()
    {
        var random = new Random(1);
        var (whole, money) = (new ReadPlan(new AvroSchema("\"long\"")),
            new ReadPlan(new AvroSchema($$"""{"type": "bytes", {{Decimal}} }""")));
        for (var round = 0; round < 5000; round++)
        {
            var number = random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64);
            Assert.Equal(number, whole.Read(Encoded(avro => avro.WriteLong(number))));
            var unscaled = new System.Numerics.BigInteger(number) * 1000;
            Assert.Equal(
                number * 10m, money.Read(Encoded(avro => avro.WriteBytes(unscaled.ToByteArray(isBigEndian: true)))));
        }
    }

    [Fact]
    public void Damage_to_a_message_is_never_more_than_a_reject()
    {
        using var encoder = new JsonToAvro();
        var sound = encoder.Convert([], OwnSchemas.Sale,
            """{"transaction": "T1", "time": "2025-03-01T10:00:00Z", "lines": [{"sku": "é", "amount": 2.5}, {"quantity": 1}]}"""u8.ToArray());
        var (plan, random) = (new ReadPlan(OwnSchemas.Sale), new Random(2));
        var refused = Enumerable.Range(0, 3000).Count(_ =>
        {
            var damaged = sound.ToArray();
            random.NextBytes(damaged.AsSpan(random.Next(damaged.Length - 2), random.Next(1, 3)));
            return Record.Exception(() => plan.Read(damaged)) is { } error
                && Assert.IsType<InvalidDataException>(error) is not null;
        });
        Assert.InRange(refused, 1000, 2999);
    }

    private static object? Read(string schema, string hex) =>
        new ReadPlan(new AvroSchema(schema)).Read(Convert.FromHexString(hex));

    private static byte[] Encoded(Action<BinaryEncoder> write)
    {
        var bytes = new MemoryStream();
        write(new BinaryEncoder(bytes));
        return bytes.ToArray();
    }
}

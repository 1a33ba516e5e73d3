using Avro;
using static Avro.Schema.Type;

namespace LiveInsight.Kafka;

/// <summary>
/// Reads the types that Kafka Connect's Avro converter names in <c>connect.name</c>, and Avro has no logical type for.
/// </summary>
internal static class ConnectSteps
{
    public static bool IsDebeziums(Schema root) => root is UnionSchema union
        ? union.Schemas.Any(IsDebeziums)
        : root is RecordSchema { Name: "Envelope" or "Value" or "Key" } && NameOf(root) is not null;

    /// <summary>Null for a type that reads as usual.</summary>
    public static ReadPlan.Step? For(Schema type) => type switch
    {
        RecordSchema { Fullname: ConnectTypes.VariableScaleDecimal, Fields: [{ Name: "scale" }, { Name: "value" }] } =>
            VariableScale,
        { Tag: Int or Long } when ConnectTypes.TimeReader(NameOf(type)) is { } time => (ref reader) => time(
            reader.ReadLong()),
        { Tag: Schema.Type.String } when ConnectTypes.IsLocalText(NameOf(type)) =>
            (ref reader) => reader.ReadString().TrimEnd('Z'),
        { Tag: Bytes } when AvroSchema.LogicalTypeOf(type) is null =>
            (ref reader) => BinaryValue.Text(reader.ReadBytes()),
        _ => null,
    };

    private static string? NameOf(Schema type) => type.GetProperty("connect.name")?.Trim('"');

    private static object VariableScale(ref AvroReader reader)
    {
        var scale = reader.ReadLong();
        return ConnectTypes.Number(reader.ReadBytes(), scale);
    }
}

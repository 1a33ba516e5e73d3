using System.Numerics;
using System.Text;
using System.Text.Json;
using Avro;
using Avro.IO;
using static Avro.Schema.Type;

namespace LiveInsight.Kafka;

/// <summary>
/// Writes plain JSON as Avro, so that each message is composed once for both formats. A union takes the first branch
/// that fits, a missing field is null, and a field that the schema lacks is left out.
/// </summary>
internal sealed class JsonToAvro : IDisposable
{
    private readonly MemoryStream buffer = new();
    private readonly BinaryEncoder avro;

    public JsonToAvro() => avro = new BinaryEncoder(buffer);

    public byte[] Convert(ReadOnlySpan<byte> prefix, AvroSchema schema, ReadOnlyMemory<byte> json)
    {
        buffer.SetLength(0);
        buffer.Write(prefix);
        using var document = JsonDocument.Parse(json);
        Write(schema.Root, document.RootElement, schema.Root.Name);
        return buffer.ToArray();
    }

    public void Dispose() => buffer.Dispose();

    /// <summary>Judges the value itself, and not what it holds.</summary>
    public static bool Fits(Schema type, JsonElement value) => (value.ValueKind, type.Tag) switch
    {
        (_, Union) => BranchFor((UnionSchema)type, value) >= 0,
        (JsonValueKind.Null or JsonValueKind.Undefined, Null) => true,
        (JsonValueKind.True or JsonValueKind.False, Schema.Type.Boolean) => true,
        (JsonValueKind.Number, Int) => value.TryGetInt32(out _),
        (JsonValueKind.Number, Long) => value.TryGetInt64(out _),
        (JsonValueKind.Number, Float or Schema.Type.Double) => true,
        (JsonValueKind.Number, Bytes or Fixed) => AvroSchema.ScaleOf(type) <= 28 && value.TryGetDecimal(out _),
        (JsonValueKind.String, Long) =>
            AvroSchema.LogicalTypeOf(type) == "timestamp-micros" && value.TryGetDateTime(out var time)
                && time.Kind != DateTimeKind.Unspecified,
        (JsonValueKind.String, Schema.Type.String or Bytes) => true,
        (JsonValueKind.String, Fixed) => value.GetString()!.Length == ((FixedSchema)type).Size,
        (JsonValueKind.String, Enumeration) => ((EnumSchema)type).Contains(value.GetString()),
        (JsonValueKind.Array, Schema.Type.Array) or (JsonValueKind.Object, Map) => true,
        (JsonValueKind.Object, Record) => true,
        _ => false,
    };

    private static int BranchFor(UnionSchema union, JsonElement value)
    {
        for (var branch = 0; branch < union.Count; branch++)
        {
            // Of several records, the one that has these fields.
            if (Fits(union[branch], value)
                && (union[branch] is not RecordSchema record
                    || value.EnumerateObject().All(field => record.Contains(field.Name))))
            {
                return branch;
            }
        }

        return -1;
    }

    /// <summary>The unscaled value in big-endian two's complement, widened to a fixed size if there is one.</summary>
    private static byte[] DecimalBytes(decimal value, int scale, int? size, string field)
    {
        value = Math.Round(value, scale, MidpointRounding.AwayFromZero);
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        var unscaled = (BigInteger)new decimal(bits[0], bits[1], bits[2], value < 0, 0)
            * BigInteger.Pow(10, scale - value.Scale);
        var bytes = unscaled.ToByteArray(isUnsigned: false, isBigEndian: true);
        return size is null ? bytes
            : size >= bytes.Length
                ? [.. Enumerable.Repeat((byte)(value < 0 ? 0xFF : 0), size.Value - bytes.Length), .. bytes]
            : throw new RefusalException($"The Avro field {field} is too small for {value}. Narrow its range.");
    }

    private void Write(Schema type, JsonElement value, string field)
    {
        if (type is UnionSchema union && BranchFor(union, value) is >= 0 and var branch)
        {
            avro.WriteUnionIndex(branch);
            type = union[branch];
        }
        else if (!Fits(type, value))
        {
            throw new RefusalException(
                $"The Avro field {field} cannot hold "
                + $"{(value.ValueKind == JsonValueKind.Undefined ? "null" : value.GetRawText())}.");
        }

        switch (type)
        {
            case RecordSchema record:
                foreach (var member in record.Fields)
                {
                    Write(
                        member.Schema, value.TryGetProperty(member.Name, out var found) ? found : default, member.Name);
                }

                break;
            case ArraySchema array:
                avro.SetItemCount(value.GetArrayLength());
                foreach (var item in value.EnumerateArray())
                {
                    Write(array.ItemSchema, item, field);
                }

                avro.WriteArrayEnd();
                break;
            case MapSchema map:
                avro.SetItemCount(value.GetPropertyCount());
                foreach (var entry in value.EnumerateObject())
                {
                    avro.WriteString(entry.Name);
                    Write(map.ValueSchema, entry.Value, field);
                }

                avro.WriteMapEnd();
                break;
            default:
                WriteScalar(type, value, field);
                break;
        }
    }

    private void WriteScalar(Schema type, JsonElement value, string field)
    {
        var isText = value.ValueKind == JsonValueKind.String;
        byte[] Binary() => isText
            ? Encoding.Latin1.GetBytes(value.GetString()!)
            : DecimalBytes(value.GetDecimal(), AvroSchema.ScaleOf(type)!.Value, (type as FixedSchema)?.Size, field);

        switch (type.Tag)
        {
            case Schema.Type.Boolean: avro.WriteBoolean(value.GetBoolean()); break;
            case Int or Long:
                avro.WriteLong(isText ? EventTime.Micros(value.GetDateTimeOffset()) : value.GetInt64());
                break;
            case Float: avro.WriteFloat(value.GetSingle()); break;
            case Schema.Type.Double: avro.WriteDouble(value.GetDouble()); break;
            case Schema.Type.String: avro.WriteString(value.GetString()); break;
            case Enumeration: avro.WriteEnum(((EnumSchema)type).Ordinal(value.GetString())); break;
            case Bytes: avro.WriteBytes(Binary()); break;
            case Fixed: avro.WriteFixed(Binary()); break;
        }
    }
}

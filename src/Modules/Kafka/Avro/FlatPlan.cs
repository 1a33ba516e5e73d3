using Avro;
using static Avro.Schema.Type;

namespace LiveInsight.Kafka;

/// <summary>
/// Reads records with nothing nested straight into cells, to the same effect as <see cref="ReadPlan"/> and with no
/// allocation.
/// </summary>
internal sealed class FlatPlan : IFlatRecords
{
    private readonly Step[] fields;

    private FlatPlan(RecordSchema record, ReadPlan general)
    {
        Shape = new RecordShape([.. record.Fields.Select(field => field.Name)]);
        fields = [.. record.Fields.Select(field => Compile(field.Schema, general))];
    }

    private delegate void Step(ref AvroReader reader, ICellWriter cells);

    public RecordShape Shape { get; }

    /// <summary>Null unless the schema is such a record.</summary>
    public static FlatPlan? For(Schema root, ReadPlan general) =>
        root is RecordSchema record && record.Fields.All(field => IsPlain(field.Schema))
            ? new FlatPlan(record, general)
            : null;

    public void Read(ReadOnlySpan<byte> bytes, ICellWriter cells)
    {
        var reader = new AvroReader(bytes);
        foreach (var field in fields)
        {
            field(ref reader, cells);
        }

        reader.ExpectEnd();
    }

    private static bool IsPlain(Schema type) =>
        type is UnionSchema union ? union.Schemas.All(IsPlain) : type is not (RecordSchema or ArraySchema or MapSchema);

    private static Step Compile(Schema type, ReadPlan general) => (type, AvroSchema.LogicalTypeOf(type)) switch
    {
        (UnionSchema union, _) => Choice([.. union.Schemas.Select(branch => Compile(branch, general))]),
        ({ Tag: Schema.Type.String }, _) => (ref reader, cells) => cells.AddText(reader.ReadBytes()),
        ({ Tag: Int or Long }, null) => (ref reader, cells) => cells.AddNumber(reader.ReadLong(), scale: 0),
        ({ Tag: Long }, "timestamp-millis") => Instant(TimeSpan.TicksPerMillisecond),
        ({ Tag: Long }, "timestamp-micros") => Instant(TimeSpan.TicksPerMicrosecond),
        ({ Tag: Bytes or Fixed }, _) when AvroSchema.ScaleOf(type) is { } scale =>
            Number((type as FixedSchema)?.Size, scale),
        _ => Boxed(general.Compile(type)),
    };

    private static Step Choice(Step[] branches) =>
        (ref reader, cells) => branches[reader.ReadChoice(branches.Length)](ref reader, cells);

    private static Step Boxed(ReadPlan.Step read) => (ref reader, cells) => cells.AddValue(read(ref reader));

    private static Step Instant(long ticksEach) =>
        (ref reader, cells) => cells.AddInstant(AvroValues.Clock(reader.ReadLong(), ticksEach));

    private static Step Number(int? size, int scale) => (ref reader, cells) =>
    {
        var bytes = reader.Take(size ?? reader.ReadLong());
        if (AvroValues.ShortDigits(bytes, scale) is { } digits)
        {
            cells.AddNumber(digits, scale);
        }
        else
        {
            cells.AddValue(AvroValues.Number(bytes, scale));
        }
    };
}

using Avro;
using static Avro.Schema.Type;
using static LiveInsight.Kafka.AvroValues;

namespace LiveInsight.Kafka;

/// <summary>
/// Reads messages by their writer's schema, into the values that <see cref="IStreamDecoder"/> maps through the layouts.
/// The schema is compiled once into a tree of steps. Maps, raw bytes and lists of plain values hold no event's field,
/// and read as null.
/// </summary>
internal sealed class ReadPlan : IAvroDecoder
{
    private static readonly object True = true;
    private static readonly object False = false;

    private readonly Dictionary<RecordSchema, Step> records = new(ReferenceEqualityComparer.Instance);
    private readonly Step root;

    public ReadPlan(AvroSchema schema)
    {
        IsDebeziums = ConnectSteps.IsDebeziums(schema.Root);
        (root, Flat) = (Compile(schema.Root), IsDebeziums ? null : FlatPlan.For(schema.Root, this));
    }

    public delegate object? Step(ref AvroReader reader);

    /// <summary>It is the key, the envelope or the flattened row of a change event.</summary>
    public bool IsDebeziums { get; }

    /// <summary>The quicker way, for a schema that allows it.</summary>
    public FlatPlan? Flat { get; }

    /// <exception cref="InvalidDataException">The bytes were not written by this schema.</exception>
    public object? Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new AvroReader(bytes);
        var value = root(ref reader);
        reader.ExpectEnd();
        return value;
    }

    public object? ReadNext(ReadOnlySpan<byte> bytes, out int length)
    {
        var reader = new AvroReader(bytes);
        var value = root(ref reader);
        length = reader.Position;
        return value;
    }

    public Step Compile(Schema type) => type switch
    {
        _ when IsDebeziums && ConnectSteps.For(type) is { } step => step,
        RecordSchema record => records.GetValueOrDefault(record) ?? Fields(record),
        UnionSchema union => Choice([.. union.Schemas.Select(Compile)]),
        ArraySchema array => Items(Compile(array.ItemSchema), hasKeys: false),
        MapSchema map => Items(Compile(map.ValueSchema), hasKeys: true),
        EnumSchema symbols => Symbol([.. symbols.Symbols]),
        FixedSchema { Size: 16 } when AvroSchema.LogicalTypeOf(type) == "uuid" =>
            (ref reader) => new Guid(reader.Take(16), bigEndian: true).ToString(),
        { Tag: Bytes } when AvroSchema.LogicalTypeOf(type) == "big-decimal" =>
            (ref reader) => BigDecimal(reader.ReadBytes()),
        { Tag: Bytes or Fixed } => Binary((type as FixedSchema)?.Size, AvroSchema.ScaleOf(type)),
        { Tag: Int or Long } => Whole(AvroSchema.LogicalTypeOf(type)),
        { Tag: Schema.Type.String } => (ref reader) => reader.ReadString(),
        { Tag: Schema.Type.Double } => (ref reader) => reader.ReadDouble(),
        { Tag: Float } => (ref reader) => Widen(reader.ReadFloat()),
        { Tag: Schema.Type.Boolean } => (ref reader) => reader.Take(1)[0] == 0 ? False : True,
        _ => (ref _) => null,
    };

    private static Step Whole(string? logicalType) => logicalType switch
    {
        "date" => (ref reader) => DateOnly.FromDateTime(Clock(reader.ReadLong(), TimeSpan.TicksPerDay)),
        "time-millis" => (ref reader) => TimeOnly.FromDateTime(Clock(reader.ReadLong(), TimeSpan.TicksPerMillisecond)),
        "time-micros" => (ref reader) => TimeOnly.FromDateTime(Clock(reader.ReadLong(), TimeSpan.TicksPerMicrosecond)),
        "timestamp-millis" => (ref reader) =>
            new DateTimeOffset(Clock(reader.ReadLong(), TimeSpan.TicksPerMillisecond), TimeSpan.Zero),
        "timestamp-micros" => (ref reader) =>
            new DateTimeOffset(Clock(reader.ReadLong(), TimeSpan.TicksPerMicrosecond), TimeSpan.Zero),
        "timestamp-nanos" => (ref reader) =>
            new DateTimeOffset(Clock(reader.ReadLong() / TimeSpan.NanosecondsPerTick, 1), TimeSpan.Zero),
        "local-timestamp-millis" => (ref reader) => Clock(reader.ReadLong(), TimeSpan.TicksPerMillisecond),
        "local-timestamp-micros" => (ref reader) => Clock(reader.ReadLong(), TimeSpan.TicksPerMicrosecond),
        "local-timestamp-nanos" => (ref reader) => Clock(reader.ReadLong() / TimeSpan.NanosecondsPerTick, 1),
        _ => (ref reader) => reader.ReadLong(),
    };

    private static Step Binary(int? size, int? scale) => (ref reader) =>
    {
        var bytes = reader.Take(size ?? reader.ReadLong());
        return scale is null ? null : Number(bytes, scale.Value);
    };

    private static Step Symbol(string[] symbols) => (ref reader) => symbols[reader.ReadChoice(symbols.Length)];

    private static Step Choice(Step[] branches) =>
        (ref reader) => branches[reader.ReadChoice(branches.Length)](ref reader);

    private static Step Items(Step item, bool hasKeys) => (ref reader) =>
    {
        List<NestedRecord>? list = null;
        var isEmpty = true;
        for (var count = reader.ReadBlock(); count > 0; count = reader.ReadBlock(), isEmpty = false)
        {
            for (; count > 0; count--)
            {
                _ = hasKeys ? reader.ReadBytes() : default;
                if (item(ref reader) is NestedRecord record && !hasKeys)
                {
                    (list ??= new List<NestedRecord>(Math.Min(count, 64))).Add(record);
                }
            }
        }

        return isEmpty && !hasKeys ? [] : list;
    };

    private Step Fields(RecordSchema record)
    {
        var shape = new RecordShape([.. record.Fields.Select(field => field.Name)]);
        var fields = new Step[record.Count];

        // Known before its fields are compiled, since they may name it.
        var step = records[record] = (ref reader) =>
        {
            reader.EnterRecord(fields.Length);
            var values = new object?[fields.Length];
            var cells = values.AsSpan();
            for (var index = 0; index < cells.Length; index++)
            {
                cells[index] = fields[index](ref reader);
            }

            reader.LeaveRecord();
            return new NestedRecord(shape, values);
        };
        record.Fields.ConvertAll(field => Compile(field.Schema)).CopyTo(fields);
        return step;
    }
}

internal sealed class AvroDecoders : IAvroDecoders
{
    public IAvroDecoder For(string schema) => new ReadPlan(new AvroSchema(schema));
}

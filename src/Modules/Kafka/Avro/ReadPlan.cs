using System.Globalization;
using System.Numerics;
using Avro;
using static Avro.Schema.Type;

namespace LiveInsight.Kafka;

/// <summary>
/// Reads messages by their writer's schema, into the values that <see cref="IStreamDecoder"/> maps through the layouts.
/// The schema is compiled once into a tree of steps. Maps, raw bytes and lists of plain values hold no event's field, and read as null.
/// </summary>
internal sealed class ReadPlan : IAvroDecoder
{
    private static readonly object True = true;
    private static readonly object False = false;

    private readonly Dictionary<RecordSchema, Step> records = new(ReferenceEqualityComparer.Instance);
    private readonly Step root;

    public ReadPlan(AvroSchema schema) => root = Compile(schema.Root);

    private delegate object? Step(ref AvroReader reader);

    /// <exception cref="InvalidDataException">The bytes were not written by this schema.</exception>
    public object? Read(ReadOnlySpan<byte> bytes)
    {
        var value = ReadNext(bytes, out var length);
        return length == bytes.Length ? value : throw new InvalidDataException("bytes are left over after its last field");
    }

    public object? ReadNext(ReadOnlySpan<byte> bytes, out int length)
    {
        var reader = new AvroReader(bytes);
        var value = root(ref reader);
        length = reader.Position;
        return value;
    }

    private static Step Whole(string? logicalType) => logicalType switch
    {
        "date" => (ref reader) => DateOnly.FromDateTime(Clock(reader.ReadLong(), TimeSpan.TicksPerDay)),
        "time-millis" => (ref reader) => TimeOnly.FromDateTime(Clock(reader.ReadLong(), TimeSpan.TicksPerMillisecond)),
        "time-micros" => (ref reader) => TimeOnly.FromDateTime(Clock(reader.ReadLong(), TimeSpan.TicksPerMicrosecond)),
        "timestamp-millis" => (ref reader) => new DateTimeOffset(Clock(reader.ReadLong(), TimeSpan.TicksPerMillisecond), TimeSpan.Zero),
        "timestamp-micros" => (ref reader) => new DateTimeOffset(Clock(reader.ReadLong(), TimeSpan.TicksPerMicrosecond), TimeSpan.Zero),
        "timestamp-nanos" => (ref reader) => new DateTimeOffset(Clock(reader.ReadLong() / TimeSpan.NanosecondsPerTick, 1), TimeSpan.Zero),
        "local-timestamp-millis" => (ref reader) => Clock(reader.ReadLong(), TimeSpan.TicksPerMillisecond),
        "local-timestamp-micros" => (ref reader) => Clock(reader.ReadLong(), TimeSpan.TicksPerMicrosecond),
        "local-timestamp-nanos" => (ref reader) => Clock(reader.ReadLong() / TimeSpan.NanosecondsPerTick, 1),
        _ => (ref reader) => reader.ReadLong(),
    };

    /// <summary>Held at the calendar's ends: a field that nobody reads may say "never", and the pipeline refuses such a time for a sale.</summary>
    private static DateTime Clock(long sinceEpoch, long ticksEach) =>
        new((long)Int128.Clamp(Math.BigMul(sinceEpoch, ticksEach) + DateTime.UnixEpoch.Ticks, 0, DateTime.MaxValue.Ticks));

    private static object Number(ReadOnlySpan<byte> unscaled, int scale)
    {
        if (unscaled.Length is > 0 and <= 8 && scale <= 28)
        {
            long value = (sbyte)unscaled[0];
            foreach (var next in unscaled[1..])
            {
                value = (value << 8) | next;
            }

            var size = value < 0 ? 0 - (ulong)value : (ulong)value;
            return new decimal((int)size, (int)(size >> 32), 0, value < 0, (byte)scale);
        }

        var digits = unscaled.Length <= 512
            ? FormattableString.Invariant($"{new BigInteger(unscaled, isBigEndian: true)}E-{scale}")
            : throw new InvalidDataException("a decimal is longer than 512 bytes");
        return decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var wide) ? wide : digits;
    }

    /// <summary>1234.56f is meant as 1234.56, and not as the 1234.56005859375 that it widens to.</summary>
    private static double Widen(float value)
    {
        Span<char> shortest = stackalloc char[32];
        value.TryFormat(shortest, out var length, provider: CultureInfo.InvariantCulture);
        return double.Parse(shortest[..length], CultureInfo.InvariantCulture);
    }

    private static Step Binary(int? size, int? scale) => (ref reader) =>
    {
        var bytes = reader.Take(size ?? reader.ReadLong());
        return scale is null ? null : Number(bytes, scale.Value);
    };

    private static Step Symbol(string[] symbols) => (ref reader) => symbols[reader.ReadChoice(symbols.Length)];

    private static Step Choice(Step[] branches) => (ref reader) => branches[reader.ReadChoice(branches.Length)](ref reader);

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

    private Step Compile(Schema type) => type switch
    {
        RecordSchema record => records.GetValueOrDefault(record) ?? Fields(record),
        UnionSchema union => Choice([.. union.Schemas.Select(Compile)]),
        ArraySchema array => Items(Compile(array.ItemSchema), hasKeys: false),
        MapSchema map => Items(Compile(map.ValueSchema), hasKeys: true),
        EnumSchema symbols => Symbol([.. symbols.Symbols]),
        { Tag: Bytes or Fixed } => Binary((type as FixedSchema)?.Size, AvroSchema.ScaleOf(type)),
        { Tag: Int or Long } => Whole(AvroSchema.LogicalTypeOf(type)),
        { Tag: Schema.Type.String } => (ref reader) => reader.ReadString(),
        { Tag: Schema.Type.Double } => (ref reader) => reader.ReadDouble(),
        { Tag: Float } => (ref reader) => Widen(reader.ReadFloat()),
        { Tag: Schema.Type.Boolean } => (ref reader) => reader.Take(1)[0] == 0 ? False : True,
        _ => (ref _) => null,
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

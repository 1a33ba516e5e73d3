using System.Text.Json;
using System.Text.Json.Nodes;
using Avro;
using static Avro.Schema.Type;

namespace LiveInsight.Kafka;

/// <summary>
/// Makes random records of a schema, as Kafka Connect Datagen does. The same seed gives the same records.
/// </summary>
internal sealed class RecordGenerator : IRecordGenerator
{
    private const string Letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    private const int MostValues = 100_000;

    private readonly string file;
    private readonly Random random;
    private readonly HashSet<RecordSchema> open = new(ReferenceEqualityComparer.Instance);
    private readonly Func<JsonNode?> next;
    private int values;

    private RecordGenerator(AvroSchema schema, string file, int seed)
    {
        (Avro, this.file, random) = (schema, file, new Random(seed));
        next = schema.Root is RecordSchema
            ? Compile(schema.Root, schema.Root.Name)
            : throw new RefusalException($"{file} describes no record. Its \"type\" must be \"record\".");
    }

    public AvroSchema Avro { get; }

    public string Schema => Avro.Text;

    /// <param name="schema">A path; or, where no such file exists, the name of a built-in schema.</param>
    public static RecordGenerator Open(string schema, int seed)
    {
        var builtIn = File.Exists(schema) ? null : OwnSchemas.Generators.GetValueOrDefault(Path.GetFileName(schema));
        return new RecordGenerator(builtIn ?? AvroSchema.Load(schema), schema, seed);
    }

    public byte[] NextJson()
    {
        values = 0;
        return JsonSerializer.SerializeToUtf8Bytes(next(), ResultFormats.Json);
    }

    private Func<JsonNode?> Compile(Schema type, string path, Field? field = null)
    {
        Spend(1);
        var hints = new Hints(type.GetProperty(Hints.Name) ?? field?.GetProperty(Hints.Name), file, path);
        if (hints.Options(type) is { } options)
        {
            return () => options[random.Next(options.Count)]?.DeepClone();
        }

        switch (type)
        {
            case RecordSchema record:
                return Fields(record, hints, path);
            case UnionSchema union:
                var branches = union.Schemas.Select(branch => Compile(branch, path, branch.Tag == Null ? null : field))
                    .ToArray();
                return () => branches[random.Next(branches.Length)]();
            case EnumSchema symbols:
                return () => symbols[random.Next(symbols.Count)];
            case ArraySchema array:
                var (item, items) = (Compile(array.ItemSchema, path), hints.Length(random));
                return () => new JsonArray([.. Enumerable.Range(0, Spend(items())).Select(_ => item())]);
            case MapSchema map:
                var (key, value, entries) =
                    (Text(hints.Keys(), path), Compile(map.ValueSchema, path), hints.Length(random));
                return () => new JsonObject(
                    Enumerable.Range(0, Spend(entries())).Select(_ => KeyValuePair.Create(key(), value()))
                    .DistinctBy(entry => entry.Key));
            default:
                return Scalar(type, hints, path);
        }
    }

    private Func<JsonNode?> Fields(RecordSchema record, Hints hints, string path)
    {
        if (!open.Add(record))
        {
            throw hints.Wrong($"holds its own record, {record.Name}, so it might never end. Remove the field");
        }

        var fields = record.Fields.ConvertAll(
            field => (field.Name, Next: Compile(field.Schema, $"{path}.{field.Name}", field)));
        open.Remove(record);
        return () => new JsonObject(fields.Select(field => KeyValuePair.Create(field.Name, field.Next())));
    }

    private Func<JsonNode?> Scalar(Schema type, Hints hints, string path)
    {
        switch (type.Tag)
        {
            case Null:
                return () => null;
            case global::Avro.Schema.Type.Boolean:
                var flag = hints.Flag(random);
                return () => flag();
            case Int or Long:
                var (least, most) = type.Tag == Int ? (int.MinValue, int.MaxValue) : (long.MinValue, long.MaxValue);
                var whole = hints.Iteration(least, most, isWhole: true) ?? hints.Range(random, least, most, places: 0);
                return () => (long)whole();
            case Float or global::Avro.Schema.Type.Double:
                var places = type.Tag == Float ? 4 : 9;
                var real = hints.Iteration(long.MinValue, long.MaxValue, isWhole: false)
                    ?? hints.Range(random, 0, 1, places, int.MaxValue);
                return () => real();
            case Bytes or Fixed when AvroSchema.ScaleOf(type) is { } scale:
                var digits = int.TryParse(type.GetProperty("precision"), out var precision)
                    ? Math.Clamp(precision - scale, 0, 9)
                    : 3;
                var amount = hints.Range(random, 0, (decimal)Math.Pow(10, digits), Math.Min(scale, 9));
                return () => amount();
            case Fixed:
                return () => random.GetString(Letters, Spend(((FixedSchema)type).Size));
            default:
                var text = Text(hints, path, isUuid: AvroSchema.LogicalTypeOf(type) == "uuid");
                return () => text();
        }
    }

    private Func<string> Text(Hints hints, string path, bool isUuid = false)
    {
        if (hints.Options(PrimitiveSchema.Create(global::Avro.Schema.Type.String)) is { } options)
        {
            return () => (string)options[random.Next(options.Count)]!;
        }

        var (prefix, suffix, length) = (hints.Text("prefix"), hints.Text("suffix"), hints.Length(random));
        var count = hints.Iteration(int.MinValue, int.MaxValue, isWhole: true);
        Func<string> middle = count is not null ? () => ResultFormats.Text((long)count())
            : hints.Pattern(random) is { } pattern ? pattern
            : isUuid ? () => Guid.Parse(random.GetHexString(32)).ToString()
            : () => random.GetString(Letters, Spend(length()));
        return () => prefix + middle() + suffix;
    }

    private int Spend(int count) => count <= MostValues && (values += count) <= MostValues
        ? count
        : throw new RefusalException(
            $"{file} makes records of more than 100,000 values and letters. "
            + "Give its lists and strings a smaller length.");
}

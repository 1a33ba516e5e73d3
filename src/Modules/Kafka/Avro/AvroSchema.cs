using System.Globalization;
using Avro;

namespace LiveInsight.Kafka;

/// <summary>A parsed schema with its text.</summary>
internal sealed class AvroSchema
{
    private const int LargestFile = 4 << 20;

    // Apache.Avro refuses logical types that the specification allows or says to ignore. Under another name they are
    // plain properties.
    private const string Logical = "liveinsight.logicalType";

    /// <param name="references">Schemas of the types that it names without defining them.</param>
    /// <exception cref="InvalidDataException">It is no Avro schema.</exception>
    public AvroSchema(string text, IEnumerable<string>? references = null)
    {
        Text = text;
        try
        {
            var names = new SchemaNames();
            foreach (var part in (references ?? []).Append(text))
            {
                Root = Schema.Parse(
                    part.Replace("\"logicalType\"", $"\"{Logical}\"", StringComparison.Ordinal).Trim(), names);
            }

            Fingerprint = SchemaNormalization.ParsingFingerprint64(Root);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The parser lets through whatever a malformed schema runs it into.
            throw new InvalidDataException(error.Message, error);
        }
    }

    public string Text { get; }

    public Schema Root { get; } = null!;

    /// <summary>CRC-64-AVRO, as the single-object encoding carries it.</summary>
    public long Fingerprint { get; }

    public static AvroSchema Load(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: <= LargestFile })
        {
            throw new UsageException($"{path} does not exist, or is larger than 4 MB. Name an Avro schema (.avsc).");
        }

        try
        {
            return new AvroSchema(File.ReadAllText(path));
        }
        catch (InvalidDataException error)
        {
            throw new RefusalException($"{path} is not an Avro schema: {error.Message}", error);
        }
    }

    public static string? LogicalTypeOf(Schema type) => type.GetProperty(Logical)?.Trim('"');

    /// <summary>The places of a decimal; null for any other type.</summary>
    public static int? ScaleOf(Schema type) =>
        LogicalTypeOf(type) == "decimal" && type.Tag is Schema.Type.Bytes or Schema.Type.Fixed
        && int.TryParse(
            type.GetProperty("scale")?.Trim('"') ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out var scale)
        && scale <= 1000
            ? scale
            : null;
}

using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>A key or a value as Kafka Connect's JSON converter writes it, with its schema or without.</summary>
/// <param name="Record">Null for a null.</param>
/// <param name="Schema">The name of its schema, which may be empty; null if it came without one.</param>
internal sealed record ConnectJson(NestedRecord? Record, string? Schema)
{
    /// <summary>Null if the text is neither a JSON object nor null.</summary>
    /// <exception cref="InvalidDataException">A value does not fit its schema.</exception>
    public static ConnectJson? Parse(ReadOnlySpan<byte> text)
    {
        JsonDocument document;
        try
        {
            document = JsonDocument.Parse(text.ToArray());
        }
        catch (JsonException)
        {
            return null;
        }

        using (document)
        {
            try
            {
                return Unwrap(document.RootElement);
            }
            catch (Exception error) when (error is FormatException or InvalidOperationException or OverflowException)
            {
                throw new InvalidDataException("a value does not fit its schema", error);
            }
        }
    }

    private static ConnectJson? Unwrap(JsonElement root)
    {
        var (schema, payload) = (root.At("schema"), root.At("payload"));
        var isWrapped = payload.ValueKind != JsonValueKind.Undefined && root.GetPropertyCount() == 2
            && (schema.ValueKind == JsonValueKind.Null || schema.Text("type") is not null);
        var value = isWrapped ? payload : root;
        return value.ValueKind is JsonValueKind.Object or JsonValueKind.Null
            ? new ConnectJson(
                Read(value, isWrapped ? schema : default) as NestedRecord, isWrapped ? schema.Text("name") ?? "" : null)
            : null;
    }

    private static object? Read(JsonElement value, JsonElement schema)
    {
        var type = schema.Text("name");
        return value.ValueKind switch
        {
            JsonValueKind.Object when IsVariableScale(value, type) =>
                ConnectTypes.Number(value.At("value").GetBytesFromBase64(), value.At("scale").GetInt32()),
            JsonValueKind.Object => ReadStruct(value, schema),
            JsonValueKind.Array =>
                value.EnumerateArray().Select(item => Read(item, schema.At("items"))).OfType<NestedRecord>().ToList(),
            JsonValueKind.Number when ConnectTypes.TimeReader(type) is { } time => time(value.GetInt64()),
            JsonValueKind.Number => value.TryGetDecimal(out var number) ? number : value.GetRawText(),
            JsonValueKind.String when type == ConnectTypes.Decimal => ConnectTypes.Number(
                value.GetBytesFromBase64(), int.Parse(
                    schema.At("parameters").Text("scale") ?? "", CultureInfo.InvariantCulture)),
            JsonValueKind.String when ConnectTypes.IsLocalText(type) => value.GetString()!.TrimEnd('Z'),
            JsonValueKind.String when schema.Text("type") == "bytes" => BinaryValue.Text(value.GetBytesFromBase64()),
            JsonValueKind.String => value.GetString(),
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
            _ => null,
        };
    }

    /// <summary>It carries its scale, so it can be read without a schema too.</summary>
    private static bool IsVariableScale(JsonElement value, string? type) =>
        type is null or ConnectTypes.VariableScaleDecimal
        && value.GetPropertyCount() == 2 && value.At("scale").ValueKind == JsonValueKind.Number
        && value.At("value").ValueKind == JsonValueKind.String;

    private static NestedRecord ReadStruct(JsonElement value, JsonElement schema)
    {
        var fields = new Dictionary<string, JsonElement>();
        foreach (var field in schema.Items("fields"))
        {
            fields[field.Text("field") ?? ""] = field;
        }

        var cells = value.EnumerateObject().Select(cell => (cell.Name, cell.Value)).ToList();
        return new NestedRecord(
            new RecordShape(cells.ConvertAll(cell => cell.Name)),
            [.. cells.Select(cell => Read(cell.Value, fields.GetValueOrDefault(cell.Name)))]);
    }
}

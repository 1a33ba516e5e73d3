using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Sources.Json;

/// <summary>Reads other people's JSON, in which anything may be absent or null.</summary>
internal static class JsonPaths
{
    /// <summary>Undefined where there is no such property.</summary>
    public static JsonElement At(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var value) ? value : default;

    /// <summary>The property is there, even if it is null.</summary>
    public static bool Has(this JsonElement json, string name) => json.At(name).ValueKind != JsonValueKind.Undefined;

    /// <summary>Text that is not empty, or a number as it is written.</summary>
    public static string? Text(this JsonElement json, string name) => json.At(name) switch
    {
        { ValueKind: JsonValueKind.String } text => text.GetString() is { Length: > 0 } filled ? filled : null,
        { ValueKind: JsonValueKind.Number } number => number.GetRawText(),
        _ => null,
    };

    /// <exception cref="InvalidDataException">It is there, and no number.</exception>
    public static decimal? Number(this JsonElement json, string name) => json.Text(name) switch
    {
        null => null,
        var text when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
            number,
        _ => throw new InvalidDataException($"'{name}' is not a number"),
    };

    public static bool IsTrue(this JsonElement json, string name) => json.At(name).ValueKind == JsonValueKind.True;

    public static List<JsonElement> Items(this JsonElement json, string name) =>
        json.At(name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];
}

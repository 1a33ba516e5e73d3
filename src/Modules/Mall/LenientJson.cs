using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Mall;

/// <summary>Reads other people's JSON, in which anything may be missing, null or of another type.</summary>
internal static class LenientJson
{
    public static JsonElement Member(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;

    public static IEnumerable<JsonElement> Items(this JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? json.EnumerateArray() : [];

    /// <summary>A string or a number as written; null for a blank.</summary>
    public static string? Text(this JsonElement json)
    {
        try
        {
            return json.ValueKind is JsonValueKind.String or JsonValueKind.Number
                && json.ToString().Trim() is { Length: > 0 } text
                ? text
                : null;
        }
        catch (InvalidOperationException)
        {
            // Not Unicode.
            return null;
        }
    }

    /// <summary>
    /// As an <see cref="Exact"/>; <see cref="Column.Missing"/> for anything but a number, such as "NaN".
    /// </summary>
    public static long Scaled(this JsonElement json) =>
        decimal.TryParse(json.Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Exact.TryFrom(number, out var scaled)
            ? scaled
            : Column.Missing;
}

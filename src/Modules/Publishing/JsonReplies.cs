using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>
/// Reads replies that may be anything, such as a proxy's error page. What is not there is the undefined element, which
/// prints as nothing.
/// </summary>
internal static class JsonReplies
{
    public static JsonElement Parse(ReadOnlySpan<byte> body)
    {
        try
        {
            return JsonElement.Parse(body);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    public static JsonElement Find(this JsonElement json, params ReadOnlySpan<string> path)
    {
        foreach (var name in path)
        {
            json = json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var child) ? child : default;
        }

        return json;
    }
}

using System.Globalization;
using System.Text.Json.Nodes;

namespace LiveInsight.Setup;

/// <summary>
/// Walks a setting's value. A field is a value, a list of values or an empty section, named by its path.
/// </summary>
internal static class Fields
{
    /// <summary>
    /// Stands in for a secret: in what the browser reads, and in what it sends to keep the secret as it is.
    /// </summary>
    public static JsonNode Hidden => JsonValue.Create(true);

    public static bool IsHidden(JsonNode field) => JsonNode.DeepEquals(field, Hidden);

    public static Dictionary<string, JsonNode> Of(JsonNode? value)
    {
        var fields = new Dictionary<string, JsonNode>();
        Map(value, (name, field) => fields[name] = field);
        return fields;
    }

    /// <summary>A copy with each field replaced. Null leaves the field out.</summary>
    public static JsonNode? Map(JsonNode? value, Func<string, JsonNode, JsonNode?> replace, string path = "")
    {
        string Below(string step) => path.Length == 0 ? step : $"{path}/{step}";

        return value switch
        {
            null => null,
            JsonObject { Count: > 0 } section => new JsonObject(section
                .Select(member =>
                    KeyValuePair.Create(member.Key, Map(member.Value, replace, Below(CheckName(member.Key)))))
                .Where(member => member.Value is not null)),
            JsonArray list when list.Any(item => item is not JsonValue) => new JsonArray(
            [
                .. list.Select((item, index) => Map(item, replace, Below(index.ToString(CultureInfo.InvariantCulture))))
                    .OfType<JsonNode>(),
            ]),
            _ => replace(path, value)?.DeepClone(),
        };
    }

    /// <summary>What the file, the environment or an option says, as far as it can be named by a path.</summary>
    public static JsonNode? From(SettingNode node) => node switch
    {
        { Value: { } text } => JsonValue.Create(text),
        { Items: { } items } => new JsonArray([.. items.Select(From)]),
        _ => new JsonObject(node.Children
            .Where(child => IsName(child.Key))
            .Select(child => KeyValuePair.Create(child.Key, From(child.Value)))),
    };

    public static string CheckName(string name) => IsName(name)
        ? name
        : throw new UsageException($"'{name}' cannot be a name. Use up to 100 characters, and no slash.");

    public static bool IsName(string name) => name.Trim().Length == name.Length
        && name.Length is > 0 and <= 100 && !name.Any(letter => letter == '/' || char.IsControl(letter));
}

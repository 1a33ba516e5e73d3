using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;

namespace LiveInsight.Host;

/// <summary>
/// A JSON Schema of the settings file, made from the classes that <see cref="SettingsBinder"/> fills.
/// </summary>
internal static class SettingsSchema
{
    private const string VariablePattern = @"\$\{[A-Z_][A-Z0-9_]*\}";

    public static JsonObject Of(IEnumerable<KeyValuePair<string, Type>> sections) => new()
    {
        ["$schema"] = "http://json-schema.org/draft-07/schema#",
        ["title"] = "liveinsight.yaml",
        ["type"] = new JsonArray("object", "null"),
        ["properties"] = new JsonObject(sections.Select(section => Member(section.Key, Describe(section.Value)))),
        ["additionalProperties"] = false,
        ["definitions"] = new JsonObject { ["variable"] = Text(VariablePattern) },
    };

    private static JsonObject Describe(Type type, RangeAttribute? range = null)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (SettingsBinder.IsValue(type))
        {
            return DescribeValue(type, range);
        }

        return type.GetGenericArguments() switch
        {
            // A list of values may also be written as one value, or with commas.
            [var item] => new JsonObject
            {
                ["type"] = SettingsBinder.IsValue(item)
                    ? new JsonArray("array", "string", "number", "null")
                    : new JsonArray("array", "null"),
                ["items"] = Describe(item),
            },
            [_, var entry] => new JsonObject
            {
                ["type"] = new JsonArray("object", "null"),
                ["additionalProperties"] = Describe(entry),
            },
            _ => DescribeSection(type),
        };
    }

    private static JsonObject DescribeSection(Type type)
    {
        var defaults = Activator.CreateInstance(type);
        var (members, required) = (new JsonObject(), new JsonArray());
        foreach (var (name, property) in SettingsBinder.PropertiesOf(type))
        {
            var member = Describe(property.PropertyType, property.GetCustomAttribute<RangeAttribute>());
            if (property.IsDefined(typeof(RequiredAttribute)))
            {
                required.Add(name);
            }
            else if (DefaultOf(property.GetValue(defaults)) is { } usual)
            {
                member["default"] = usual;
            }

            members[name] = member;
        }

        return new JsonObject
        {
            ["type"] = new JsonArray("object", "null"),
            ["properties"] = members,
            ["required"] = required,
            ["additionalProperties"] = false,
        };
    }

    private static JsonObject DescribeValue(Type type, RangeAttribute? range)
    {
        var exact = type switch
        {
            { IsEnum: true } => Choice(Enum.GetNames(type).Select(SettingsBinder.Spell)),
            _ when type == typeof(bool) =>
                new JsonObject { ["enum"] = new JsonArray(true, false, "yes", "no", "on", "off", 1, 0) },
            _ when type == typeof(int) || type == typeof(long) => Number("integer", range),
            _ when type == typeof(double) || type == typeof(decimal) => Number("number", range),
            _ when type == typeof(TimeOnly) => Text(@"^([01]?\d|2[0-3]):[0-5]\d$"),
            _ when type == typeof(DateOnly) => Text(@"^\d{4}-\d\d-\d\d$"),
            _ when type == typeof(TimeSpan) =>
                AnyOf(Text(@"^(0|[\d.]+ ?(ms|s|m|min|h|d|mo|y))$"), new JsonObject { ["const"] = 0 }),
            _ => null,
        };
        return exact is null
            ? new JsonObject { ["type"] = new JsonArray("string", "number", "boolean", "null") }
            : AnyOf(
                exact, new JsonObject { ["$ref"] = "#/definitions/variable" }, new JsonObject { ["type"] = "null" });
    }

    /// <summary>Editors offer the listed spellings. The pattern admits the others that the binder reads.</summary>
    private static JsonObject Choice(IEnumerable<string> names)
    {
        static string AnyCase(char letter) => letter == '_' ? "[_-]" : $"[{letter}{char.ToUpperInvariant(letter)}]";

        List<string> all = [.. names];
        return AnyOf(
            new JsonObject { ["enum"] = new JsonArray([.. all.Select(name => JsonValue.Create(name))]) },
            Text($"^({string.Join('|', all.Select(name => string.Concat(name.Select(AnyCase))))})$"));
    }

    private static JsonObject Number(string type, RangeAttribute? range) => range is null
        ? new JsonObject { ["type"] = type }
        : new JsonObject
        {
            ["type"] = type,
            ["minimum"] = Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture),
            ["maximum"] = Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture),
        };

    private static JsonNode? DefaultOf(object? value) => value switch
    {
        bool flag => flag,
        int or long or double or decimal => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        string { Length: > 0 } text => text,
        Enum choice => SettingsBinder.Spell(choice.ToString()),
        TimeSpan duration => SettingsBinder.SpellDuration(duration),
        _ => null,
    };

    private static JsonObject Text(string pattern) => new() { ["type"] = "string", ["pattern"] = pattern };

    private static JsonObject AnyOf(params JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static KeyValuePair<string, JsonNode?> Member(string name, JsonNode schema) => new(name, schema);
}

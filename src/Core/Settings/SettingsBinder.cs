using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace LiveInsight.Core;

/// <summary>
/// Turns written settings into typed ones, and refuses what does not fit, naming its place.
/// It honours <see cref="RangeAttribute"/>, <see cref="KeptAtLeastAttribute"/> and <see cref="RequiredAttribute"/>.
/// </summary>
internal static class SettingsBinder
{
    private const double DaysPerYear = 365.25;

    public static object? Bind(SettingNode node, Type type, string path)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (node.IsEmpty)
        {
            return null;
        }

        if (type.IsGenericType && type.GetGenericArguments() is [var item])
        {
            return BindList(node, item, path);
        }

        if (IsValue(type))
        {
            return BindValue(node, type, path);
        }

        if (node.Value is not null || node.Items is not null)
        {
            throw Wrong(node, path, "is a section. Put its settings below it, indented, as name: value");
        }

        return type.IsGenericType
            ? BindDictionary(node, type.GetGenericArguments()[1], path)
            : BindSection(node, type, path);
    }

    public static bool IsValue(Type type) =>
        type.IsValueType || type == typeof(string) || type == typeof(Zone) || type == typeof(Window);

    public static string Spell(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    public static Dictionary<string, PropertyInfo> PropertiesOf(Type section) => section.GetProperties()
        .Where(property => property.CanWrite)
        .ToDictionary(property => Spell(property.Name), StringComparer.OrdinalIgnoreCase);

    /// <summary>In the largest unit that divides it.</summary>
    public static string SpellDuration(TimeSpan duration)
    {
        (string Name, long Size)[] units = [("d", 86_400_000), ("h", 3_600_000), ("m", 60_000), ("s", 1000), ("ms", 1)];
        var milliseconds = (long)duration.TotalMilliseconds;
        var (name, size) = units.First(unit => milliseconds % unit.Size == 0);
        return milliseconds == 0 ? "0" : FormattableString.Invariant($"{milliseconds / size}{name}");
    }

    /// <summary>
    /// Reads <c>250ms</c>, <c>30s</c>, <c>5m</c>, <c>12h</c>, <c>90d</c>, <c>18mo</c> or <c>3y</c>. Months and
    /// years have their mean length, rounded up to whole days.
    /// </summary>
    public static TimeSpan? ParseDuration(string text)
    {
        var digits = text.AsSpan().TrimEnd("abcdefghijklmnopqrstuvwxyz ");
        if (!double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count))
        {
            return null;
        }

        double? seconds = text[digits.Length..].Trim() switch
        {
            "ms" => count * 0.001,
            "s" => count,
            "m" or "min" => count * 60,
            "h" => count * 3600,
            "d" => count * EventTime.SecondsPerDay,
            "mo" => Math.Ceiling(count * DaysPerYear / 12) * EventTime.SecondsPerDay,
            "y" => Math.Ceiling(count * DaysPerYear) * EventTime.SecondsPerDay,
            _ when digits is "0" => 0,
            _ => null,
        };
        return seconds is < 1e10 ? TimeSpan.FromSeconds(seconds.Value) : null;
    }

    private static IList BindList(SettingNode node, Type item, string path)
    {
        // The environment has only text, so a list can be written with commas. Quotes keep a comma in a single entry.
        var items = node.Items
            ?? (node.IsQuoted ? new List<SettingNode> { node } : null)
            ?? node.Value?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(value => new SettingNode(node.Place) { Value = value }).ToList()
            ?? throw Wrong(node, path, "is a list. Start each entry with '- '");
        var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(item))!;
        foreach (var entry in items)
        {
            list.Add(
                Bind(entry, item, path) ?? throw Wrong(entry, path, "has an empty entry. Fill it in or remove it"));
        }

        return list;
    }

    private static IDictionary BindDictionary(SettingNode node, Type value, string path)
    {
        var type = typeof(Dictionary<,>).MakeGenericType(typeof(string), value);
        var dictionary = (IDictionary)Activator.CreateInstance(type, StringComparer.OrdinalIgnoreCase)!;
        foreach (var (name, child) in node.Children)
        {
            dictionary[name] = Bind(child, value, $"{path}.{name}")
                ?? (value.IsGenericType || value.GetConstructor([]) is null
                    ? throw Wrong(child, $"{path}.{name}", "has no value")
                    : BindSection(child, value, $"{path}.{name}"));
        }

        return dictionary;
    }

    private static object BindSection(SettingNode node, Type type, string path)
    {
        var section = Activator.CreateInstance(type)!;
        var properties = PropertiesOf(type);
        foreach (var (name, child) in node.Children)
        {
            if (!properties.TryGetValue(name, out var property))
            {
                throw new UsageException(
                    $"{child.Place}: in {path}: {Nearest.Unknown("setting", name, properties.Keys)}");
            }

            if (Bind(child, property.PropertyType, $"{path}.{name}") is not { } value)
            {
                continue;
            }

            if (ComplaintAbout(property, value, child.Value) is { } complaint)
            {
                throw Wrong(child, $"{path}.{name}", complaint);
            }

            property.SetValue(section, value);
        }

        var missing = properties.FirstOrDefault(pair =>
            pair.Value.GetCustomAttribute<RequiredAttribute>()?.IsValid(pair.Value.GetValue(section)) == false);
        return missing.Key is null ? section : throw Wrong(node, path, $"needs '{missing.Key}'");
    }

    private static string? ComplaintAbout(PropertyInfo property, object value, string? written)
    {
        if (property.GetCustomAttribute<RangeAttribute>() is { } range && !range.IsValid(value))
        {
            return FormattableString.Invariant($"is {written}. It must be from {range.Minimum} to {range.Maximum}");
        }

        return property.GetCustomAttribute<KeptAtLeastAttribute>() is { } least && (TimeSpan)value < least.Duration
            ? $"must be at least {SpellDuration(least.Duration)}, and {written} would delete nearly everything. "
                + "'m' means minutes: write 36mo for months, or 3y for years"
            : null;
    }

    private static object BindValue(SettingNode node, Type type, string path)
    {
        var text = node.Value ?? throw Wrong(node, path, "takes one value, not a list or a section");
        try
        {
            return ParseValue(text, type);
        }
        catch (UsageException error)
        {
            throw new UsageException($"{node.Place}: {path}: {error.Message}");
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            var wanted = type == typeof(TimeOnly) ? "a time such as 09:30"
                : type == typeof(DateOnly) ? "a date such as 2025-03-01"
                : type == typeof(int) || type == typeof(long) ? "a whole number"
                : "a number such as 12.5";
            throw Wrong(node, path, $"is '{text}'. It must be {wanted}");
        }
    }

    private static object ParseValue(string text, Type type) => type switch
    {
        _ when type == typeof(Zone) => Zone.Parse(text),
        _ when type == typeof(Window) => Window.Parse(text),
        _ when type == typeof(TimeOnly) => TimeOnly.ParseExact(text, "H:mm", CultureInfo.InvariantCulture),
        _ when type == typeof(DateOnly) => DateOnly.ParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture),
        _ when type == typeof(decimal) => decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture),
        _ when type == typeof(double) => (double)decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture),
        _ when type == typeof(TimeSpan) =>
            ParseDuration(text) ?? throw new UsageException(
                $"'{text}' is not a duration. Write 250ms, 30s, 5m, 12h or 90d, or 18mo for months and 3y for years."),
        _ when type == typeof(bool) => text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" or "1" => true,
            "false" or "no" or "off" or "0" => false,
            _ => throw new UsageException($"'{text}' is neither true nor false."),
        },
        { IsEnum: true } => Enum.GetNames(type)
            .FirstOrDefault(
                name => Spell(name).Equals(text.Replace('-', '_'), StringComparison.OrdinalIgnoreCase)) is { } name
            ? Enum.Parse(type, name)
            : throw new UsageException(Nearest.Unknown("value", text, Enum.GetNames(type).Select(Spell))),
        _ => Convert.ChangeType(text, type, CultureInfo.InvariantCulture),
    };

    private static UsageException Wrong(SettingNode node, string path, string complaint) =>
        new($"{node.Place}: {path} {complaint}.");
}

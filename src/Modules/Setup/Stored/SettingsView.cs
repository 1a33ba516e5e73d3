using System.Text.Json.Nodes;

namespace LiveInsight.Setup;

/// <param name="Values">Every <see cref="Editable"/> setting that is set, with its secrets hidden.</param>
/// <param name="Locked">Those that the browser cannot change, each with what sets it.</param>
/// <param name="Problems">Those that are stored and not in use, each with the cause.</param>
/// <param name="Folders">Where a path may lie.</param>
/// <param name="Timezone">
/// The zone in force, which the store may remember from a command; null while none was named.
/// </param>
/// <param name="Currency">The one in force, likewise.</param>
/// <param name="Calendar">The one in force, likewise.</param>
internal sealed record ShownSettings(
    JsonObject Values, Dictionary<string, string> Locked, Dictionary<string, string> Problems,
    IReadOnlyList<string> Folders, string? Timezone, string? Currency, BusinessCalendar Calendar, bool IsOpenToNetwork);

internal sealed class SettingsView(
    SettingsStore settings, SettingsTree tree, AllowedFolders folders, IRunningSettings running,
    IReferenceData reference, GeneralSettings general)
{
    public static string OriginOf(SettingNode given) =>
        given.Place.StartsWith("--", StringComparison.Ordinal) ? $"the option {given.Place}"
        : given.Place.StartsWith("LIVEINSIGHT_", StringComparison.Ordinal) ? $"the variable {given.Place}"
        : $"the settings file ({Path.GetFileName(given.Place)})";

    public ShownSettings Describe()
    {
        var business = reference.Current;
        var zone = business.IsZoneSet ? business.DefaultZone.Id : null;
        var shown = new ShownSettings(
            [], [], [], folders.All, zone, business.Currency?.Text, business.Calendar, !general.IsLocalOnly);
        foreach (var kind in Editable.All)
        {
            foreach (var (name, given) in GivenOf(kind))
            {
                shown.Locked[name] = OriginOf(given);
                shown.Values[name] = Fields.Map(Fields.From(given), (field, value) => Readable(kind, field, value));
            }
        }

        foreach (var saved in settings.All().Where(saved => tree.Given(saved.Name.Split('/')) is null))
        {
            shown.Values[saved.Name] = saved.Shown;
            if ((settings.ProblemOf(saved) ?? running.LeftOut.GetValueOrDefault(saved.Name)) is { } problem)
            {
                shown.Problems[saved.Name] = problem;
            }
        }

        return shown;
    }

    private static JsonNode? Readable(Editable kind, string field, JsonNode value)
    {
        var isOpen = value is JsonObject || (kind.IsPlain(field) && !kind.Sensitive.Contains(field));
        return kind.IsSecret(field) ? Fields.Hidden : isOpen ? value : null;
    }

    private IEnumerable<(string Name, SettingNode Given)> GivenOf(Editable kind)
    {
        var path = kind.Pattern.Split('/');
        if (path is [.. var section, "*"])
        {
            return tree.Given(section)?.Children.Select(entry => (kind.Pattern.TrimEnd('*') + entry.Key, entry.Value))
                ?? [];
        }

        return tree.Given(path) is { } given ? [(kind.Pattern, given)] : [];
    }
}

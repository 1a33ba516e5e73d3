using System.Text.RegularExpressions;
using NodaTime;

namespace LiveInsight.Ingestion;

/// <summary>The names that exports give to time zones, beside those of the IANA database.</summary>
internal static partial class ZoneNames
{
    // Hours ahead of UTC. Null where several zones share the letters: the time is then read on the store's clock.
    private static readonly Dictionary<string, double?> Abbreviations = new()
    {
        ["z"] = 0,
        ["utc"] = 0,
        ["gmt"] = 0,
        ["wet"] = 0,
        ["west"] = 1,
        ["bst"] = 1,
        ["cet"] = 1,
        ["mez"] = 1,
        ["cest"] = 2,
        ["mesz"] = 2,
        ["eet"] = 2,
        ["eest"] = 3,
        ["msk"] = 3,
        ["sast"] = 2,
        ["sgt"] = 8,
        ["hkt"] = 8,
        ["awst"] = 8,
        ["jst"] = 9,
        ["kst"] = 9,
        ["acst"] = 9.5,
        ["acdt"] = 10.5,
        ["aest"] = 10,
        ["aedt"] = 11,
        ["nzst"] = 12,
        ["nzdt"] = 13,
        ["brt"] = -3,
        ["adt"] = -3,
        ["edt"] = -4,
        ["est"] = -5,
        ["cdt"] = -5,
        ["mdt"] = -6,
        ["mst"] = -7,
        ["pdt"] = -7,
        ["pst"] = -8,
        ["akdt"] = -8,
        ["akst"] = -9,
        ["hst"] = -10,
        ["cst"] = null,
        ["ist"] = null,
        ["ast"] = null,
    };

    // Web applications list zones by region or city. Cities that the database knows are found there.
    private static readonly Dictionary<string, string> Regions = new()
    {
        ["easterntimeuscanada"] = "America/New_York",
        ["centraltimeuscanada"] = "America/Chicago",
        ["mountaintimeuscanada"] = "America/Denver",
        ["pacifictimeuscanada"] = "America/Los_Angeles",
        ["atlantictimecanada"] = "America/Halifax",
        ["easterntime"] = "America/New_York",
        ["centraltime"] = "America/Chicago",
        ["mountaintime"] = "America/Denver",
        ["pacifictime"] = "America/Los_Angeles",
        ["arizona"] = "America/Phoenix",
        ["indianaeast"] = "America/Indiana/Indianapolis",
        ["edinburgh"] = "Europe/London",
        ["bern"] = "Europe/Zurich",
        ["osaka"] = "Asia/Tokyo",
        ["sapporo"] = "Asia/Tokyo",
        ["wellington"] = "Pacific/Auckland",
        ["brasilia"] = "America/Sao_Paulo",
        ["beijing"] = "Asia/Shanghai",
        ["mumbai"] = "Asia/Kolkata",
        ["newdelhi"] = "Asia/Kolkata",
        ["chennai"] = "Asia/Kolkata",
        ["pretoria"] = "Africa/Johannesburg",
        ["abudhabi"] = "Asia/Dubai",
    };

    private static readonly Lazy<ILookup<string, string>> Cities =
        new(() => DateTimeZoneProviders.Tzdb.Ids.ToLookup(id => Letters.Key(id.AsSpan(id.LastIndexOf('/') + 1))));

    public static bool TryAbbreviation(string key, out int? offsetSeconds)
    {
        var found = Abbreviations.TryGetValue(key, out var hours);
        offsetSeconds = (int?)(hours * 3600);
        return found;
    }

    /// <summary>
    /// The offset that a column's name gives its times, as in <c>Created (UTC)</c>, <c>sold_utc</c> or <c>Time
    /// (GMT+7)</c>.
    /// </summary>
    public static int? OffsetInName(string name) => InName().Match(name) switch
    {
        { Success: false } => null,
        var match when match.Groups["abbreviation"].Success =>
            TryAbbreviation(Letters.Key(match.Groups["abbreviation"].Value), out var offset) ? offset : null,
        var match => TimeParser.Parse(
            $"2000-01-01 00:00 {(match.Groups["offset"].Success ? match.Groups["offset"].Value : "+0")}")?.Offset,
    };

    public static Zone? Find(string name)
    {
        var key = Letters.Key(
            name.StartsWith('(') ? name.AsSpan(name.IndexOf(')', StringComparison.Ordinal) + 1) : name);
        return Zone.Find(name)
            ?? (TryAbbreviation(key, out var offset) ? Fixed(offset)
                : (Regions.GetValueOrDefault(key)
                    ?? (name.Any(char.IsDigit) ? null : Cities.Value[key].FirstOrDefault())) is { } id
                    ? Zone.Find(id)
                : null);
    }

    [GeneratedRegex(
        @"(?:(?<![A-Za-z])(?i:utc|gmt)|(?<=[a-z])(?:UTC|Utc|GMT))(?![A-Za-z]) ?(?<offset>[+-][0-9:]{1,5})?|\((?<abbreviation>[A-Z]{3,4})\)")]
    private static partial Regex InName();

    private static Zone? Fixed(int? seconds) =>
        seconds is { } offset ? Zone.Find(DateTimeZone.ForOffset(Offset.FromSeconds(offset)).Id) : null;
}

using NodaTime.TimeZones;

namespace LiveInsight.Forecasting.Holidays;

/// <summary>Finds a country's ISO 3166 code, in the tables that come with the time zone database.</summary>
internal static class Countries
{
    private static readonly IList<TzdbZoneLocation> Locations = TzdbDateTimeZoneSource.Default.ZoneLocations!;

    private static readonly (string Code, string Names)[] OtherNames =
    [
        ("GB", "UK|United Kingdom|Great Britain|England"), ("US", "USA|United States of America"), ("IE", "Eire"),
        ("DE", "Deutschland"), ("AT", "Österreich"), ("CH", "Schweiz|Suisse|Svizzera"), ("ES", "España"),
        ("IT", "Italia"), ("NL", "Nederland|The Netherlands"), ("BE", "België|Belgique"), ("BR", "Brasil"),
        ("MX", "México"), ("DK", "Danmark"), ("SE", "Sverige"), ("NO", "Norge"), ("FI", "Suomi"), ("PL", "Polska"),
        ("CZ", "Czechia"), ("TR", "Türkiye"),
    ];

    private static readonly Dictionary<string, string> Codes = Locations
        .SelectMany(place => new[] { place.CountryCode, place.CountryName }, (place, name) => (name, place.CountryCode))
        .Concat(OtherNames.SelectMany(entry => entry.Names.Split('|'), (entry, name) => (name, entry.Code)))
        .DistinctBy(entry => entry.name, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static string? Find(string? nameOrCode) => Codes.GetValueOrDefault(nameOrCode?.Trim() ?? "");

    /// <summary>Null for UTC and for a fixed offset.</summary>
    public static string? Of(Zone zone)
    {
        string? Located(string? id) => Locations.FirstOrDefault(place => place.ZoneId == id)?.CountryCode;
        return Located(zone.Id)
            ?? (TzdbDateTimeZoneSource.Default.CanonicalIdMap.TryGetValue(zone.Id, out var id) ? Located(id) : null);
    }
}

using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace LiveInsight.Mall;

/// <summary>
/// Access points are often known by their MAC or IP address. Such a name is stored as <c>sensor-</c> and a piece of its
/// keyed hash.
/// </summary>
internal sealed partial class NetworkNames(DeviceHasher hasher)
{
    private static readonly Column[] Columns = [Sighting.Venue, Sighting.Zone, Sighting.Area, Sighting.Sensor];

    /// <summary>Null for a name that holds no address.</summary>
    public string? Disguise(Column column, string name)
    {
        string Alias(string address) =>
            (hasher.KeyOf(address) & 0xFF_FFFF_FFFF).ToString("x10", CultureInfo.InvariantCulture);

        var isAddress = name.Contains("::", StringComparison.Ordinal) || name.Count(':') == 7
            ? IPAddress.TryParse(name, out _)
            : MacAddress.TryParse(name, out _) && (column == Sighting.Sensor || !name.All(char.IsAsciiDigit));
        return isAddress
            ? $"{column}-{Alias(name)}"
            : Address().IsMatch(name) ? Address().Replace(name, address => Alias(address.Value)) : null;
    }

    public void Disguise(ColumnBatch sightings)
    {
        var replaced = new Dictionary<long, Label>();
        foreach (var column in Columns.Where(sightings.Has))
        {
            replaced.Clear();
            foreach (var key in KeyIndex.Of(sightings.Values(column)).Keys)
            {
                if (sightings.Names.TryGetValue(key, out var name) && Disguise(column, name) is { } alias)
                {
                    replaced[key] = new Label(column, alias);
                }
            }

            if (replaced.Count > 0)
            {
                sightings.Names.RemoveAll(replaced.ContainsKey);
            }

            for (var row = 0; row < sightings.Count && replaced.Count > 0; row++)
            {
                replaced.GetValueOrDefault(sightings[column, row])?.WriteTo(sightings, row);
            }
        }
    }

    // Six pairs, three fours, twelve digits with a letter among them, or an IPv4 address.
    [GeneratedRegex("""
        (?<![0-9a-f]) (
            [0-9a-f]{2} ([:-][0-9a-f]{2}){5} | [0-9a-f]{4} (\.[0-9a-f]{4}){2} | (?<![0-9a-f]-)(?=\d*[a-f])[0-9a-f]{12}
        ) (?![0-9a-f])
        | (?<![\d.]) [1-9]\d{1,2} (\.\d{1,3}){3} (?![\d.])
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Address();
}

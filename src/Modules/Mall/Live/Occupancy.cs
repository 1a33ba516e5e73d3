using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Mall;

/// <summary>The people in an area now, with those in the areas inside it.</summary>
/// <param name="Key">Its venue and area.</param>
internal sealed record AreaNow(
    Place Key, string? Venue, string? Zone, string Area, IReadOnlyList<long> Devices, int? Limit, DateTimeOffset At)
{
    public int People => Devices.Count;

    public double Load => Limit is > 0 ? (double)People / Limit.Value : 0;

    public string State => Load > 1 ? "crowded" : Load >= 0.8 ? "busy" : "quiet";
}

internal sealed record VenueOccupancy(
    string? Venue, DateTimeOffset At, int People, IReadOnlyList<(string? Zone, int People)> Zones, IReadOnlyList<AreaNow> Areas);

/// <summary>Live occupancy of every venue, zone and area; planned areas with nobody in them too.</summary>
/// <param name="services">Gives <see cref="IAlerts"/> when it is needed, so that building the datasets does not build the alerts.</param>
internal sealed class Occupancy(Presence presence, Venues venues, IServiceProvider services, TimeProvider time)
{
    public static readonly AlertRule Crowding =
        new("crowding", "More people are in an area than its limit.") { Warning = 30, Hysteresis = 3 };

    public List<VenueOccupancy> Now(CancellationToken cancel)
    {
        var (crowds, names) = presence.Now(cancel);
        var usualLimit = (int?)services.GetRequiredService<IAlerts>().Tuned(Crowding).Warning;
        var empty = venues.All.Select(plan => new Crowd(plan.Label.Key, time.GetUtcNow(), []));
        return [.. crowds.UnionBy(empty, crowd => crowd.Venue).Select(crowd => Describe(crowd, names, usualLimit))];
    }

    private VenueOccupancy Describe(Crowd crowd, Dictionary<long, string> names, int? usualLimit)
    {
        var plan = venues.Plan(crowd.Venue);
        var venue = plan?.Label.Name ?? names.GetValueOrDefault(crowd.Venue);
        var inAreas = crowd.People
            .SelectMany(person => AreasOf(person.Place), (person, area) => (Area: area, Person: person))
            .ToLookup(pair => pair.Area, pair => pair.Person);

        AreaNow Area(long key)
        {
            var planned = plan?.Areas.GetValueOrDefault(key);
            var zone = planned?.Zone?.Name ?? names.GetValueOrDefault(inAreas[key].FirstOrDefault().Place.Zone);
            return new AreaNow(
                new Place(crowd.Venue, Area: key), venue, zone, planned?.Label.Name ?? names[key],
                [.. inAreas[key].Select(person => person.Device)], planned?.Limit ?? usualLimit, crowd.At);
        }

        return new VenueOccupancy(
            venue,
            crowd.At,
            crowd.People.Count,
            [.. crowd.People.CountBy(person => person.Place.Zone).Select(zone => (names.GetValueOrDefault(zone.Key), zone.Value))],
            [.. inAreas.Select(area => area.Key).Union(plan?.Areas.Keys.AsEnumerable() ?? []).Select(Area)]);
    }

    private IEnumerable<long> AreasOf(Place place)
    {
        if (place.Area != NameKey.Unknown && place.Area != Venues.NoArea.Key)
        {
            yield return place.Area;
        }

        for (var outer = venues.AreaOf(place.Venue, place.Area)?.Parent; outer is not null; outer = outer.Parent)
        {
            yield return outer.Label.Key;
        }
    }
}

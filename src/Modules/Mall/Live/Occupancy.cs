namespace LiveInsight.Mall;

/// <summary>The people in an area now, with those in the areas inside it.</summary>
/// <param name="Key">Its venue and area.</param>
internal sealed record AreaNow(
    Place Key, string? Venue, string? Zone, string Area, int People, IReadOnlyList<long> Devices, int? Limit,
    DateTimeOffset At)
{
    public double Load => Limit is > 0 ? (double)People / Limit.Value : 0;

    public string State => Load > 1 ? "crowded" : Load >= 0.8 ? "busy" : "quiet";
}

internal sealed record VenueOccupancy(
    string? Venue, DateTimeOffset At, int People, IReadOnlyList<(string? Zone, int People)> Zones,
    IReadOnlyList<AreaNow> Areas);

/// <summary>Live occupancy of every venue, zone and area; planned areas with nobody in them too.</summary>
/// <param name="alerts">Made when needed, so that building the datasets does not build the alerts.</param>
internal sealed class Occupancy(
    Presence presence, CountedNow counters, Calibration calibration, Venues venues, Lazy<IAlerts> alerts,
    TimeProvider time)
{
    public static readonly AlertRule Crowding =
        new("crowding", "More people are in an area than its limit.") { Warning = 30, Hysteresis = 3 };

    // More than an address that was used once, so that one steady device never reads as an empty room.
    private const double Someone = 0.25;

    public List<VenueOccupancy> Now(CancellationToken cancel)
    {
        var (crowds, names) = presence.Now(cancel);
        var (counted, countedNames) = counters.Now(cancel);
        var fits = crowds.Count > 0 ? calibration.Fits(cancel) : null;
        var usualLimit = (int?)alerts.Value.Tuned(Crowding).Warning;
        foreach (var (key, name) in countedNames)
        {
            names.TryAdd(key, name);
        }

        var unheard = venues.All.Select(plan => plan.Label.Key).Concat(counted.Select(place => place.Place.Venue))
            .Select(venue => new Crowd(venue, time.GetUtcNow(), []));
        return
        [
            .. crowds.UnionBy(unheard, crowd => crowd.Venue).Select(crowd => Describe(
                crowd,
                fits?.GetValueOrDefault(crowd.Venue)?.Factor ?? 1,
                counted.Where(place => place.Place.Venue == crowd.Venue)
                    .ToLookup(place => place.Place.Area, place => place.People),
                names,
                usualLimit)),
        ];
    }

    /// <param name="counted">By area, or 0 for the venue. Counters answer only where the sensors hear nobody.</param>
    private static int Estimate(double people) =>
        people > Someone ? Math.Max(1, (int)Math.Round(people, MidpointRounding.AwayFromZero)) : 0;

    private VenueOccupancy Describe(
        Crowd crowd, double factor, ILookup<long, int> counted, Dictionary<long, string> names, int? usualLimit)
    {
        int PeopleOf(IEnumerable<Present> devices) => Estimate(factor * devices.Sum(device => device.Weight));

        var isHeard = crowd.Devices.Count > 0;
        var plan = venues.Plan(crowd.Venue);
        var venue = plan?.Label.Name ?? names.GetValueOrDefault(crowd.Venue);
        var inAreas = crowd.Devices
            .SelectMany(device => AreasOf(device.Place), (device, area) => (Area: area, Device: device))
            .ToLookup(pair => pair.Area, pair => pair.Device);

        AreaNow Area(long key)
        {
            var planned = plan?.Areas.GetValueOrDefault(key);
            var zone = planned?.Zone?.Name ?? names.GetValueOrDefault(inAreas[key].FirstOrDefault().Place.Zone);
            return new AreaNow(
                new Place(crowd.Venue, Area: key), venue, zone, planned?.Label.Name ?? names[key],
                isHeard ? PeopleOf(inAreas[key]) : counted[key].Sum(),
                [.. inAreas[key].Select(device => device.Device)], planned?.Limit ?? usualLimit, crowd.At);
        }

        return new VenueOccupancy(
            venue,
            crowd.At,
            isHeard ? PeopleOf(crowd.Devices) : counted[0].Sum(),
            [.. crowd.Devices.GroupBy(device => device.Place.Zone)
                .Select(zone => (names.GetValueOrDefault(zone.Key), PeopleOf(zone)))],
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

using static LiveInsight.Core.Sighting;

namespace LiveInsight.Mall;

/// <summary>Every venue's plan, and placing sightings on them.</summary>
internal sealed class Venues
{
    /// <summary>The area of a point that the plan puts in none.</summary>
    public static readonly Label NoArea = new(Area, "(no area)");

    private readonly Dictionary<long, VenuePlan> byKey = [];
    private readonly NetworkNames networkNames;
    private readonly DeviceHasher hasher;
    private readonly Dictionary<long, Place> stores = [];
    private readonly Dictionary<long, string> names = [];
    private ILookup<long, PlannedSensor>? sensors;

    public Venues(MallSettings settings, GeneralSettings general, NetworkNames networkNames, DeviceHasher hasher)
    {
        (this.networkNames, this.hasher) = (networkNames, hasher);
        long SensorKey(string id) => NameKey.Of(Sensor, networkNames.Disguise(Sensor, id) ?? id);

        All = [.. settings.Venues.Select(venue => new VenuePlan(venue.Key, venue.Value, general, SensorKey))];
        foreach (var plan in All)
        {
            byKey[plan.Label.Key] = plan;
            names[plan.Label.Key] = plan.Label.Name;
            foreach (var area in plan.Areas.Values)
            {
                stores.TryAdd(
                    NameKey.Of(Venue, area.Store), new Place(plan.Label.Key, area.Zone?.Key ?? 0, area.Label.Key));
                foreach (var label in new[] { area.Label, area.Zone }.OfType<Label>())
                {
                    names[label.Key] = label.Name;
                }
            }
        }
    }

    public IReadOnlyList<VenuePlan> All { get; }

    /// <summary>Changes with anything that readings are placed between sensors by; 0 where none are.</summary>
    public long PlacingKey => All.Aggregate(0L, (key, plan) => key + plan.PlacingKey);

    /// <summary>Receivers write 0, 0 for "no fix".</summary>
    public static bool HasPoint(ColumnBatch sightings, int row) =>
        (sightings[Latitude, row],
            sightings[Longitude, row]) is not ((Column.Missing, _) or (_, Column.Missing) or (0, 0));

    /// <summary>
    /// The area that a counter's store is, else the venue of that name. No name means the only venue.
    /// </summary>
    public Place PlaceOfStore(string? store)
    {
        var key = store is null && All is [var only] ? only.Label.Key : NameKey.Of(Venue, store);
        return !byKey.ContainsKey(key) && stores.TryGetValue(key, out var area) ? area : new Place(key);
    }

    /// <summary>
    /// The stored names, and those of the plans: an area that has no sensor of its own was never stored.
    /// </summary>
    public Dictionary<long, string> NamesOf(IStoreReader store, IEnumerable<long> keys)
    {
        var found = store.NamesOf(keys);
        foreach (var (key, name) in names)
        {
            found.TryAdd(key, name);
        }

        return found;
    }

    public VenuePlan? Plan(long venue) => byKey.GetValueOrDefault(venue);

    /// <summary>Lets sensors that are known by their addresses be looked up inside this transaction.</summary>
    public void Prepare(IStoreReader store) => hasher.Prepare(store);

    public PlannedArea? AreaOf(long venue, long area) => Plan(venue)?.Areas.GetValueOrDefault(area);

    public void Place(ColumnBatch sightings)
    {
        if (All.Count == 0)
        {
            return;
        }

        sensors ??= All.SelectMany(SensorsOf).ToLookup(sensor => sensor.Key);
        for (var row = 0; row < sightings.Count; row++)
        {
            Place(sightings, row, sensors.Count == 0 ? null : SensorOf(sightings[Sensor, row], sightings[Venue, row]));
        }
    }

    private IEnumerable<PlannedSensor> SensorsOf(VenuePlan plan) =>
        from entry in plan.Settings.Sensors
        let sensor = entry.Value
        let zone = Label.Of(Sighting.Zone, sensor.Zone)
        let patch = sensor is { Latitude: { } latitude, Longitude: { } longitude }
            ? plan.Find(latitude, longitude, zone?.Key ?? 0)
            : null
        let area = sensor.Area is null ? patch?.Area : plan.Areas.GetValueOrDefault(NameKey.Of(Area, sensor.Area))
        select new PlannedSensor(
            NameKey.Of(Sensor, networkNames.Disguise(Sensor, entry.Key) ?? entry.Key), plan,
            Label.Of(Sensor, sensor.Name),
            zone ?? area?.Zone ?? patch?.Zone, area);

    private PlannedSensor? SensorOf(long sensor, long venue)
    {
        foreach (var known in sensors![sensor])
        {
            if (venue == NameKey.Unknown || venue == known.Plan.Label.Key)
            {
                return known;
            }
        }

        return null;
    }

    private void Place(ColumnBatch sightings, int row, PlannedSensor? sensor)
    {
        if (PlanOf(sightings, row, sensor) is not { } plan)
        {
            return;
        }

        plan.Label.WriteTo(sightings, row);
        if (sightings[Device, row] == 0)
        {
            return;
        }

        sensor?.Name?.WriteTo(sightings, row);
        var patch = sightings[Area, row] == NameKey.Unknown ? WriteArea(plan, sightings, row, sensor) : null;
        var zoneOfSensor = sightings[Sighting.Zone, row] == NameKey.Unknown ? sensor?.Zone : null;
        var zone = patch?.Zone ?? plan.Areas.GetValueOrDefault(sightings[Area, row])?.Zone ?? zoneOfSensor;
        zone?.WriteTo(sightings, row);
    }

    /// <summary>
    /// The stated venue's plan, else the sensor's, else the only one, else the first that holds the point.
    /// </summary>
    private VenuePlan? PlanOf(ColumnBatch sightings, int row, PlannedSensor? sensor)
    {
        if (sightings[Venue, row] != NameKey.Unknown)
        {
            return Plan(sightings[Venue, row]);
        }

        var plan = sensor?.Plan ?? (All.Count == 1 ? All[0] : null);
        for (var index = 0; index < All.Count && plan is null; index++)
        {
            plan = PatchAt(All[index], sightings, row, sensor) is null ? null : All[index];
        }

        return plan;
    }

    private static Patch? WriteArea(VenuePlan plan, ColumnBatch sightings, int row, PlannedSensor? sensor)
    {
        var patch = PatchAt(plan, sightings, row, sensor);
        var area = HasPoint(sightings, row) && plan.HasDrawnAreas ? patch?.Area?.Label ?? NoArea : sensor?.Area?.Label;
        area?.WriteTo(sightings, row);
        return patch;
    }

    private static Patch? PatchAt(VenuePlan plan, ColumnBatch sightings, int row, PlannedSensor? sensor)
    {
        var (latitude, longitude) =
            ((double)sightings[Latitude, row] / Exact.Scale, (double)sightings[Longitude, row] / Exact.Scale);
        return HasPoint(sightings, row)
            ? plan.Find(latitude, longitude, sensor?.Zone?.Key ?? sightings[Sighting.Zone, row])
            : null;
    }

    private sealed record PlannedSensor(long Key, VenuePlan Plan, Label? Name, Label? Zone, PlannedArea? Area);
}

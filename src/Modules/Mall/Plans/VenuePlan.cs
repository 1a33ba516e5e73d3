using NetTopologySuite.Geometries;

namespace LiveInsight.Mall;

internal sealed record PlannedArea(Label Label, Label? Zone, string Store, int? Limit)
{
    /// <summary>The smallest area that it lies in.</summary>
    public PlannedArea? Parent { get; set; }
}

/// <summary>One venue's zones and areas.</summary>
internal sealed class VenuePlan
{
    private readonly PatchGrid patches;
    private readonly Func<string, long> sensorKey;

    public VenuePlan(string name, VenueSettings settings, GeneralSettings general, Func<string, long> sensorKey)
    {
        this.sensorKey = sensorKey;
        (Label, Settings) = (Label.Of(Sighting.Venue, name)
            ?? throw new UsageException("mall.venues has a venue with no name."), settings);
        Outlines = [.. ReadOutlines(name, settings, general)];
        var zones = Outlines.Where(outline => outline.Kind == OutlineKind.Zone).OrderBy(zone => zone.Size).ToList();
        var drawn = Outlines.Where(outline => outline.Kind == OutlineKind.Area)
            .ToLookup(outline => NameKey.Of(Sighting.Area, outline.Name));
        var declared = settings.Areas.ToLookup(area => NameKey.Of(Sighting.Area, area.Key), area => area.Value);

        Label? ZoneOf(Outline? outline, AreaSettings? area) =>
            Label.Of(
                Sighting.Zone,
                area?.Zone ?? outline?.Zone
                    ?? (outline is null ? null : zones.Find(zone => zone.Holds(outline.Middle()))?.Name));

        var names = drawn
            .Select(parts => parts.First().Name)
            .Concat(settings.Areas.Keys)
            .Concat(settings.Sensors.Values.Select(sensor => sensor.Area));
        foreach (var label in names.Select(area => Label.Of(Sighting.Area, area)).OfType<Label>()
            .DistinctBy(label => label.Key))
        {
            var area = declared[label.Key].FirstOrDefault();
            Areas[label.Key] = new PlannedArea(
                label, ZoneOf(drawn[label.Key].FirstOrDefault(), area), area?.Store ?? label.Name, area?.Limit);
        }

        // An area before a zone, the smaller first, and then by name: so a point on a shared edge always gets the same
        // one.
        var ranked = Outlines.Where(outline => outline.Kind != OutlineKind.Scenery)
            .OrderByDescending(outline => outline.Kind)
            .ThenBy(outline => outline.Size)
            .ThenBy(outline => outline.Name, StringComparer.Ordinal);
        patches = new PatchGrid(
            ranked.Select((outline, rank) =>
                outline.Kind == OutlineKind.Area && NameKey.Of(Sighting.Area, outline.Name) is var key
                ? new Patch(rank, outline, Areas[key], ZoneOf(outline, declared[key].FirstOrDefault()))
                : new Patch(rank, outline, null, Label.Of(Sighting.Zone, outline.Name))));
        HasDrawnAreas = drawn.Count > 0;
        PlacingKey = HasDrawnAreas ? HashPositions() : 0;
        foreach (var parts in drawn)
        {
            Nest(Areas[parts.Key], [.. parts]);
        }
    }

    public Label Label { get; }

    public VenueSettings Settings { get; }

    public IReadOnlyList<Outline> Outlines { get; }

    public Dictionary<long, PlannedArea> Areas { get; } = [];

    public bool HasDrawnAreas { get; }

    /// <summary>By the key that a sensor's sightings are stored with. See <see cref="Venues.Prepare"/>.</summary>
    public Dictionary<long, (double Latitude, double Longitude)> SensorPositions => field ??= Settings.Sensors
        .Where(sensor => sensor.Value is { Latitude: not null, Longitude: not null })
        .Select(sensor => (
            Key: Label.Of(Sighting.Sensor, sensor.Value.Name)?.Key ?? sensorKey(sensor.Key),
            Position: (sensor.Value.Latitude!.Value, sensor.Value.Longitude!.Value)))
        .DistinctBy(sensor => sensor.Key)
        .ToDictionary();

    /// <summary>See <see cref="Venues.PlacingKey"/>.</summary>
    public long PlacingKey { get; }

    /// <summary>The innermost area at a point, else the zone there; null for neither.</summary>
    /// <param name="likelyZone">Where floors lie on top of each other, this tells which is meant.</param>
    public Patch? Find(double latitude, double longitude, long likelyZone)
    {
        var point = new Coordinate(longitude, latitude);
        Patch? best = null;
        foreach (var patch in patches.Near(point))
        {
            var isLikely = likelyZone == NameKey.Unknown || patch.Zone?.Key == likelyZone;
            if ((isLikely || best is null) && patch.Outline.Holds(point))
            {
                best = patch;
                if (isLikely)
                {
                    break;
                }
            }
        }

        return best;
    }

    private static IEnumerable<Outline> ReadOutlines(string name, VenueSettings settings, GeneralSettings general) =>
        (settings.FloorPlan is { } file ? ReadFloorPlan(name, file, general) : [])
        .Select(outline => settings.Ignore.Contains(outline.Name, StringComparer.OrdinalIgnoreCase)
            ? outline with { Kind = OutlineKind.Scenery }
            : outline)
        .Concat(settings.Zones.Select(zone =>
            Outline.Rectangle(OutlineKind.Zone, zone.Key, null, zone.Value, $"mall.venues.{name}.zones.{zone.Key}")))
        .Concat(settings.Areas.Select(area =>
            Outline.Rectangle(
                OutlineKind.Area, area.Key, area.Value.Zone, area.Value, $"mall.venues.{name}.areas.{area.Key}")))
        .OfType<Outline>();

    private static List<Outline> ReadFloorPlan(string name, string plan, GeneralSettings general) =>
        plan.TrimStart().StartsWith('{')
        ? FloorPlanFile.Read($"mall.venues.{name}.floor_plan", plan)
        : FloorPlanFile.Read(general.FullPath(plan));

    private long HashPositions()
    {
        var sensors = Settings.Sensors.Where(sensor => sensor.Value.Latitude is not null)
            .Select(
                sensor => FormattableString.Invariant($"{sensor.Key} {sensor.Value.Latitude} {sensor.Value.Longitude}"))
            .ToList();
        var shapes =
            Outlines.Select(outline => $"{outline.Kind} {outline.Name} {outline.Zone} {outline.Shape.AsText()}");
        return sensors.Count == 0 ? 0 : KeyHash.Of(string.Join('\n', sensors.Concat(shapes)));
    }

    private void Nest(PlannedArea area, Outline[] parts)
    {
        IEnumerable<PlannedArea> Around(Outline part) => patches.Near(part.Shape.EnvelopeInternal)
            .Where(
                patch => patch.Area is not null && !ReferenceEquals(patch.Area, area) && patch.Outline.Encloses(part))
            .Where(patch => patch.Zone is null || area.Zone is null || patch.Zone.Key == area.Zone.Key)
            .Select(patch => patch.Area!);

        area.Parent = Around(parts[0])
            .FirstOrDefault(
                outer => parts.Skip(1).All(part => Around(part).Any(other => ReferenceEquals(other, outer))));
    }
}

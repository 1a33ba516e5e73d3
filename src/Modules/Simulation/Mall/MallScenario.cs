namespace LiveInsight.Simulation.Mall;

/// <summary>A mall of four zones with three shops each.</summary>
internal sealed class MallScenario : Scenario
{
    private const string PlanFile = "mall.geojson";

    public override string Name => "mall";

    public override string Settings(World world) => $$"""
        mall:
          staff: [{{string.Join(", ", MallGenerator.Staff.Select(mac => $"\"{mac}\""))}}]
          venues:
            {{MallLayout.Venue}}:
              floor_plan: {{PlanFile}}
              sensors:
        {{string.Join('\n', MallLayout.Sensors.Select(SettingOf))}}
          campaigns:
            skip-the-queue:
              text: "{crowded} is busy. Show this in {quieter} in the next half hour for 10% off."
        """;

    public override IReadOnlyDictionary<string, string> Files(World world) =>
        new Dictionary<string, string> { [PlanFile] = MallLayout.FloorPlan() };

    public override IEnumerable<ReferenceTable> References(World world) =>
    [
        new(ReferenceKind.Stores, "simulated mall shops", ["store", "store_type", "time_zone"],
            [.. MallLayout.Shops.Select(shop => new[] { shop.Name, "Mall shop", world.Region.ZoneId })]),
    ];

    public override IEventGenerator Begin(World world, IDeviceHasher? devices) => new MallGenerator(world, devices);

    private static string SettingOf(Sensor sensor)
    {
        var (latitude, longitude) = (Exact.ToDecimal(sensor.Spot.Latitude), Exact.ToDecimal(sensor.Spot.Longitude));
        return FormattableString.Invariant(
            $"        {sensor.Name}: {{ latitude: {latitude}, longitude: {longitude} }}");
    }
}

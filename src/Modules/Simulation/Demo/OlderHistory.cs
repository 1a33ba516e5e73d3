namespace LiveInsight.Simulation.Demo;

/// <summary>
/// What the demo loads once it is alive: the mall's earlier sightings, and the sales and counts from before its stock was
/// followed. It goes back a day at a time, so that what is loaded never has a hole.
/// </summary>
internal sealed class OlderHistory(World world, IDeviceHasher? devices)
{
    private readonly Zone zone = world.Region.Zone;
    private readonly DateTime firstRecent = world.Region.Zone.ToLocal(world.Start).Date;
    private readonly DateTime firstSensed = world.Region.Zone.ToLocal(world.Launch).Date.AddDays(-world.SensedDays);

    public int Steps => Math.Max(world.OlderDays, EarlierSensedDays);

    private int EarlierSensedDays =>
        devices is null ? 0 : Math.Min(World.UsualSensedDays - world.SensedDays, (firstSensed - firstRecent).Days);

    /// <param name="step">From 0 up to <see cref="Steps"/>.</param>
    public Parcel Step(int step)
    {
        var parcel = step < world.OlderDays
            ? Day(firstRecent.AddDays(-1 - step), null, Scenario.All, [SaleLine.Schema, DoorCount.Schema])
            : new Parcel();
        if (step < EarlierSensedDays)
        {
            var sensed = Day(firstSensed.AddDays(-1 - step), devices, Scenario.All.OfType<Mall.MallScenario>(), [Sighting.Schema]);
            parcel.For(Sighting.Schema).Append(sensed.For(Sighting.Schema));
        }

        return parcel;
    }

    private Parcel Day(DateTime day, IDeviceHasher? hasher, IEnumerable<Scenario> scenarios, EventSchema[] kinds)
    {
        var sensed = world with { SensedDays = World.UsualSensedDays };
        return new Timeline(zone.ToInstant(day), [.. scenarios.Select(scenario => scenario.Begin(sensed, hasher))]) { Kinds = kinds }
            .Until(zone.ToInstant(day.AddDays(1)));
    }
}

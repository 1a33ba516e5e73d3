namespace LiveInsight.Simulation.Demo;

/// <summary>
/// What the demo loads once it is alive: the sales and counts from before its stock was followed, and the mall's
/// earlier sightings. Each goes back from the latest day, so that what is loaded never has a hole.
/// </summary>
internal sealed class OlderHistory
{
    // What the alert rules and the Footfall page compare with comes first. Then last year's sales overtake the other
    // sightings, which outnumber them tenfold.
    private const int UrgentSalesDays = 21, UrgentSensedDays = 7;

    private readonly World world;
    private readonly IDeviceHasher? devices;
    private readonly List<Func<Parcel>> steps;

    /// <param name="daysAtOnce">Of sales. More make fewer commits, but live events wait behind each.</param>
    public OlderHistory(World world, IDeviceHasher? devices, int daysAtOnce)
    {
        (this.world, this.devices) = (world, devices);
        var (firstRecent, today) = (Zone.ToLocal(world.Start).Date, Zone.ToLocal(world.Launch).Date);
        var sensedDays = Math.Min(World.UsualSensedDays, (today - firstRecent).Days + world.OlderDays);
        var sales = DaysBefore(firstRecent, world.OlderDays).Chunk(daysAtOnce)
            .Select(days => (Func<Parcel>)(() => SalesOf(days))).ToList();
        var unsensedDays = devices is null ? 0 : sensedDays - world.SensedDays;
        var sightings = DaysBefore(today.AddDays(-world.SensedDays), unsensedDays)
            .Select(day => (Func<Parcel>)(() => SightingsOf(day))).ToList();
        var urgentSales = UrgentSalesDays / daysAtOnce;
        steps =
        [
            .. sales.Take(urgentSales), .. sightings.Take(UrgentSensedDays),
            .. sales.Skip(urgentSales), .. sightings.Skip(UrgentSensedDays),
        ];
    }

    public int Steps => steps.Count;

    private Zone Zone => world.Region.Zone;

    /// <param name="step">From 0 up to <see cref="Steps"/>.</param>
    public Parcel Step(int step) => steps[step]();

    private static IEnumerable<DateTime> DaysBefore(DateTime day, int count) =>
        Enumerable.Range(1, Math.Max(0, count)).Select(back => day.AddDays(-back));

    private Parcel SalesOf(DateTime[] days) =>
        Generate(days.Min(), days.Max(), null, Scenario.All, [SaleLine.Schema, DoorCount.Schema]);

    private Parcel SightingsOf(DateTime day) =>
        Generate(day, day, devices, Scenario.All.OfType<Mall.MallScenario>(), [Sighting.Schema]);

    private Parcel Generate(
        DateTime first, DateTime last, IDeviceHasher? hasher, IEnumerable<Scenario> scenarios, EventSchema[] kinds)
    {
        var sensed = world with { SensedDays = World.UsualSensedDays };
        var generators = scenarios.Select(scenario => scenario.Begin(sensed, hasher)).ToList();
        return new Timeline(Zone.ToInstant(first), generators) { Kinds = kinds }.Until(Zone.ToInstant(last.AddDays(1)));
    }
}

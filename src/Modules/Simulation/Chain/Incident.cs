namespace LiveInsight.Simulation.Chain;

internal enum IncidentKind
{
    /// <summary>The store gets <see cref="Incident.Level"/> of its usual shoppers.</summary>
    StoreSlump,

    /// <summary>The category sells <see cref="Incident.Level"/> of its usual.</summary>
    CategorySlump,

    /// <summary><see cref="Incident.Level"/> of the store's transactions are returns.</summary>
    ReturnSpike,

    /// <summary>The store reports nothing.</summary>
    SilentTill,

    /// <summary>The product stops selling, though the books say that it is in stock.</summary>
    SilentShelf,

    /// <summary>
    /// A count finds only <see cref="Incident.Level"/> of the product, and none is delivered until the end.
    /// </summary>
    Shortage,
}

/// <summary>
/// Something that goes wrong in the simulated chain: the known truth that alert rules are scored against.
/// </summary>
/// <param name="Store">A branch's name; null for all of them.</param>
internal sealed record Incident(IncidentKind Kind, string? Store, DateTimeOffset From, DateTimeOffset To)
{
    private static readonly string[] SteadySellers = ["Whole milk 1 l", "Baguette", "Bananas"];
    private static readonly string[] LargeCategories = ["Dairy", "Bakery", "Drinks", "Produce", "Snacks"];

    public string? Category { get; init; }

    /// <summary>An item's name.</summary>
    public string? Product { get; init; }

    public double Level { get; init; }

    /// <summary>
    /// One incident on each day from the first, of each kind but a shortage in turn, in a store that is open
    /// throughout.
    /// </summary>
    public static IEnumerable<Incident> OneADay(World world, DateOnly first, int days) =>
        Enumerable.Range(0, days).Select(day =>
    {
        var dice = Dice.For(world.Seed, -2, first.DayNumber + day);
        var kind = (IncidentKind)(day % (int)IncidentKind.Shortage);
        var from =
            world.Region.Zone.ToInstant(first.AddDays(day).ToDateTime(new TimeOnly(10, 0)).AddMinutes(dice.Below(240)));
        var to = from.AddHours(kind is IncidentKind.CategorySlump or IncidentKind.SilentShelf ? 6 : 3);
        return new Incident(kind, dice.Pick([.. Branch.All.Where(branch => branch.IsOpen(from))]).Name, from, to)
        {
            Category = kind == IncidentKind.CategorySlump ? dice.Pick(LargeCategories) : null,
            Product = kind == IncidentKind.SilentShelf ? dice.Pick(SteadySellers) : null,
            Level = kind switch
            {
                IncidentKind.StoreSlump => 0.25 + (0.2 * dice.Next()),
                IncidentKind.CategorySlump => 0.1 + (0.2 * dice.Next()),
                IncidentKind.ReturnSpike => 0.2 + (0.15 * dice.Next()),
                _ => 0,
            },
        };
    });

    /// <summary>
    /// Trouble that is under way at an instant, or starts just after it, and clears up over the next hours.
    /// </summary>
    public static IEnumerable<Incident> Around(DateTimeOffset launch) =>
    [
        new(IncidentKind.StoreSlump, "Riverside", launch.AddHours(-3), launch.AddMinutes(40)) { Level = 0.3 },
        new(IncidentKind.ReturnSpike, "Harbour", launch.AddMinutes(-100), launch.AddMinutes(20)) { Level = 0.3 },
        new(IncidentKind.SilentTill, "Old Town", launch.AddMinutes(-70), launch.AddMinutes(10)),
        new(IncidentKind.SilentShelf, "Airport", launch.AddHours(-9),
            launch.AddHours(1)) { Product = "Whole milk 1 l" },
        new(IncidentKind.Shortage, "Central", launch.AddSeconds(15),
            launch.AddMinutes(25)) { Product = "Olive oil", Level = 0 },
        new(IncidentKind.Shortage, "Harbour", launch.AddSeconds(35),
            launch.AddHours(2)) { Product = "Eggs, dozen", Level = 8 },
        new(IncidentKind.Shortage, "Airport", launch.AddHours(-2),
            launch.AddHours(5)) { Product = "Red wine", Level = 14 },
    ];

    public bool IsAt(Branch branch) => Store is null || Store == branch.Name;

    public bool Holds(IncidentKind kind, Branch branch, DateTimeOffset time) =>
        Kind == kind && time >= From && time < To && IsAt(branch);
}

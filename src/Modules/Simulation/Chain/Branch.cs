namespace LiveInsight.Simulation.Chain;

/// <summary>One store of the chain.</summary>
/// <param name="City">An index into the region's cities; null for the web shop.</param>
/// <param name="Daily">Transactions on an average day.</param>
/// <param name="Opens">The local hour; with <paramref name="Closes"/> 0 and 24 for a store that never shuts.</param>
internal sealed record Branch(int Index, string Name, string Type, int? City, double Daily, int Opens, int Closes)
{
    // Shoppers by hour of the day, and by weekday from Sunday.
    private static readonly double[] Hours =
        [3, 2, 1.5, 1.5, 2, 3, 4, 6, 8, 8, 9, 11, 13, 14, 11, 9, 10, 13, 15, 14, 11, 7, 5, 4];
    private static readonly double[] Weekdays = [0.85, 0.92, 0.9, 0.95, 1, 1.15, 1.23];

    public static readonly IReadOnlyList<Branch> All =
    [
        new(0, "Central", "Supermarket", 0, 900, 8, 22),
        new(1, "Harbour", "Supermarket", 1, 700, 8, 22),
        new(2, "Riverside", "Supermarket", 2, 560, 8, 22),
        new(3, "Old Town", "Express", 1, 420, 7, 22),
        new(4, "University", "Express", 0, 320, 8, 21) { ShutsOnSunday = true },
        new(5, "Hillside", "Express", 2, 160, 9, 20) { ShutsOnSunday = true },
        new(6, "Airport", "Travel", 0, 620, 0, 24),
        new(7, "Online", "Web", null, 340, 0, 24),
    ];

    /// <summary>Closed before the demo's last weeks, so only its older history has it.</summary>
    public static readonly Branch Former = new(8, "Market Street", "Express", 0, 260, 8, 21);

    private readonly double wholeDay = Hours[Opens..Closes].Sum();

    public bool ShutsOnSunday { get; init; }

    public bool IsOnline => City is null;

    /// <summary>The mean transaction, as measured on the generator.</summary>
    public double UsualBasket => IsOnline ? 10.5 : 8.0;

    public static Branch Named(string name) => All.First(branch => branch.Name == name);

    public bool IsOpen(DateTimeOffset local) =>
        local.Hour >= Opens && local.Hour < Closes && !(ShutsOnSunday && local.DayOfWeek == DayOfWeek.Sunday);

    /// <summary>The transactions to expect in a minute, before chance and incidents.</summary>
    public double PerMinute(DateTimeOffset local)
    {
        if (!IsOpen(local))
        {
            return 0;
        }

        return OnDay(DateOnly.FromDateTime(local.DateTime)) * Hours[local.Hour] / wholeDay / 60;
    }

    /// <summary>The same for a day.</summary>
    public double OnDay(DateOnly day)
    {
        var towardsChristmas = Math.Exp(-Math.Pow((day.DayOfYear - 354) / 14.0, 2));
        var isShut = ShutsOnSunday && day.DayOfWeek == DayOfWeek.Sunday;
        return isShut ? 0 : Daily * Weekdays[(int)day.DayOfWeek] * (1 + (0.2 * towardsChristmas));
    }
}

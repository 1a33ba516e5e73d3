namespace LiveInsight.Simulation;

/// <summary>Where the simulated business trades.</summary>
/// <param name="Cities">Three, in the first of the countries.</param>
/// <param name="Countries">Its home, then those that its web shop also ships to.</param>
internal sealed record Region(string ZoneId, string Currency, string[] Cities, string[] Countries)
{
    public static readonly IReadOnlyList<Region> All =
    [
        new("Europe/Madrid", "EUR", ["Madrid", "Barcelona", "Valencia"], ["Spain", "Portugal", "France", "Italy"]),
        new("America/New_York", "USD", ["New York", "Boston", "Philadelphia"],
            ["United States", "Canada", "Mexico", "Bermuda"]),
        new("America/Los_Angeles", "USD", ["Los Angeles", "Seattle", "San Diego"],
            ["United States", "Canada", "Mexico", "Japan"]),
        new("Pacific/Auckland", "NZD", ["Auckland", "Wellington", "Christchurch"],
            ["New Zealand", "Australia", "Fiji", "Samoa"])
        {
            IsSouthern = true,
        },
        new("Australia/Perth", "AUD", ["Perth", "Fremantle", "Bunbury"],
            ["Australia", "New Zealand", "Singapore", "Indonesia"])
        {
            IsSouthern = true,
        },
    ];

    public bool IsSouthern { get; init; }

    public Zone Zone => Zone.Parse(ZoneId);

    /// <summary>
    /// Where it is nearest the middle of the trading day: between 10:00 and 17:00, so that the shops are open and busy.
    /// </summary>
    public static Region TradingAt(DateTimeOffset now) =>
        All.MinBy(region => Math.Abs(region.Zone.ToLocal(now).TimeOfDay.TotalHours - 13.5))!;
}

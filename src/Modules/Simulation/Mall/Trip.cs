namespace LiveInsight.Simulation.Mall;

/// <summary>Time inside a shop's door: a visit, or a look of a few seconds.</summary>
internal sealed record Stop(Shop Shop, DateTimeOffset Enters, DateTimeOffset Leaves, bool IsVisit, bool Buys);

/// <summary>
/// What one shopper really does. The sensors see only part of it, so this is the truth to hold the counts against.
/// </summary>
internal sealed class Trip
{
    private const double MetresPerSecond = 1.1;

    private static readonly double[] Pulls = [.. MallLayout.Shops.Select(shop => shop.Pull)];

    private readonly List<(DateTimeOffset Time, Spot Spot)> track;

    /// <param name="goal">The only shop, for someone who comes with a crowd.</param>
    public Trip(DateTimeOffset arrives, Dice dice, Shop? goal = null)
    {
        // The escalators are in the middle.
        track = [(arrives, default)];
        for (var left = goal is null ? 2 + dice.Poisson(1.6) : 1; left > 0; left--)
        {
            var shop = goal ?? NextShop(dice);
            if (Stops.TrueForAll(stop => !ReferenceEquals(stop.Shop, shop)))
            {
                Call(shop, isVisit: goal is not null || Stops.Count == 0 || dice.Chance(0.62), dice);
            }
        }

        WalkTo(default);
    }

    public List<Stop> Stops { get; } = [];

    public DateTimeOffset Arrives => track[0].Time;

    public DateTimeOffset Leaves => track[^1].Time;

    public Spot Where(DateTimeOffset time)
    {
        var next = Math.Max(1, track.FindIndex(point => point.Time >= time));
        var (from, to) = (track[next - 1], track[next]);
        return from.Spot.Towards(to.Spot, to.Time == from.Time ? 1 : (time - from.Time) / (to.Time - from.Time));
    }

    /// <summary>People tend to stay in the wing that they are in.</summary>
    private Shop NextShop(Dice dice) => MallLayout.Shops[dice.Weighted(
        [.. Pulls.Select((pull, index) =>
            pull * (Stops is [.., var last] && last.Shop.Wing == MallLayout.Shops[index].Wing ? 3 : 1))])];

    private void Call(Shop shop, bool isVisit, Dice dice)
    {
        WalkTo(shop.Wing.Hub);
        WalkTo(shop.Door);
        var enters = Leaves;
        var spot = isVisit ? shop.Anywhere(dice) : shop.Door.Towards(shop.Middle, 0.25);
        WalkTo(spot);
        var seconds = isVisit ? 120 + ((shop.Minutes - 2) * 60 * dice.Factor(0.5)) : 10 + dice.Below(20);
        track.Add((Leaves.AddSeconds(seconds), spot));
        WalkTo(shop.Door);
        Stops.Add(new Stop(shop, enters, Leaves, isVisit, isVisit && dice.Chance(shop.Conversion)));
        WalkTo(shop.Wing.Hub);
    }

    private void WalkTo(Spot spot) =>
        track.Add((Leaves.AddSeconds(track[^1].Spot.MetresTo(spot) / MetresPerSecond), spot));
}

using System.Text.Json;

namespace LiveInsight.Simulation.Mall;

/// <summary>Millionths of a degree north and east of the middle of the mall. One is about a tenth of a metre.</summary>
internal readonly record struct Spot(double North, double East)
{
    public long Latitude => 40_419_373 + (long)Math.Round(North);

    public long Longitude => -3_705_075 + (long)Math.Round(East);

    public double MetresTo(Spot other) => double.Hypot((North - other.North) * 0.111, (East - other.East) * 0.085);

    public Spot Towards(Spot other, double share) =>
        new(North + ((other.North - North) * share), East + ((other.East - East) * share));
}

/// <summary>A zone: one quarter of the mall. The four mirror each other around an open middle.</summary>
internal sealed record Wing(string Name, int North, int East)
{
    /// <summary>A spot in the open from which every door of the wing is in a straight line.</summary>
    public Spot Hub => At(150, 150);

    public Spot At(double north, double east) => new(north * North, east * East);
}

/// <param name="Corner">With <paramref name="Opposite"/>, its walls.</param>
/// <param name="Pull">How often it is chosen.</param>
/// <param name="Minutes">The mean visit.</param>
/// <param name="Conversion">The share of visitors who buy.</param>
internal sealed record Shop(
    string Name, Wing Wing, Spot Corner, Spot Opposite, Spot Door, double Pull, double Minutes, double Conversion,
    (string Name, decimal Price)[] Goods)
{
    public Spot Middle => Corner.Towards(Opposite, 0.5);

    public bool Holds(Spot spot) =>
        (spot.North - Corner.North) * (spot.North - Opposite.North) < 0
            && (spot.East - Corner.East) * (spot.East - Opposite.East) < 0;

    /// <summary>Somewhere well clear of the walls.</summary>
    public Spot Anywhere(Dice dice) =>
        new(Corner.Towards(Opposite, 0.3 + (0.4 * dice.Next())).North,
            Corner.Towards(Opposite, 0.2 + (0.6 * dice.Next())).East);
}

/// <param name="Shop">Null for one in the open.</param>
internal sealed record Sensor(string Name, Wing Wing, Shop? Shop, Spot Spot);

internal static class MallLayout
{
    public const string Venue = "Plaza Central";

    public static readonly Wing[] Wings =
        [new("Fashion", 1, -1), new("Food Court", 1, 1), new("Home Decoration", -1, -1), new("Electronics", -1, 1)];

    public static readonly Shop[] Shops =
    [
        Unit(0, 0, "Linen Lane", 16, 14, 0.24, ("Linen shirt", 29.95m), ("Jeans", 35.95m)),
        Unit(0, 1, "Basic Stitch", 12, 12, 0.28, ("T-shirt", 9.99m), ("Hoodie", 24.99m)),
        Unit(0, 2, "Silk & Sash", 7, 11, 0.12, ("Dress", 39.99m), ("Scarf", 15.99m)),
        Unit(1, 0, "Noodle Bar", 9, 24, 0.62, ("Ramen", 11.50m), ("Dumplings", 6.90m)),
        Unit(1, 1, "Burger Yard", 10, 20, 0.66, ("Burger menu", 10.90m), ("Milkshake", 4.20m)),
        Unit(1, 2, "Coffee Corner", 11, 12, 0.74, ("Flat white", 2.90m), ("Carrot cake", 3.80m)),
        Unit(2, 0, "Hearth & Home", 7, 15, 0.19, ("Cushion", 14.90m), ("Rug", 59.00m)),
        Unit(2, 1, "Lamp House", 3, 9, 0.11, ("Table lamp", 34.00m), ("Bulb", 5.50m)),
        Unit(2, 2, "Green Room", 4, 8, 0.27, ("Fern", 12.00m), ("Clay pot", 7.50m)),
        Unit(3, 0, "Volt", 10, 15, 0.14, ("Headphones", 69.00m), ("Charger", 19.00m)),
        Unit(3, 1, "Game Cave", 6, 13, 0.17, ("Video game", 49.90m), ("Controller", 54.90m)),
        Unit(3, 2, "Phone Fix", 3, 9, 0.38, ("Screen guard", 12.00m), ("Phone case", 16.00m)),
    ];

    /// <summary>One in the middle of each shop, and one in the open in each wing.</summary>
    public static readonly Sensor[] Sensors =
    [
        .. Wings.SelectMany(
            wing => Shops.Where(shop => shop.Wing == wing).Prepend(null).Select((shop, index) => new Sensor(
            FormattableString.Invariant($"{wing.Name.Replace(' ', '-').ToLowerInvariant()}-{index + 1}"),
            wing,
            shop,
            shop?.Middle ?? wing.Hub))),
    ];

    /// <summary>As GeoJSON.</summary>
    public static string FloorPlan() => JsonSerializer.Serialize(new
    {
        type = "FeatureCollection",
        features = Wings.Select(
            wing => Feature(new { name = wing.Name, kind = "zone" }, wing.At(0, 0), wing.At(626, 924)))
            .Concat(Wings.Select(wing => Feature(new { }, wing.At(270, 614), wing.At(626, 924))))
            .Concat(Shops.Select(shop => Feature(new { name = shop.Name }, shop.Corner, shop.Opposite))),
    });

    private static object Feature(object properties, Spot corner, Spot opposite)
    {
        Spot[] ring =
            [corner, corner with { East = opposite.East }, opposite, opposite with { East = corner.East }, corner];
        var points = ring.Select(spot => new[] { Exact.ToDecimal(spot.Longitude), Exact.ToDecimal(spot.Latitude) });
        return new
        {
            type = "Feature",
            properties,
            geometry = new { type = "Polygon", coordinates = new[] { points } },
        };
    }

    private static Shop Unit(
        int wingNumber, int unit, string name, double pull, double minutes, double conversion,
        params (string, decimal)[] goods)
    {
        var wing = Wings[wingNumber];
        var (corner, opposite, door) = unit switch
        {
            0 => (wing.At(0, 614), wing.At(270, 924), wing.At(135, 614)),
            1 => (wing.At(270, 306), wing.At(517, 614), wing.At(270, 400)),
            _ => (wing.At(517, 0), wing.At(626, 614), wing.At(517, 150)),
        };
        return new Shop(name, wing, corner, opposite, door, pull, minutes, conversion, goods);
    }
}

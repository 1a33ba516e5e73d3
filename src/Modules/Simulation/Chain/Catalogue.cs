namespace LiveInsight.Simulation.Chain;

/// <param name="Summer">How much more it sells at midsummer than on average; negative for a winter item.</param>
internal sealed record Item(int Index, string Name, string Category, string Brand, decimal Price, double Summer)
{
    public string Sku { get; } = FormattableString.Invariant($"{10010 + (Index * 10)}");

    public string Supplier => Category is "Bakery" or "Dairy" or "Produce" or "Meat and fish"
        ? "Daybreak Fresh"
        : "Longacre Wholesale";

    /// <summary>What the chain pays for one. Margins differ by category, and a little by item.</summary>
    public decimal Cost { get; } = Math.Round(Price / 1.1m * ((Index % 5 * 0.02m) + Category switch
    {
        "Bakery" => 0.38m,
        "Drinks" or "Personal care" => 0.5m,
        "Dairy" or "Meat and fish" => 0.7m,
        _ => 0.6m,
    }), 2);
}

/// <summary>A reason to go shopping, which is why the things in a basket belong together.</summary>
/// <param name="PeakHour">When it is most common; null for any time of day.</param>
internal sealed record Errand(double Share, double? PeakHour, (Item Item, double Chance)[] Wants);

/// <summary>What the chain sells. All brands are invented.</summary>
internal static class Catalogue
{
    public static readonly IReadOnlyList<Item> Items = Number(
    [
        ("Bakery", "Hearthstone", [
            ("Baguette", 1.20m, 0), ("Sourdough loaf", 3.80m, 0), ("Croissant", 1.40m, 0),
            ("Cinnamon bun", 2.10m, -0.2),
            ("Burger buns", 1.90m, 0.4),
        ]),
        ("Dairy", "Meadowbrook", [
            ("Whole milk 1 l", 1.15m, 0), ("Eggs, dozen", 3.20m, 0), ("Butter", 2.75m, 0),
            ("Greek yoghurt", 1.85m, 0.1),
            ("Parmesan", 4.90m, 0), ("Brie", 4.20m, -0.1),
        ]),
        ("Produce", "Greenacre", [
            ("Bananas", 1.60m, 0), ("Apples", 2.40m, -0.1), ("Tomatoes", 2.20m, 0.3), ("Avocado", 1.50m, 0),
            ("Salad leaves", 1.70m, 0.3),
            ("Strawberries", 3.50m, 0.6), ("Lemons", 1.30m, 0.1),
        ]),
        ("Pantry", "Casa Oliva", [
            ("Spaghetti", 1.35m, 0), ("Tomato sauce", 2.30m, 0), ("Olive oil", 8.90m, 0), ("Granola", 4.10m, 0),
            ("Strawberry jam", 2.90m, 0), ("Vegetable soup", 2.60m, -0.6),
        ]),
        ("Meat and fish", "Northfield", [
            ("Chicken breast", 6.40m, 0), ("Beef burgers", 5.80m, 0.4), ("Salmon fillet", 8.50m, 0),
            ("Cured ham", 4.60m, 0),
        ]),
        ("Drinks", "Bluebell", [
            ("Coffee to go", 2.20m, -0.1), ("Orange juice", 2.80m, 0.1), ("Sparkling water", 0.95m, 0.4),
            ("Cola", 1.60m, 0.3),
            ("Ground coffee", 5.40m, 0),
        ]),
        ("Drinks", "Old Quay", [("Red wine", 9.50m, -0.2), ("Lager, six-pack", 6.90m, 0.4)]),
        ("Snacks", "Crumb & Co", [
            ("Club sandwich", 4.50m, 0), ("Crisps", 1.75m, 0), ("Dark chocolate", 2.45m, -0.3), ("Crackers", 1.95m, 0),
            ("Ice cream", 4.30m, 0.7), ("Olives", 2.55m, 0),
        ]),
        ("Household", "Brightwell", [
            ("Washing-up liquid", 2.15m, 0), ("Sponges", 1.45m, 0), ("Laundry capsules", 9.90m, 0),
            ("Kitchen roll", 3.10m, 0),
            ("Charcoal", 7.50m, 0.8),
        ]),
        ("Personal care", "Pure Fern", [
            ("Shampoo", 4.40m, 0), ("Conditioner", 4.60m, 0), ("Toothpaste", 2.70m, 0), ("Toothbrush", 3.30m, 0),
            ("Sun cream", 11.50m, 0.9),
        ]),
    ]);

    public static readonly IReadOnlyList<string> Categories = [.. Items.Select(item => item.Category).Distinct()];

    public static readonly IReadOnlyList<Errand> Errands =
    [
        Errand(16, 8.5, ("Coffee to go", 0.8), ("Croissant", 0.55), ("Cinnamon bun", 0.2), ("Orange juice", 0.15)),
        Errand(
            14, 13, ("Club sandwich", 0.8), ("Crisps", 0.4), ("Cola", 0.35), ("Sparkling water", 0.3), ("Apples", 0.1)),
        Errand(20, null, ("Whole milk 1 l", 0.8), ("Baguette", 0.55), ("Eggs, dozen", 0.35), ("Bananas", 0.35),
            ("Butter", 0.15)),
        Errand(8, null, ("Granola", 0.6), ("Greek yoghurt", 0.7), ("Strawberries", 0.35), ("Bananas", 0.3),
            ("Ground coffee", 0.25)),
        Errand(5, 10, ("Sourdough loaf", 0.8), ("Strawberry jam", 0.4), ("Butter", 0.4), ("Avocado", 0.35)),
        Errand(10, 18.5, ("Spaghetti", 0.85), ("Tomato sauce", 0.75), ("Parmesan", 0.4), ("Red wine", 0.2),
            ("Olive oil", 0.1)),
        Errand(7, 18, ("Chicken breast", 0.7), ("Salad leaves", 0.55), ("Tomatoes", 0.5), ("Vegetable soup", 0.25)),
        Errand(4, 18, ("Salmon fillet", 0.85), ("Lemons", 0.6), ("Salad leaves", 0.3), ("Avocado", 0.2)),
        Errand(4, 17, ("Beef burgers", 0.8), ("Burger buns", 0.75), ("Lager, six-pack", 0.45), ("Charcoal", 0.2)),
        Errand(5, 19.5, ("Red wine", 0.65), ("Brie", 0.55), ("Crackers", 0.5), ("Olives", 0.35), ("Cured ham", 0.35)),
        Errand(6, 21, ("Ice cream", 0.45), ("Dark chocolate", 0.5), ("Crisps", 0.4), ("Cola", 0.3)),
        Errand(
            5, null, ("Washing-up liquid", 0.6), ("Sponges", 0.45), ("Kitchen roll", 0.45), ("Laundry capsules", 0.3)),
        Errand(3, null, ("Shampoo", 0.8), ("Conditioner", 0.55), ("Sun cream", 0.15)),
        Errand(3, null, ("Toothpaste", 0.85), ("Toothbrush", 0.45)),
    ];

    public static Item Named(string name) => Items.First(item => item.Name == name);

    private static Errand Errand(double share, double? peakHour, params (string Item, double Chance)[] wants) =>
        new(share, peakHour, [.. wants.Select(want => (Named(want.Item), want.Chance))]);

    private static string OwnLabel(decimal price) => price < 3 ? "Daily Choice" : "Grand Table";

    private static Item[] Number(
        (string Category, string Brand, (string Name, decimal Price, double Summer)[] Items)[] shelves) =>
    [
        .. shelves
            .SelectMany(shelf => shelf.Items.Select(item => (shelf.Category, shelf.Brand, item)))
            .Select((entry, index) => new Item(
                index, entry.item.Name, entry.Category, index % 3 == 2 ? OwnLabel(entry.item.Price) : entry.Brand,
                entry.item.Price,
                entry.item.Summer)),
    ];
}

using static System.FormattableString;

namespace LiveInsight.Forecasting.Customers;

/// <summary>What shares a basket with an item more often than chance would have it.</summary>
internal static class BoughtTogether
{
    private const int LeastBaskets = 10;
    private const double LeastLift = 1.1;

    // Among thousands of pairs, some pass a smaller number of standard deviations by chance.
    private const double LeastDeviations = 3.5;

    /// <param name="name">A sku, or else a product's name.</param>
    public static ResultTable Read(
        IStoreReader store, ICustomerSales sales, Shop shop, BasketCounts baskets, string name, int top,
        Func<ShopItem, bool> isOffered)
    {
        var names = shop.Items.SelectMany(item => new[] { item.Sku, item.Product }).OfType<string>();
        var item = shop.Items.FirstOrDefault(item => item.Key == NameKey.Of(SaleLine.Sku, name))
            ?? shop.Items.FirstOrDefault(item => name.Trim().Equals(item.Product, StringComparison.OrdinalIgnoreCase))
            ?? throw new NotFoundException(
                $"Nothing was sold with the sku or name '{name}'.{Nearest.Hint(name, names)}");

        var counts = sales.SharedBaskets(store, shop.Days, item.Key);
        var own = counts.Find(other => other.Item == item.Key).Shared;

        // Lift alone would put first two rare things that met by luck. This asks for a large and well-founded excess
        // over chance.
        var ranked = counts
            .Where(other => other.Item != item.Key && other.Shared >= LeastBaskets)
            .Where(other => shop.ItemKeys.IndexOf(other.Item) >= 0 && baskets.ByItem.ContainsKey(other.Item))
            .Select(other => (
                Item: shop.Items[shop.ItemKeys.IndexOf(other.Item)], other.Shared,
                Lift: (double)other.Shared * baskets.All / own / baskets.ByItem[other.Item]))
            .Where(other => other.Lift >= LeastLift && Deviations(other.Shared, other.Lift) >= LeastDeviations
                && isOffered(other.Item))
            .Select(other =>
                (other.Item, other.Shared, other.Lift, Score: (double)other.Shared / own * Math.Log(other.Lift)))
            .OrderByDescending(other => other.Score)
            .ThenBy(other => other.Item.Key)
            .Take(top);
        return new ResultTable(
            ["customer", "rank", "sku", "product", "score", "reason", "lift", "baskets"],
            [
                .. ranked.Select((other, rank) => new object?[]
                {
                    null, rank + 1, other.Item.Sku, other.Item.Product, Figure.Of(other.Score, 4),
                    Reason((double)other.Shared / own, other.Lift),
                    Figure.Of(other.Lift), other.Shared,
                }),
            ]);
    }

    /// <summary>How far a number of shared baskets lies above what chance would give, as a Poisson count.</summary>
    private static double Deviations(long shared, double lift) => 2 * (Math.Sqrt(shared) - Math.Sqrt(shared / lift));

    private static string Reason(double share, double lift) =>
        (share < 0.001 ? "In under 0.1%" : Invariant($"In {100 * share:0.#}%"))
        + Invariant($" of its baskets, {lift:0.0} times as often as usual");
}

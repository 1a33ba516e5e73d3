namespace LiveInsight.Forecasting.Customers;

/// <summary>What is known to be out of stock.</summary>
internal sealed class Shelves(IReadOnlyList<StockLevel> levels)
{
    private readonly ILookup<long, (long Store, bool IsOut)> counted = levels
        .Where(level => level.OnHand is not null)
        .Select(level => (Key: StockKey.Of(level), IsOut: level.OnHand <= 0))
        .ToLookup(level => level.Key.Item, level => (level.Key.Store, level.IsOut));

    /// <summary>Out at that store, where it is counted there; otherwise out wherever it is counted.</summary>
    public bool IsOut(ShopItem item, long store)
    {
        if (counted.Count == 0)
        {
            return false;
        }

        var shelves =
            counted[counted.Contains(item.Key) ? item.Key : NameKey.Of(SaleLine.Product, item.Product)].ToList();
        var own = shelves.FindIndex(shelf => shelf.Store == store);
        return own >= 0 ? shelves[own].IsOut : shelves.Count > 0 && shelves.TrueForAll(shelf => shelf.IsOut);
    }
}

using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>An item in a store, named as the stock module names it.</summary>
internal readonly record struct StockKey(long Store, long Item)
{
    public static StockKey Of(string? store, string? sku, string? product) =>
        new(NameKey.Of(SaleLine.Store, store), sku is null ? NameKey.Of(SaleLine.Product, product) : NameKey.Of(SaleLine.Sku, sku));

    public static StockKey Of(StockLevel level) => Of(level.Store, level.Sku, level.Product);
}

/// <summary>The units that each item is expected to sell, day by day.</summary>
internal sealed record Demand(long FirstDay, Dictionary<StockKey, Band[]> Items);

namespace LiveInsight.Core;

/// <summary>
/// An item in a store. Its <see cref="Sku"/> identifies it, or else its <see cref="Product"/>; a null store meets sales with no store.
/// </summary>
/// <param name="OnHand">Null when it was never counted.</param>
/// <param name="DailyUnits">What it sold on an average recent day.</param>
internal sealed record StockLevel(string? Store, string? Sku, string? Product, decimal? OnHand, decimal ReorderLevel, decimal DailyUnits);

internal interface IStockLevels
{
    /// <summary>From an order to its delivery: the setting <c>stock.lead_time</c>.</summary>
    TimeSpan LeadTime { get; }

    /// <summary>Every item with a count, a delivery or a reorder level. Never call it inside a store call.</summary>
    /// <param name="before">Uses only what happened before this.</param>
    IReadOnlyList<StockLevel> Read(TimeBound? before = null, CancellationToken cancel = default);
}

/// <summary>Register one as a singleton, and <c>running-out</c> uses it in place of recent sales wherever it has an answer.</summary>
internal interface IDemandForecast
{
    /// <summary>
    /// The units expected on an average day of the coming span; null for no forecast. Asked often, so it answers from memory.
    /// </summary>
    double? DailyUnits(StockLevel item, TimeSpan ahead);
}

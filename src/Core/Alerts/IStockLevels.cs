namespace LiveInsight.Core;

/// <summary>How an item is bought. What nobody has stated is null, or the setting's default.</summary>
/// <param name="SupplierMinimum">The least value of an order that its supplier takes.</param>
internal sealed record SupplyTerms(
    string? Supplier, double LeadDays, decimal? PackSize, decimal? MinOrder, decimal? UnitCost, string? Currency,
    decimal? SupplierMinimum);

/// <summary>
/// An item in a store. Its <see cref="Sku"/> identifies it, or else its <see cref="Product"/>; a null store meets sales
/// with no store.
/// </summary>
/// <param name="OnHand">Null when it was never counted.</param>
/// <param name="DailyUnits">What it sold on an average recent day.</param>
internal sealed record StockLevel(
    string? Store, string? Sku, string? Product, decimal? OnHand, decimal ReorderLevel, decimal DailyUnits)
{
    public const string Sufficient = "sufficient";
    public const string Reorder = "reorder";
    public const string Out = "out";

    public required SupplyTerms Terms { get; init; }

    public decimal OnOrder { get; init; }

    /// <summary>Units in the recent days, less returns.</summary>
    public decimal Sold { get; init; }

    /// <summary>False when <see cref="ReorderLevel"/> is only the default.</summary>
    public bool HasOwnLevel { get; init; }

    public string Status => StatusOf(OnHand, ReorderLevel);

    public static string StatusOf(decimal? onHand, decimal reorderLevel) => onHand switch
    {
        null => "unknown",
        <= 0 => Out,
        var units => units <= reorderLevel ? Reorder : Sufficient,
    };
}

/// <summary>An item in a store, by the keys of the store and of its sku, or else its product.</summary>
internal readonly record struct StockKey(long Store, long Item)
{
    public static StockKey Of(StockLevel level) => new(
        NameKey.Of(SaleLine.Store, level.Store),
        level.Sku is null ? NameKey.Of(SaleLine.Product, level.Product) : NameKey.Of(SaleLine.Sku, level.Sku));
}

internal enum Availability : byte
{
    /// <summary>In stock, or not known to be out.</summary>
    InStock,

    /// <summary>It sold its last unit that day, so demand was at least what it sold.</summary>
    SoldOut,

    /// <summary>There was none to sell.</summary>
    Out,
}

/// <summary>What an item sold on each of a range of days, and whether it could.</summary>
internal sealed record StockDays(float[] Units, float[] Revenue, Availability[] Shelf);

/// <summary>Never call these inside a store call.</summary>
internal interface IStockLevels
{
    /// <summary>From an order to its delivery: the setting <c>stock.lead_time</c>.</summary>
    TimeSpan LeadTime { get; }

    /// <summary>Every item with a count, a delivery or a reorder level.</summary>
    /// <param name="before">Uses only what happened before this.</param>
    IReadOnlyList<StockLevel> Read(TimeBound? before = null, CancellationToken cancel = default);
}

/// <summary>
/// Stock a few stores at a time, so that memory does not grow with the chain. Never call it inside a store call.
/// </summary>
internal interface IStockHistory
{
    /// <summary>The setting <c>stock.recent_days</c>.</summary>
    int RecentDays { get; }

    /// <summary>The days without a sale after which an item counts as dead, or as dropped from the range.</summary>
    int DeadAfterDays { get; }

    /// <summary>The key of each store that has stock, with about how many items.</summary>
    IReadOnlyList<(long Store, long Items)> Stores(CancellationToken cancel);

    /// <summary>Changes with the movements that can show an item to have been out before a day.</summary>
    long Version(long day, CancellationToken cancel);

    IReadOnlyList<StockLevel> Levels(long[] stores, TimeBound? before, CancellationToken cancel);

    /// <summary>The days of each of these items, in their order.</summary>
    /// <param name="before">
    /// Later counts may still show that an item was out on those days, unless this leaves them out.
    /// </param>
    StockDays[] Days(IReadOnlyList<StockLevel> items, DayRange days, TimeBound? before, CancellationToken cancel);
}

/// <summary>
/// Register one as a singleton, and <c>running-out</c> uses it in place of recent sales wherever it has an answer.
/// </summary>
internal interface IDemandForecast
{
    /// <summary>
    /// The units expected on an average day of the coming span; null for no forecast. Asked often, so it answers from
    /// memory.
    /// </summary>
    double? DailyUnits(StockLevel item, TimeSpan ahead);
}

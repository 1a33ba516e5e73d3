namespace LiveInsight.Core;

/// <summary>Sales by short slots of each store's own clock, by name keys, as the alert rules compare them.</summary>
internal interface ISlotSales
{
    /// <summary>By rising slot. A transaction is in the slot of its first line.</summary>
    List<SlotSales> Stores(IStoreReader store, SlotGrid grid, LineScope scope);

    /// <summary>The sales of categories or items, without returns, by rising time.</summary>
    /// <param name="fewestLines">One that has fewer lines of goods in its store is left out.</param>
    List<PartSales> Parts(
        IStoreReader store, SlotGrid grid, LineScope scope, SalePart part, SaleTime time, int fewestLines);

    /// <summary>One store's figure in some slots, for each value of a dimension.</summary>
    /// <param name="slots">Each from its first up to its end.</param>
    Dictionary<long, double> Split(
        IStoreReader store, SlotGrid grid, long storeKey, IEnumerable<(int First, int End)> slots, SaleFigure figure,
        Column dimension);
}

/// <summary>Slots of equal length, counted from the start of a day.</summary>
internal readonly record struct SlotGrid(long FirstDay, int Minutes);

/// <summary>The lines of some days.</summary>
internal sealed record LineScope(DayRange Days)
{
    /// <summary>Only those that were committed after this revision; null for all.</summary>
    public long? After { get; init; }

    /// <summary>Stores whose lines from a day on are read whenever they were committed.</summary>
    public (long[] Stores, long FirstDay) Reread { get; init; } = ([], 0);
}

internal enum SalePart
{
    Category,

    /// <summary>Its sku, or else its product.</summary>
    Item,
}

internal enum SaleTime
{
    Day,
    HourOfDay,
    Slot,
}

/// <summary>The revenue or the transactions of sales, or the transactions of returns.</summary>
/// <param name="Category">The key of the only one to count; null for all.</param>
internal sealed record SaleFigure(bool IsRevenue = false, bool IsReturns = false, long? Category = null);

/// <summary>A store's transactions in one slot.</summary>
internal readonly record struct SlotSales(
    long Store, int Slot, long Transactions, long Returns, double Revenue, double RevenueSquares, long FirstAt,
    long LastAt, long LeastCurrency, long MostCurrency, long Zone, long Delivery);

/// <param name="Label">The key of its name.</param>
/// <param name="When">The day, the hour or the slot.</param>
internal readonly record struct PartSales(
    long Store, long Key, long Label, int When, long Transactions, double Revenue);

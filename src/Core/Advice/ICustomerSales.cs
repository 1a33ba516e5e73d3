namespace LiveInsight.Core;

/// <summary>
/// Who bought what, by name keys. A purchase is a line of goods that is no return. An item is its sku, or else its
/// product. The same history always gives the same order.
/// </summary>
internal interface ICustomerSales
{
    /// <summary>Each named customer's receipts, and the days that have any.</summary>
    List<(long Customer, long Receipts, long Days)> Receipts(IStoreReader store, DayRange days);

    /// <summary>The days on which each named customer bought. A return is no visit.</summary>
    List<(long Customer, long Day)> Visits(IStoreReader store);

    /// <summary>Those that state a segment first, and then the latest.</summary>
    List<CustomerAccount> Accounts(IStoreReader store);

    List<CustomerSpending> Spending(IStoreReader store);

    /// <summary>By rising day, anonymous ones too.</summary>
    List<DailyPurchase> Purchases(IStoreReader store, DayRange days);

    /// <summary>The names that purchases went by: those with a product first, and then the most used.</summary>
    List<(long Sku, long Product)> ItemNames(IStoreReader store, DayRange days);

    /// <summary>The number of receipts with a purchase, and of those with each item.</summary>
    BasketCounts Baskets(IStoreReader store, DayRange days);

    /// <summary>For an item and each that was bought with it: the baskets that hold both.</summary>
    List<(long Item, long Shared)> SharedBaskets(IStoreReader store, DayRange days, long item);
}

/// <summary>A named customer's lines in one currency and stated segment. Revenue is scaled, as stored.</summary>
internal readonly record struct CustomerAccount(
    long Customer, long Currency, long Segment, long FirstDay, long LastDay, long Visits, decimal Revenue);

/// <summary>What a named customer spent on a product. Both figures are scaled, as stored.</summary>
internal readonly record struct CustomerSpending(
    long Customer, long Product, long Brand, long Category, long Currency, decimal Revenue, decimal Units);

internal readonly record struct DailyPurchase(
    int Day, long Customer, long Item, long Country, long City, long Store, int Lines);

internal sealed record BasketCounts(long All, IReadOnlyDictionary<long, long> ByItem);

namespace LiveInsight.Forecasting.Customers;

/// <summary>Finds the ids that tills give to everyone who shows no card. They are no customers.</summary>
internal static class WalkIns
{
    // One person does not make this share of the identified receipts, and several of them a day, among so many others.
    private const double LeastShare = 0.05;
    private const int LeastReceiptsADay = 10, FewestCustomers = 50;

    private static readonly long[] UsualIds =
    [
        .. "0|-1|guest|walk-in|walk in|walkin|walk-in customer|walk in customer|cash|cash customer|anonymous|none|unknown"
            .Split('|').Select(id => NameKey.Of(SaleLine.Customer, id)),
    ];

    /// <param name="days">The days to judge by.</param>
    public static HashSet<long> Find(IStoreReader store, ICustomerSales sales, DayRange days)
    {
        var customers = sales.Receipts(store, days);
        var all = customers.Sum(customer => customer.Receipts);
        var crowds = customers
            .Where(customer => customers.Count >= FewestCustomers && customer.Receipts >= LeastShare * all
                && customer.Receipts >= LeastReceiptsADay * customer.Days)
            .Select(customer => customer.Customer);
        return [.. UsualIds, .. crowds];
    }
}

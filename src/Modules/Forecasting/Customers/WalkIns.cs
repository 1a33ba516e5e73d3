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

    /// <summary>An SQL expression for a line's customer, which is 0 for a walk-in id.</summary>
    /// <param name="days">The days to judge by.</param>
    public static string CustomerSql(IStoreReader store, DayRange days)
    {
        var customers = store.Query(
            $"""
            SELECT customer, count(DISTINCT group_key), count(DISTINCT local_day) FROM {SaleLine.Schema.Table}
            WHERE {days.Sql} AND customer <> 0 GROUP BY 1
            """,
            row => (Key: row.Whole(0), Receipts: row.Whole(1), Days: row.Whole(2)));
        var all = customers.Sum(customer => customer.Receipts);
        var crowds = customers
            .Where(customer => customers.Count >= FewestCustomers && customer.Receipts >= LeastShare * all
                && customer.Receipts >= LeastReceiptsADay * customer.Days)
            .Select(customer => customer.Key);
        var keys = string.Join(", ", UsualIds.Concat(crowds).Select(key => FormattableString.Invariant($"{key}")));
        return $"CASE WHEN customer IN ({keys}) THEN 0 ELSE customer END";
    }
}

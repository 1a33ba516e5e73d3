namespace LiveInsight.Forecasting.Customers;

/// <summary>What one customer bought in one currency.</summary>
/// <param name="Stated">The segment that the reference data or their latest sale gives.</param>
internal sealed record Account(long Customer, long Currency, string? Stated, long FirstDay, long LastDay, long Visits, decimal Revenue);

internal static class Segmentation
{
    public const string Unassigned = "Unassigned";

    /// <summary>Each customer's segment: the stated ones if there are any, else by recency, frequency and value.</summary>
    /// <param name="accounts">One for each customer.</param>
    public static Dictionary<long, string> Assign(IReadOnlyList<Account> accounts)
    {
        if (accounts.Any(account => account.Stated is not null))
        {
            return accounts.ToDictionary(account => account.Customer, account => account.Stated ?? Unassigned);
        }

        var recency = Standing(accounts, account => account.LastDay);
        var frequency = Standing(accounts, account => account.Visits);

        // Amounts are only compared within a currency.
        var value = accounts
            .GroupBy(account => account.Currency)
            .SelectMany(same => Standing([.. same], account => account.Revenue))
            .ToDictionary();
        var lately = accounts
            .Where(account => recency[account.Customer] >= 2 / 3.0)
            .Select(account => account.LastDay)
            .DefaultIfEmpty(long.MaxValue)
            .Min();
        double Worth(Account account) => (frequency[account.Customer] + value[account.Customer]) / 2;
        return accounts.ToDictionary(account => account.Customer, account => (recency[account.Customer], Worth(account)) switch
        {
            ( >= 2 / 3.0, >= 0.75) => "Champions",
            _ when account.FirstDay >= lately => "New",
            ( >= 1 / 3.0, >= 0.5) => "Loyal",
            ( >= 1 / 3.0, _) => "Occasional",
            (_, >= 0.5) => "At risk",
            _ => "Lapsed",
        });
    }

    /// <summary>The share of customers below each one, counting half of those level with them.</summary>
    private static Dictionary<long, double> Standing(IReadOnlyList<Account> accounts, Func<Account, decimal> measure)
    {
        var standing = new Dictionary<long, double>();
        foreach (var level in accounts.GroupBy(measure).OrderBy(level => level.Key).Select(level => level.ToList()))
        {
            var share = (standing.Count + (level.Count / 2.0)) / accounts.Count;
            level.ForEach(account => standing[account.Customer] = share);
        }

        return standing;
    }
}

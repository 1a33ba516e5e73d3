namespace LiveInsight.Forecasting.Customers;

/// <summary>What one customer bought in one currency.</summary>
/// <param name="Stated">The segment that the reference data or their latest sale gives.</param>
internal sealed record Account(
    long Customer, long Currency, string? Stated, long FirstDay, long LastDay, long Visits, decimal Revenue);

internal static class Segmentation
{
    public const string Unassigned = "Unassigned";

    private const int RegularVisits = 3;
    private const int LeastDaysAway = 30;

    /// <summary>
    /// Each customer's segment: the stated ones if there are any, else by recency, frequency and value.
    /// </summary>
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
        var today = accounts.Select(account => account.LastDay).DefaultIfEmpty().Max();
        return accounts.ToDictionary(account => account.Customer, account => SegmentOf(
            account, today, recency[account.Customer],
            worth: (frequency[account.Customer] + value[account.Customer]) / 2));
    }

    /// <summary>
    /// A rank among customers is not enough for a name: among those who all bought once, nobody is loyal.
    /// </summary>
    private static string SegmentOf(Account account, long today, double recency, double worth)
    {
        var isRegular = account.Visits >= RegularVisits;
        if (isRegular && recency >= 2 / 3.0 && worth >= 0.75)
        {
            return "Champions";
        }

        if (!isRegular && today - account.FirstDay < LeastDaysAway)
        {
            return "New";
        }

        if (account.Visits <= 1)
        {
            return "One-time";
        }

        var usualGap = (double)(account.LastDay - account.FirstDay) / (account.Visits - 1);
        var isAway = recency < 1 / 3.0 && today - account.LastDay >= Math.Max(LeastDaysAway, usualGap);
        var isValued = isRegular && worth >= 0.5;
        return (isAway, isValued) switch
        {
            (false, true) => "Loyal",
            (false, false) => "Occasional",
            (true, true) => "At risk",
            (true, false) => "Lapsed",
        };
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

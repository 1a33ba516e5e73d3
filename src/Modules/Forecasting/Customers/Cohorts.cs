using static System.FormattableString;

namespace LiveInsight.Forecasting.Customers;

/// <summary>Repeat rate and retention, by the month of each customer's first purchase.</summary>
internal static class Cohorts
{
    private const int Months = 12;

    /// <summary>A month that history does not cover to its end is null, as its share would read too low.</summary>
    public static ResultTable Read(IStoreReader store, ICustomerSales sales, long lastDay)
    {
        var walkIns = WalkIns.Find(store, sales, DayRange.All);
        var rows = sales.Visits(store)
            .Where(visit => !walkIns.Contains(visit.Customer))
            .GroupBy(visit => visit.Customer, visit => MonthOf(visit.Day))
            .GroupBy(months => months.Min())
            .OrderBy(cohort => cohort.Key)
            .Select(cohort => Row(cohort.Key, [.. cohort], firstUnfinished: MonthOf(lastDay + 1)));
        var laterMonths = Enumerable.Range(1, Months).Select(month => Invariant($"month_{month}"));
        return new ResultTable(
            ["first_month", "customers", "repeat_customers", "repeat_rate", .. laterMonths], [.. rows]);
    }

    /// <param name="customers">For each, the month of every visit.</param>
    private static object?[] Row(int firstMonth, List<IEnumerable<int>> customers, int firstUnfinished)
    {
        decimal? Share(int count) => Figure.Of((double)count / customers.Count, 4);

        var repeated = customers.Count(months => months.Count() > 1);
        var retained = Enumerable.Range(firstMonth + 1, Months)
            .Select(month => month < firstUnfinished ? Share(customers.Count(months => months.Contains(month))) : null);
        var name = Invariant($"{firstMonth / 12}-{(firstMonth % 12) + 1:00}");
        return [name, customers.Count, repeated, Share(repeated), .. retained];
    }

    private static int MonthOf(long day) => (EventTime.Date(day).Year * 12) + EventTime.Date(day).Month - 1;
}

using static System.FormattableString;

namespace LiveInsight.Forecasting.Customers;

/// <summary>Repeat rate and retention, by the month of each customer's first purchase.</summary>
internal static class Cohorts
{
    private const int Months = 12;

    /// <summary>A month that history does not cover to its end is null, as its share would read too low.</summary>
    public static ResultTable Read(IStoreReader store)
    {
        var customer = WalkIns.CustomerSql(store, DayRange.All);
        var lastDay = store.Whole($"SELECT max(local_day) FROM {SaleLine.Schema.Table}");
        var visits = store.Query(
            $"SELECT DISTINCT customer, local_day FROM {SaleLine.Schema.Table} WHERE {customer} <> 0 AND is_return = 0",
            row => (Customer: row.Whole(0), Day: row.Whole(1)));
        var firstUnfinished = MonthOf(lastDay + 1);
        var cohorts = visits
            .GroupBy(visit => visit.Customer, visit => MonthOf(visit.Day))
            .GroupBy(months => months.Min())
            .OrderBy(cohort => cohort.Key);
        return new ResultTable(
            ["first_month", "customers", "repeat_customers", "repeat_rate", .. Enumerable.Range(1, Months)
                .Select(month => Invariant($"month_{month}"))],
            [
                .. cohorts.Select(cohort =>
                {
                    var (size, repeated) = (cohort.Count(), cohort.Count(months => months.Count() > 1));
                    var retained = Enumerable.Range(cohort.Key + 1, Months).Select(month =>
                        month < firstUnfinished
                            ? Figure.Of((double)cohort.Count(months => months.Contains(month)) / size, 4)
                            : null);
                    return (object?[])
                        [Invariant($"{cohort.Key / 12}-{(cohort.Key % 12) + 1:00}"), size, repeated,
                            Figure.Of((double)repeated / size, 4), .. retained];
                }),
            ]);
    }

    private static int MonthOf(long day) => (EventTime.Date(day).Year * 12) + EventTime.Date(day).Month - 1;
}

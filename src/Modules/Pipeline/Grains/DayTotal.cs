namespace LiveInsight.Pipeline;

/// <summary>What the rows of a <see cref="ReportDay"/> come to, scaled.</summary>
internal sealed record DayTotal(ReportDay Of, decimal Revenue, decimal Tax, decimal Shipping)
{
    /// <summary>The totals of those days, from a look-up by day.</summary>
    public static List<DayTotal> Within(DayRange days, ILookup<long, DayTotal> byDay) =>
        [.. Enumerable.Range(0, (int)(days.Last - days.First + 1)).SelectMany(day => byDay[days.First + day])];

    public static List<DayTotal> Load(IStoreReader store, TableSchema table, string condition) => store.Query(
        $"""
        SELECT local_day, store, currency, {ReportDay.DetailSql}, {ReportDay.PeriodSql},
            sum(amount), sum(tax), sum(shipping)
        FROM {table.Table} WHERE {condition} GROUP BY 1, 2, 3, 4, 5
        """,
        row => new DayTotal(
            new ReportDay(row.Whole(0), row.Whole(1), row.Whole(2), (Detail)row.Whole(3), (Provenance)row.Whole(4)),
            row.Sum(5), row.Sum(6), row.Sum(7)));
}

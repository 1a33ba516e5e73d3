namespace LiveInsight.Pipeline;

/// <summary>Kinds of report, the finest first.</summary>
internal enum Detail
{
    Lines,
    Orders,
    Payments,
    SummaryByItem,
    Summary,
    MonthlySummary,
}

/// <summary>One kind of report's rows for a store and a day. The store and the currency may be unknown.</summary>
internal readonly record struct ReportDay(long Day, long Store, long Currency, Detail Detail)
{
    public static readonly string IsMonthlySql = $"(provenance & {(long)Provenance.WholeMonth}) <> 0";

    public static readonly string DetailSql = $"""
        CASE WHEN {IsMonthlySql} THEN {(int)Detail.MonthlySummary}
        WHEN grain = {(int)Grain.Period} AND product = 0 AND sku = 0 AND category = 0 THEN {(int)Detail.Summary} ELSE grain END
        """;

    /// <summary>The days that it states the sales of.</summary>
    public DayRange Days => Detail == Detail.MonthlySummary ? MonthsOf(new DayRange(Day, Day)) : new DayRange(Day, Day);

    public static DayRange MonthsOf(DayRange days)
    {
        var (first, last) = (EventTime.Date(days.First), EventTime.Date(days.Last));
        return new DayRange(days.First - first.Day + 1,
            days.Last - last.Day + DateTime.DaysInMonth(last.Year, last.Month));
    }

    public static ReportDay Of(ColumnBatch lines, int row)
    {
        var grain = lines[SaleLine.Grain, row];
        var namesItem = (
            lines[SaleLine.Product, row] | lines[SaleLine.Sku, row] | lines[SaleLine.Category, row]) != NameKey.Unknown;
        var detail = (lines[SaleLine.Provenance, row] & (long)Provenance.WholeMonth) != 0 ? Detail.MonthlySummary
            : grain == (long)Grain.Period && !namesItem ? Detail.Summary
            : (Detail)grain;
        return new ReportDay(lines[EventColumns.Day, row], lines[SaleLine.Store, row], lines[SaleLine.Currency, row],
            detail);
    }

    public bool SharesCurrency(ReportDay other) =>
        Currency == other.Currency || Currency == NameKey.Unknown || other.Currency == NameKey.Unknown;
}

/// <summary>What the rows of a <see cref="ReportDay"/> come to, scaled.</summary>
internal sealed record DayTotal(ReportDay Of, decimal Revenue, decimal Tax, decimal Shipping)
{
    /// <summary>The totals of those days, from a look-up by day.</summary>
    public static List<DayTotal> Within(DayRange days, ILookup<long, DayTotal> byDay) =>
        [.. Enumerable.Range(0, (int)(days.Last - days.First + 1)).SelectMany(day => byDay[days.First + day])];

    public static List<DayTotal> Load(IStoreReader store, TableSchema table, string condition) => store.Query(
        $"SELECT local_day, store, currency, {ReportDay.DetailSql}, sum(amount), sum(tax), sum(shipping) FROM {table.Table} "
            + $"WHERE {condition} GROUP BY 1, 2, 3, 4",
        row => new DayTotal(new ReportDay(row.Whole(0), row.Whole(1), row.Whole(2), (Detail)row.Whole(3)), row.Sum(4),
            row.Sum(5), row.Sum(6)));
}

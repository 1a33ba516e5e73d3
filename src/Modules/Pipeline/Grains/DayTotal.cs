namespace LiveInsight.Pipeline;

/// <summary>Kinds of report, the finest first.</summary>
internal enum Detail
{
    Lines,
    Orders,
    Payments,
    SummaryByItem,
    Summary,
}

/// <summary>One kind of report's rows for a store and a day. The store and the currency may be unknown.</summary>
internal readonly record struct ReportDay(long Day, long Store, long Currency, Detail Detail)
{
    public const string DetailSql = "CASE WHEN grain = 3 AND product = 0 AND sku = 0 AND category = 0 THEN 4 ELSE grain END";

    public static ReportDay Of(ColumnBatch lines, int row)
    {
        var grain = lines[SaleLine.Grain, row];
        var namesItem = (lines[SaleLine.Product, row] | lines[SaleLine.Sku, row] | lines[SaleLine.Category, row]) != NameKey.Unknown;
        var detail = grain == (long)Grain.Period && !namesItem ? Detail.Summary : (Detail)grain;
        return new ReportDay(lines[EventColumns.Day, row], lines[SaleLine.Store, row], lines[SaleLine.Currency, row], detail);
    }

    public bool SharesCurrency(ReportDay other) => Currency == other.Currency || Currency == NameKey.Unknown || other.Currency == NameKey.Unknown;
}

/// <summary>What the rows of a <see cref="ReportDay"/> come to, scaled.</summary>
internal sealed record DayTotal(ReportDay Of, decimal Revenue, decimal Tax, decimal Shipping)
{
    public static List<DayTotal> Load(IStoreReader store, TableSchema table, string condition) => store.Query(
        $"SELECT local_day, store, currency, {ReportDay.DetailSql}, sum(amount), sum(tax), sum(shipping) FROM {table.Table} "
            + $"WHERE {condition} GROUP BY 1, 2, 3, 4",
        row => new DayTotal(new ReportDay(row.Whole(0), row.Whole(1), row.Whole(2), (Detail)row.Whole(3)), row.Sum(4), row.Sum(5), row.Sum(6)));
}

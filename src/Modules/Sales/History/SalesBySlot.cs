using static System.FormattableString;

namespace LiveInsight.Sales;

internal sealed class SalesBySlot : ISlotSales
{
    private const string RevenueSql = "sum(CAST(amount AS DOUBLE PRECISION)) / 1000000";
    private const string TransactionsSql = "count(DISTINCT group_key)";

    public List<SlotSales> Stores(IStoreReader store, SlotGrid grid, LineScope scope) => store.Query(
        $"""
        SELECT store, slot, count(*), sum(is_return), sum(taken), sum(taken * taken), min(sold_at), max(sold_at),
            min(currency), max(currency), max(zone_key), max(delivery)
        FROM (
            SELECT store, min({SlotSql(store, grid)}) AS slot, min(occurred_at) AS sold_at, max(is_return) AS is_return,
                max(currency) AS currency, max(time_zone) AS zone_key, max(delivery) AS delivery,
                sum(CASE WHEN is_return = 0 THEN CAST(amount AS DOUBLE PRECISION) ELSE 0 END) / 1000000 AS taken
            FROM sale_lines WHERE {ScopeSql(scope)} GROUP BY store, {Groups.Sql}) AS receipts
        GROUP BY 1, 2 ORDER BY 2
        """,
        row => new SlotSales(
            row.Whole(0), (int)row.Whole(1), row.Whole(2), row.Whole(3), row.Real(4) ?? 0, row.Real(5) ?? 0,
            row.Whole(6), row.Whole(7), row.Whole(8), row.Whole(9), row.Whole(10), row.Whole(11)));

    public List<PartSales> Parts(
        IStoreReader store, SlotGrid grid, LineScope scope, SalePart part, SaleTime time, int fewestLines)
    {
        var (key, label) = part == SalePart.Category ? ("category", "category") : (CustomerSales.ItemSql, "product");
        var when = time switch
        {
            SaleTime.Day => "local_day",
            SaleTime.HourOfDay => $"{SlotSql(store, grid with { Minutes = 60 })} % 24",
            _ => SlotSql(store, grid),
        };

        // A window, since PostgreSQL runs a subquery again for every line while it has no statistics of new history.
        return store.Query(
            Invariant($"""
                SELECT * FROM (
                    SELECT store, {key} AS part, {when} AS part_time, max({label}) AS part_label,
                        {TransactionsSql} AS transactions, {RevenueSql} AS revenue,
                        sum(count(*)) OVER (PARTITION BY store, {key}) AS all_lines
                    FROM sale_lines WHERE {ScopeSql(scope)} AND is_return = 0 AND kind = 0 AND {key} <> 0
                    GROUP BY 1, 2, 3) AS counted
                WHERE all_lines >= {fewestLines} ORDER BY 3
                """),
            row => new PartSales(
                row.Whole(0), row.Whole(1), row.Whole(3), (int)row.Whole(2), row.Whole(4), row.Real(5) ?? 0));
    }

    public Dictionary<long, double> Split(
        IStoreReader store, SlotGrid grid, long storeKey, IEnumerable<(int First, int End)> slots, SaleFigure figure,
        Column dimension)
    {
        long DayOf(int slot) => grid.FirstDay + (slot * grid.Minutes / (24 * 60));

        // A business day that starts after midnight also holds the small hours of the next date.
        var within = slots.Select(range =>
            Invariant($"({new DayRange(DayOf(range.First) - 1, DayOf(range.End - 1)).Sql}")
            + Invariant($" AND {SlotSql(store, grid)} BETWEEN {range.First} AND {range.End - 1})"));
        var inCategory = figure.Category is { } category ? Invariant($"category = {category}") : "TRUE";
        return store.Query(
            Invariant($"""
                SELECT {dimension.Name}, {(figure.IsRevenue ? RevenueSql : TransactionsSql)} FROM sale_lines
                WHERE local_day >= {grid.FirstDay} AND store = {storeKey} AND is_return = {(figure.IsReturns ? 1 : 0)}
                    AND {inCategory} AND ({string.Join(" OR ", within.DefaultIfEmpty("FALSE"))})
                GROUP BY 1
                """),
            row => (row.Whole(0), row.Real(1) ?? 0)).ToDictionary();
    }

    private static string SlotSql(IStoreReader store, SlotGrid grid) => store.Divide(
        Invariant($"occurred_at + utc_offset * 1000000 - {grid.FirstDay * EventTime.MicrosPerDay}"),
        grid.Minutes * 60 * EventTime.MicrosPerSecond);

    private static string ScopeSql(LineScope scope)
    {
        var (stores, firstDay) = scope.Reread;
        var keys = string.Join(", ", stores.Select(key => Invariant($"{key}")));
        var reread = stores.Length == 0 ? "FALSE" : Invariant($"(local_day >= {firstDay} AND store IN ({keys}))");
        return scope.After is { } revision
            ? Invariant($"{scope.Days.Sql} AND (revision > {revision} OR {reread})")
            : scope.Days.Sql;
    }
}

namespace LiveInsight.Sales;

internal sealed class CustomerSales : ICustomerSales
{
    public const string ItemSql = "CASE WHEN sku <> 0 THEN sku ELSE product END";

    public List<(long Customer, long Receipts, long Days)> Receipts(IStoreReader store, DayRange days) => store.Query(
        $"""
        SELECT customer, count(DISTINCT group_key), count(DISTINCT local_day) FROM sale_lines
        WHERE {days.Sql} AND customer <> 0 GROUP BY 1
        """,
        row => (row.Whole(0), row.Whole(1), row.Whole(2)));

    public List<(long Customer, long Day)> Visits(IStoreReader store) => store.Query(
        "SELECT DISTINCT customer, local_day FROM sale_lines WHERE customer <> 0 AND is_return = 0",
        row => (row.Whole(0), row.Whole(1)));

    public List<CustomerAccount> Accounts(IStoreReader store) => store.Query(
        """
        SELECT customer, currency, segment, min(local_day), max(local_day) AS last_day,
            count(DISTINCT CASE WHEN is_return = 0 THEN local_day END) AS visits, sum(amount)
        FROM sale_lines WHERE customer <> 0 GROUP BY 1, 2, 3
        ORDER BY segment = 0, last_day DESC, visits DESC, 1, 2, 3
        """,
        row => new CustomerAccount(
            row.Whole(0), row.Whole(1), row.Whole(2), row.Whole(3), row.Whole(4), row.Whole(5), row.Sum(6)));

    public List<CustomerSpending> Spending(IStoreReader store) => store.Query(
        """
        SELECT customer, product, brand, category, currency, sum(amount), sum(quantity)
        FROM sale_lines WHERE customer <> 0 GROUP BY 1, 2, 3, 4, 5
        """,
        row => new CustomerSpending(
            row.Whole(0), row.Whole(1), row.Whole(2), row.Whole(3), row.Whole(4), row.Sum(5), row.Sum(6)));

    public List<DailyPurchase> Purchases(IStoreReader store, DayRange days) => store.Query(
        $"""
        SELECT local_day, customer, {ItemSql}, country, city, store, count(*) {FromPurchases(days)}
        GROUP BY 1, 2, 3, 4, 5, 6 ORDER BY 1, 2, 3, 4, 5, 6
        """,
        row => new DailyPurchase(
            (int)row.Whole(0), row.Whole(1), row.Whole(2), row.Whole(3), row.Whole(4), row.Whole(5),
            (int)row.Whole(6)));

    public List<(long Sku, long Product)> ItemNames(IStoreReader store, DayRange days) => store.Query(
        $"SELECT sku, product {FromPurchases(days)} GROUP BY 1, 2 ORDER BY product = 0, count(*) DESC, 2",
        row => (row.Whole(0), row.Whole(1)));

    public BasketCounts Baskets(IStoreReader store, DayRange days) => new(
        store.Whole($"SELECT count(DISTINCT group_key) {FromPurchases(days)}"),
        store.Query(
            $"SELECT {ItemSql}, count(DISTINCT group_key) {FromPurchases(days)} GROUP BY 1",
            row => (row.Whole(0), row.Whole(1))).ToDictionary());

    public List<(long Item, long Shared)> SharedBaskets(IStoreReader store, DayRange days, long item) =>
        store.Query(
            $"""
            SELECT {ItemSql}, count(DISTINCT group_key) {FromPurchases(days)}
                AND group_key IN (SELECT group_key {FromPurchases(days)} AND {ItemSql} = $1)
            GROUP BY 1
            """,
            row => (row.Whole(0), row.Whole(1)),
            item);

    private static string FromPurchases(DayRange days) =>
        $"FROM sale_lines WHERE {days.Sql} AND is_return = 0 AND kind = 0"
        + " AND (quantity IS NULL OR quantity > 0) AND (sku <> 0 OR product <> 0)";
}

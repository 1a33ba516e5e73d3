using LiveInsight.Forecasting.Ranking;

namespace LiveInsight.Forecasting.Customers;

internal sealed record ShopItem(long Key, string? Sku, string? Product);

/// <summary>Who bought what in the two years before a day, of goods alone and with returns left out.</summary>
internal sealed class Shop
{
    /// <summary>An item is its sku, or else its product.</summary>
    public const string ItemSql = "CASE WHEN sku <> 0 THEN sku ELSE product END";

    private const int MostDays = 730;

    private readonly List<Line> lines;
    private readonly KeyIndex regions = new();

    /// <param name="before">The first day to leave out; null for none.</param>
    public Shop(IStoreReader store, long? before)
    {
        Today = (int)(before ?? store.Whole("SELECT max(local_day) FROM sale_lines") + 1);
        Condition = $"{new DayRange(Today - MostDays, Today - 1).Sql} AND is_return = 0 AND kind = 0"
            + " AND (quantity IS NULL OR quantity > 0) AND (sku <> 0 OR product <> 0)";
        var customer = WalkIns.CustomerSql(store, new DayRange(Today - MostDays, Today - 1));
        lines = store.Query(
            $"""
            SELECT local_day, {customer}, {ItemSql}, country, city, store, count(*) FROM sale_lines
            WHERE {Condition} GROUP BY 1, 2, 3, 4, 5, 6 ORDER BY 1, 2, 3, 4, 5, 6
            """,
            row => new Line(
                (int)row.Whole(0), row.Whole(1), ItemKeys.Add(row.Whole(2)), row.Whole(3), row.Whole(4), row.Whole(5),
                (int)row.Whole(6)));

        // The widest kind of place that tells customers apart.
        Func<Line, long>[] places = [line => line.Country, line => line.City, line => line.Store];
        var named = lines.FindAll(line => line.Customer != NameKey.Unknown);
        var region = Array.Find(places, place => named.Select(place).Distinct().Skip(1).Any()) ?? (_ => NameKey.Unknown);
        Purchase[] purchases =
        [
            .. named.Select(line => new Purchase(CustomerKeys.Add(line.Customer), line.Item, line.Day, regions.Add(region(line))))
                .Distinct(),
        ];
        HomeStores = new long[CustomerKeys.Count];
        named.ForEach(line => HomeStores[CustomerKeys.IndexOf(line.Customer)] = line.Store);

        var products = store
            .Query(
                $"SELECT sku, product FROM sale_lines WHERE {Condition} GROUP BY 1, 2 ORDER BY product = 0, count(*) DESC, 2",
                row => (Sku: row.Whole(0), Product: row.Whole(1)))
            .DistinctBy(pair => pair.Sku == NameKey.Unknown ? pair.Product : pair.Sku)
            .ToDictionary(pair => pair.Sku == NameKey.Unknown ? pair.Product : pair.Sku);
        Names = store.NamesOf(
        [
            .. products.Values.SelectMany(pair => new[] { pair.Sku, pair.Product }), .. CustomerKeys.Keys, .. regions.Keys,
        ]);
        string? NameOf(long key) => Names.GetValueOrDefault(key);
        Items = [.. ItemKeys.Keys.ToArray().Select(key => new ShopItem(key, NameOf(products[key].Sku), NameOf(products[key].Product)))];
        Purchases = new Purchases(CustomerKeys.Count, [.. Items.Select(item => item.Product)], regions.Count, purchases);
    }

    public int Today { get; }

    /// <summary>Picks the same lines in SQL.</summary>
    public string Condition { get; }

    public KeyIndex CustomerKeys { get; } = new();

    public KeyIndex ItemKeys { get; } = new();

    /// <summary>Where each customer last bought.</summary>
    public long[] HomeStores { get; }

    public IReadOnlyDictionary<long, string> Names { get; }

    public IReadOnlyList<ShopItem> Items { get; }

    public Purchases Purchases { get; }

    public string? RegionName(int region) => Names.GetValueOrDefault(regions.Keys[region]);

    /// <summary>Items by their share of recent sale lines, anonymous ones too; empty for a place that has sold nothing.</summary>
    /// <param name="place">The key of a country, city or store; null for everywhere.</param>
    public List<(int Item, double Share)> BestSellers(long? place)
    {
        var sold = lines
            .Where(line => place is null || place == line.Country || place == line.City || place == line.Store)
            .AggregateBy(line => line.Item, 0.0, (sum, line) => sum + (line.Count * Math.Pow(0.5, (Today - line.Day) / 21.0)))
            .ToList();
        var total = sold.Sum(item => item.Value);
        return [.. sold.OrderByDescending(item => item.Value).Select(item => (item.Key, item.Value / total))];
    }

    private readonly record struct Line(int Day, long Customer, int Item, long Country, long City, long Store, int Count);
}

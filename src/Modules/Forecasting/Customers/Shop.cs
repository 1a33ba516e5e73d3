using LiveInsight.Forecasting.Ranking;

namespace LiveInsight.Forecasting.Customers;

internal sealed record ShopItem(long Key, string? Sku, string? Product);

/// <summary>Who bought what in the two years before a day, of goods alone and with returns left out.</summary>
internal sealed class Shop
{
    private const int MostDays = 730;

    private readonly List<Line> lines;
    private readonly KeyIndex regions = new();

    /// <param name="today">The first day to leave out.</param>
    public Shop(IStoreReader store, ICustomerSales sales, long today)
    {
        Today = (int)today;
        var walkIns = WalkIns.Find(store, sales, Days);
        lines = sales.Purchases(store, Days).ConvertAll(bought => new Line(
            bought.Day, walkIns.Contains(bought.Customer) ? NameKey.Unknown : bought.Customer,
            ItemKeys.Add(bought.Item), bought.Country, bought.City, bought.Store, bought.Lines));

        // The widest kind of place that tells customers apart.
        Func<Line, long>[] places = [line => line.Country, line => line.City, line => line.Store];
        var named = lines.FindAll(line => line.Customer != NameKey.Unknown);
        var region = Array.Find(places, place => named.Select(place).Distinct().Skip(1).Any())
            ?? (_ => NameKey.Unknown);
        Purchase[] purchases =
        [
            .. named.Select(
                line => new Purchase(CustomerKeys.Add(line.Customer), line.Item, line.Day, regions.Add(region(line))))
                .Distinct(),
        ];
        HomeStores = new long[CustomerKeys.Count];
        named.ForEach(line => HomeStores[CustomerKeys.IndexOf(line.Customer)] = line.Store);

        var products = sales.ItemNames(store, Days)
            .DistinctBy(pair => pair.Sku == NameKey.Unknown ? pair.Product : pair.Sku)
            .ToDictionary(pair => pair.Sku == NameKey.Unknown ? pair.Product : pair.Sku);
        Names = store.NamesOf(
        [
            .. products.Values.SelectMany(pair => new[] { pair.Sku, pair.Product }), .. CustomerKeys.Keys,
            .. regions.Keys,
        ]);
        string? NameOf(long key) => Names.GetValueOrDefault(key);
        Items = [.. ItemKeys.Keys.ToArray()
            .Select(key => new ShopItem(key, NameOf(products[key].Sku), NameOf(products[key].Product)))];
        Purchases =
            new Purchases(CustomerKeys.Count, [.. Items.Select(item => item.Product)], regions.Count, purchases);
    }

    public int Today { get; }

    public DayRange Days => new(Today - MostDays, Today - 1);

    public KeyIndex CustomerKeys { get; } = new();

    public KeyIndex ItemKeys { get; } = new();

    /// <summary>Where each customer last bought.</summary>
    public long[] HomeStores { get; }

    public IReadOnlyDictionary<long, string> Names { get; }

    public IReadOnlyList<ShopItem> Items { get; }

    public Purchases Purchases { get; }

    public string? RegionName(int region) => Names.GetValueOrDefault(regions.Keys[region]);

    /// <summary>
    /// Items by their share of recent sale lines, anonymous ones too; empty for a place that has sold nothing.
    /// </summary>
    /// <param name="place">The key of a country, city or store; null for everywhere.</param>
    public List<(int Item, double Share)> BestSellers(long? place)
    {
        var sold = lines
            .Where(line => place is null || place == line.Country || place == line.City || place == line.Store)
            .AggregateBy(
                line => line.Item, 0.0, (sum, line) => sum + (line.Count * Math.Pow(0.5, (Today - line.Day) / 21.0)))
            .ToList();
        var total = sold.Sum(item => item.Value);
        return [.. sold.OrderByDescending(item => item.Value).Select(item => (item.Key, item.Value / total))];
    }

    private readonly record struct Line(
        int Day, long Customer, int Item, long Country, long City, long Store, int Count);
}

using System.Globalization;
using System.Text;

namespace LiveInsight.Bench;

/// <summary>
/// A chain of 200 stores and 30,000 items, for the two years up to now: its sales in order of time, and a later export
/// in which 1% of the orders have changed.
/// </summary>
internal sealed class ChainData : IDisposable
{
    public const string Header =
        "transaction,time,updated_at,store,seller,category,sku,product,payment,quantity,amount,cost,currency";

    private const int Stores = 200, Items = 30_000, Days = 731, FullLines = 20_000_000, LinesPerOrder = 4;

    private readonly Sandbox files = new();
    private readonly Random random = new(21);

    private ChainData(BenchRun run)
    {
        var (now, orders) = (DateTime.UtcNow, run.Scaled(FullLines) / LinesPerOrder);
        using StreamWriter sales = new(Sales), changes = new(Changes);
        sales.WriteLine(Header);
        changes.WriteLine(Header);
        for (; Orders < orders; Orders++)
        {
            var time = now - (TimeSpan.FromDays(Days) * (1 - ((double)Orders / orders)));
            var (store, basket) = (Skewed(Stores, 1.3), NewBasket());
            sales.Write(Order(Orders, time, time, store, basket));
            if (Orders % 100 == 0)
            {
                basket[0].Quantity++;
                changes.Write(Order(Orders, time, time.AddSeconds(1), store, basket));
            }

            Lines += basket.Length;
            Revenue += basket.Sum(AmountOf);
        }

        Console.WriteLine(FormattableString.Invariant($"(a generated chain: {Lines:N0} lines in {Orders:N0} orders)"));
    }

    public int Orders { get; }

    public int Lines { get; }

    /// <summary>With the changes.</summary>
    public decimal Revenue { get; }

    public string Sales => files.PathOf("sales.csv");

    public string Changes => files.PathOf("changes.csv");

    public static ChainData Of(BenchRun run) => run.Shared(() => new ChainData(run));

    public static string NumberOf(int order) => FormattableString.Invariant($"R{order:00000000}");

    public static string StoreName(int store) => FormattableString.Invariant($"Store {store + 1}");

    public static string ItemName(int item) => FormattableString.Invariant($"Article {item + 1}");

    /// <summary>The lines of an order that is made at this moment.</summary>
    public string NewOrder(int number) =>
        Order(number, DateTime.UtcNow, DateTime.UtcNow, Skewed(Stores, 1.3), NewBasket());

    public void Dispose() => files.Dispose();

    private static decimal AmountOf((int Item, int Quantity) line) => line.Quantity * (0.49m + (line.Item % 97 * 0.2m));

    private static string Order(
        int order, DateTime time, DateTime updated, int store, (int Item, int Quantity)[] basket)
    {
        var head = FormattableString.Invariant(
            $"{NumberOf(order)},{time:s}Z,{updated:s}Z,{StoreName(store)},Seller {(store * 8) + (order % 8)}");
        var (csv, payment) = (new StringBuilder(), order % 3 == 0 ? "Cash" : "Card");
        foreach (var line in basket)
        {
            var (item, amount) = (line.Item, AmountOf(line));
            csv.Append(CultureInfo.InvariantCulture, $"{head},Aisle {item % 40},{100_000 + item},{ItemName(item)},")
                .Append(CultureInfo.InvariantCulture, $"{payment},{line.Quantity},{amount},{amount * 0.6m:0.00},EUR\n");
        }

        return csv.ToString();
    }

    /// <summary>Lower numbers are drawn more often, the more so the larger the power.</summary>
    private int Skewed(int count, double power) => (int)(count * Math.Pow(random.NextDouble(), power));

    private (int Item, int Quantity)[] NewBasket() =>
    [
        .. Enumerable.Range(0, random.Next(1, 2 * LinesPerOrder))
            .Select(_ => (Item: Skewed(Items, 3), Quantity: 1 + Skewed(4, 3)))
            .DistinctBy(line => line.Item),
    ];
}

using LiveInsight.Tests.Engine;

namespace LiveInsight.Tests.Versions;

/// <summary>
/// A shop whose orders are edited, renamed, refunded and voided, and the exports that its till writes.
/// </summary>
internal sealed class Shop(Random random)
{
    public const string Header = "transaction,time,store,status,sku,product,category,payment,quantity,amount\n";

    private static readonly DateTimeOffset Opening = new(2025, 3, 29, 9, 0, 0, TimeSpan.Zero);

    private readonly string[] names = [.. Enumerable.Range(0, 12).Select(item => $"Item {item}")];

    // Amounts never repeat, so no order returns to a version that was seen before.
    private int cents = 100;
    private int receipts;

    /// <summary>By rising time.</summary>
    public List<Order> Orders { get; } = [];

    public void Trade(int orders)
    {
        for (var order = 0; order < orders; order++)
        {
            var items = Enumerable.Range(0, names.Length).OrderBy(_ => random.Next()).Take(random.Next(1, 5));
            Open([.. items.Select(item => new Item(item, random.Next(1, 4), NextAmount()))]);
        }
    }

    public void Change(int changes)
    {
        foreach (var index in random.GetItems([.. Enumerable.Range(0, Orders.Count)], changes).Distinct())
        {
            var (order, items) = (Orders[index], Orders[index].Items);
            var repriced = items[0] with { Quantity = items[0].Quantity + 1, Amount = NextAmount() };
            var other = Enumerable.Range(0, names.Length).Except(items.Select(item => item.Sku)).First();
            switch (order.IsVoid ? -1 : random.Next(6))
            {
                case 0: Orders[index] = order with { Items = [repriced, .. items[1..]] }; break;
                case 1: Orders[index] = order with { Items = [repriced, .. items.Skip(2)] }; break;
                case 2: Orders[index] = order with { Items = [.. items, new Item(other, 1, NextAmount())] }; break;
                case 3: Orders[index] = order with { IsVoid = true }; break;
                case 4: Open([items[0] with { Quantity = -1, Amount = -NextAmount() }]); break;
                case 5: names[items[0].Sku] += "+"; break;
            }
        }
    }

    /// <summary>The orders from one on, as they now stand.</summary>
    public List<Row> Export(int first) =>
    [
        .. Orders.Skip(first).SelectMany(order => order.Items.Select(item => new Row(
            order.Number, item.Sku, order.IsVoid,
            new Line(order.Time, item.Amount)
            {
                // The till starts its numbers again each day.
                Transaction = $"R{order.Number % 24}",
                Store = order.Number % 3 == 0 ? "North" : "South",
                Product = names[item.Sku],
                Category = item.Sku % 2 == 0 ? "Food" : "Drink",
                Payment = order.Number % 2 == 0 ? "Cash" : "Card",
                Quantity = item.Quantity,
            }))),
    ];

    /// <summary>Every stored view, and some queries on history, must give what the lines give.</summary>
    public static void Check(TestServer server, IEnumerable<Line> books)
    {
        var (naive, queries) = (new NaiveSales(books, TimeZoneInfo.Utc), server.Get<IQueries>());
        var asked = queries.Views.Where(view => view.Dataset == "sales")
            .Select(view => new Query("sales") { By = view.By, Window = view.Window })
            .Append(new Query("sales") { By = ["product", "payment"], Window = Window.Week });
        Assert.All(asked, query => Assert.Equal(naive.Answer(query), NaiveSales.Describe(queries.Run(query), query)));
    }

    private decimal NextAmount() => (cents += random.Next(1, 9)) * (random.Next(4) == 0 ? 10_001 : 1) / 100m;

    private void Open(Item[] items) =>
        Orders.Add(new Order(receipts, Opening.AddMinutes(83 * receipts++), items, IsVoid: false));

    internal sealed record Item(int Sku, int Quantity, decimal Amount);

    internal sealed record Order(int Number, DateTimeOffset Time, Item[] Items, bool IsVoid);

    internal sealed record Row(int Order, int Sku, bool IsVoid, Line Line)
    {
        public string Csv => FormattableString.Invariant(
            $"{Line.Transaction},{Line.Time:yyyy-MM-dd HH:mm},{Line.Store},{(IsVoid ? "cancelled" : "paid")},S{Sku},{Line.Product},")
            + FormattableString.Invariant($"{Line.Category},{Line.Payment},{Line.Quantity},{Line.Amount}\n");
    }
}

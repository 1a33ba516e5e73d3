using static LiveInsight.Tests.Forecasting.Trade;

namespace LiveInsight.Tests.Forecasting;

public sealed class CustomerTests
{
    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Recommends_from_habit_likeness_region_and_stock(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        string[] tea = ["Tea", "Scones", "Jam"], wine = ["Wine", "Brie", "Olives"];

        // Two kinds of customer, each of whom has yet to try one thing of their kind.
        await sandbox.Load("transaction,time,customer,country,sku,product,quantity,unit_price",
            from day in Days("2025-01-01", "2025-04-01", 6)
            from customer in Enumerable.Range(0, 24)
            from product in (customer < 15 ? tea : wine).Where((_, index) => index != customer % 3 || customer % 2 == 1)
            let country = customer < 15 ? "Wales" : "France"
            select (FormattableString)$"{customer},{day:O}T10:00:00,C{customer},{country},{product.ToUpperInvariant()},{product},1,2");
        await sandbox.Load("customer,country,segment", [$"Newcomer,France,Budget"]);
        async Task<List<(string? Product, string? Reason)>> Offers(params string[] options) =>
            [.. (await sandbox.Rows(["recommend", .. options]))
                .Select(row => (row.Text("product"), row.Text("reason")))];

        var regular = await Offers("--customer", "c0");
        Assert.Equal(5, regular.Count);
        Assert.Equal(["Jam", "Scones"], regular.Take(2).Select(offer => offer.Product).Order());
        Assert.Equal("Bought 15 times, last a day ago", regular[0].Reason);
        Assert.Equal("Tea", (await Offers("--customer", "C0", "--new-only"))[0].Product);
        Assert.Equal("Wine", (await Offers("--customer", "C18", "--new-only"))[0].Product);
        Assert.Equal(24 * 2, (await Offers("--all", "--top", "2")).Count);
        Assert.All(
            await Offers("--customer", "Newcomer", "--top", "3"),
            offer => Assert.Equal((true, "Best seller in France"), (wine.Contains(offer.Product), offer.Reason)));
        Assert.Contains((await Offers("--customer", "Nobody"))[0].Product, tea);

        // Of the 24 baskets of a day, 8 hold wine, 7 brie and 6 both.
        var together = await sandbox.Rows("recommend", "--sku", "wine");
        Assert.Equal(["Brie", "Olives"], together.Select(row => row.Text("product")).Order());
        Assert.Equal(
            Math.Round(6m * 24 / 8 / 7, 2), together.Single(row => row.Text("product") == "Brie").Number("lift"));

        await sandbox.Load("time,sku,on_hand", [$"2025-04-01T00:00:00,JAM,0"]);
        Assert.DoesNotContain(await Offers("--all"), offer => offer.Product == "Jam");
        Assert.Equal(2, (await sandbox.Run("recommend")).Exit);
        Assert.Contains(
            "Wine", (await sandbox.Run("recommend", "--sku", "Wyne")).Error, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task Only_goods_are_offered_only_customers_are_counted_and_nobody_is_loyal_for_one_purchase()
    {
        using var sandbox = new Sandbox();
        var visits = Enumerable.Range(0, 90)
            .Select(number => (Id: $"C{number}", Day: Date("2025-01-01").AddDays(number)))
            .Concat(Enumerable.Range(0, 6).Select(number => (Id: $"C{number}", Day: Date("2025-02-10"))))
            .Concat(Enumerable.Range(0, 40)
                .Select(number => (Id: number < 5 ? "Guest" : "9999", Day: Date("2025-03-01"))));
        await sandbox.Load("transaction,time,customer,product,kind,quantity,unit_price",
            visits.SelectMany((visit, receipt) => new FormattableString[]
        {
            $"{receipt},{visit.Day:O}T10:00:00,{visit.Id},{(receipt % 25 == 0 ? "Rare" : $"Item {receipt % 3}")},goods,1,{1 + receipt}",
            $"{receipt},{visit.Day:O}T10:00:00,{visit.Id},Postage,shipping,1,3",
            $"{receipt},{visit.Day:O}T10:00:00,{visit.Id},{(receipt % 25 == 0 ? "Odd" : "Bag")},goods,1,1",
        }));

        var offers = await sandbox.Rows("recommend", "--all");
        var segments = await sandbox.Rows("segments");
        var january = (await sandbox.Rows("segments", "--retention"))[0];

        Assert.Equal(90, offers.DistinctBy(row => row.Text("customer")).Count());
        Assert.DoesNotContain(offers, row => row.Text("product") == "Postage");
        Assert.Empty(await sandbox.Rows("recommend", "--sku", "Rare"));
        Assert.Equal(
            ["New 30", "Occasional 6", "One-time 54"],
            segments.Select(row => FormattableString.Invariant($"{row.Text("segment")} {row.Number("customers")}"))
                .Order(StringComparer.Ordinal));
        Assert.Equal([31, 0.1935m, 0.1935m, 0], ((string[])["customers", "repeat_rate", "month_1", "month_2"])
            .Select(name => january.Number(name)));
        Assert.Equal(System.Text.Json.JsonValueKind.Null, january.GetProperty("month_3").ValueKind);
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Segments_are_computed_until_the_reference_states_them(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        (string Id, string First, string End, int Step)[] customers =
        [
            ("ann", "2025-01-01", "2025-07-01", 2), ("bob", "2025-06-30", "2025-07-01", 1),
            ("cy", "2025-01-01", "2025-06-01", 5),
            ("di", "2025-05-01", "2025-05-20", 9), ("ed", "2025-01-01", "2025-03-01", 1),
            ("flo", "2025-01-05", "2025-01-06", 1),
        ];
        await sandbox.Load("time,customer,product,brand,quantity,unit_price", customers.SelectMany(
            customer => Days(customer.First, customer.End, customer.Step),
            (customer, day) => (FormattableString)$"{day:O}T10:00:00,{customer.Id},Tea,Leaf,1,0.10"));
        async Task<string> Members(string segment) =>
            string.Join(
                ' ', (await sandbox.Rows("segments", segment, "--customers")).Select(row => row.Text("customer")));

        foreach (var (segment,
            customer) in new[] { "Champions", "New", "Loyal", "Occasional", "at risk", "One-time" }.Zip(customers))
        {
            Assert.Equal(customer.Id, await Members(segment));
        }

        await sandbox.Load(
            "customer_id,customer_segment", [$"ann,Premium", $"bob,premium", $"zoe,Premium", $"cy,Budget"]);
        Assert.Equal(("ann bob zoe", "di ed flo"), (await Members("Premium"), await Members("Unassigned")));
        var bought = Assert.Single(await sandbox.Rows("segments", "Premium", "--by", "product,brand"));
        Assert.Equal(("Leaf", 9.2m, 2), (bought.Text("brand"), bought.Number("revenue"), bought.Number("customers")));
    }
}

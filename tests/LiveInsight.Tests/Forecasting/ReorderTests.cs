using static LiveInsight.Tests.Forecasting.Trade;

namespace LiveInsight.Tests.Forecasting;

public sealed class ReorderTests
{
    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task What_has_sold_out_is_reordered_and_what_has_stopped_selling_is_not(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        int Until(DateOnly day, string end) => day < Date(end) ? 20 : 0;
        await sandbox.LoadUnits(Days("2024-10-01", "2025-03-01"), day =>
        [
            ("Steady", 20), ("RanOut", Until(day, "2025-02-15")), ("FoundEmpty", Until(day, "2025-02-15")),
            ("Restocked", Until(day, "2025-02-15")), ("Unwanted", Until(day, "2025-02-15")),
            ("Delisted", Until(day, "2024-11-01")),
        ]);
        await sandbox.Load("time,store,product,on_hand,received",
        [
            $"2025-02-10,Main,RanOut,100,", $"2025-03-01,Main,FoundEmpty,0,", $"2025-02-10,Main,Restocked,100,",
            $"2025-03-01,Main,Restocked,,50", $"2025-02-10,Main,Unwanted,130,", $"2024-11-01,Main,Delisted,0,",
        ]);

        var rows = (await sandbox.Rows("reorder")).ToDictionary(row => row.Text("product")!);

        foreach (var name in new[] { "RanOut", "FoundEmpty", "Restocked" })
        {
            Assert.InRange(rows[name].Number("order") + rows[name].Number("on_hand"), 195, 220);
            Assert.Equal(14, rows[name].Number("days_out"));
            Assert.InRange(rows[name].Number("lost_revenue"), 550, 570);
        }

        Assert.Equal((0, 0), (rows["Unwanted"].Number("order"), rows["Unwanted"].Number("days_out")));
        Assert.Equal(0, rows["Delisted"].Number("order"));
        Assert.Equal(("2025-02-15", null), (rows["RanOut"].Text("out_since"), rows["Restocked"].Text("out_since")));

        foreach (var (window, units) in new[] { ("day", 20), ("week", 140) })
        {
            var forecast = await sandbox.Rows(
                "forecast", "--by", "product", "--measure", "units", "--window", window, "--horizon", "2");
            var second = forecast.GroupBy(row => row.Text("product")!)
                .ToDictionary(series => series.Key, series => series.Last().Number("forecast"));
            Assert.All(["RanOut", "FoundEmpty", "Restocked"],
                name => Assert.InRange(second[name], units - 2, units + 2));
            Assert.Equal(0, second.GetValueOrDefault("Delisted"));
        }
    }

    [Fact]
    public async Task Orders_follow_the_suppliers_terms_and_what_is_on_its_way()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("stock:\n  suppliers:\n    acme: {lead_time: 13d, minimum: 500}");
        string[] products = ["Cased", "Bulk", "Coming", "Overdue", "Plenty"];
        await sandbox.LoadUnits(Days("2025-01-01", "2025-03-01"), _ => [.. products.Select(product => (product, 10))]);
        await sandbox.Load("Product,Supplier,Lead Time,Case Size,MOQ,Cost Price",
            [$"Cased,Acme,,144,,0.50", $"Bulk,Zenith,1,,500,", $"Coming,Zenith,,,,", $"Overdue,Zenith,,,,"]);
        await sandbox.Load("time,store,product,on_hand,on_order,received",
        [
            .. products.Select(product =>
                (FormattableString)$"2025-02-28T22:00:00,Main,{product},{(product == "Plenty" ? 900 : 10)},,"),
            $"2025-02-26,Main,Coming,,100,", $"2025-02-27,Main,Coming,,,40", $"2025-01-20,Main,Overdue,,100,",
        ]);

        var order = await sandbox.Rows("reorder", "--purchase-order");

        Assert.Equal(["Cased", "Bulk", "Coming", "Overdue"], order.Select(row => row.Text("product")));
        Assert.Equal([288, 2, 144, 500], ((string[])["order", "packs", "order_value", "supplier_minimum"])
            .Select(name => order[0].Number(name)));
        Assert.Equal((500, 60), (order[1].Number("order"), order[3].Number("order") - order[2].Number("order")));
        Assert.Single(await sandbox.Rows("reorder", "--where", "supplier=ACME"));

        await using var server = await sandbox.Serve();
        Assert.Equal(
            (await server.Rows("/api/v1/forecast/reorder")).Where(row => row.Number("order") > 0)
                .Select(row => row.ToString()),
            (await server.Rows("/api/v1/stock/reorder")).Select(row => row.ToString()));
        Assert.Equal(
            (await server.Rows("/api/v1/forecast/reorder?order=daily_units")).Take(2).Select(row => row.ToString()),
            (await server.Rows("/api/v1/forecast/reorder?order=daily_units&top=2")).Select(row => row.ToString()));
    }

    [Fact]
    public async Task A_stores_advice_is_the_same_alone_as_in_its_chain()
    {
        using var sandbox = new Sandbox();
        var random = new Random(1);
        var items = Enumerable.Range(0, 120 * 2).Select(item => $"S{item / 2},P{item % 2}").ToList();
        await sandbox.Load("time,store,sku,quantity,unit_price", Days("2025-02-01", "2025-03-01")
            .SelectMany(_ => items, (day, item) => (FormattableString)$"{day:O},{item},{1 + random.Next(9)},2"));
        await sandbox.Load("time,store,sku,on_hand", items.Select(item => (FormattableString)$"2025-03-01,{item},5"));

        var chain = await sandbox.Rows("reorder");

        Assert.Equal(items.Count, chain.Count(row => row.Number("order") > 20));
        Assert.Equal(
            chain.Where(row => row.Text("store") == "S7").Select(row => row.ToString()),
            (await sandbox.Rows("reorder", "--where", "store=s7")).Select(row => row.ToString()));
    }

    [Fact]
    public async Task Safety_stock_meets_the_service_level_on_demand_that_comes_in_waves()
    {
        using var sandbox = new Sandbox();
        var (random, days) = (new Random(2), Days("2024-06-01", "2025-03-11").ToList());
        var demand = Enumerable.Range(0, 150).Select(_ =>
        {
            var waves = days.Select(_ => Math.Exp(1.5 * random.NextDouble())).ToList();
            return days.Select((_, day) => (int)(8 * waves[(day + 4) / 9] * (0.8 + (0.4 * random.NextDouble()))))
                .ToList();
        }).ToList();
        await sandbox.LoadUnits(days, day =>
            [.. demand.Select((units, item) => ($"P{item}", units[days.IndexOf(day)]))]);
        await sandbox.Load("time,store,product,reorder_level,on_hand",
            demand.Select((_, item) => (FormattableString)$"2024-06-01,Main,P{item},0,1000000"));

        var covered = new List<bool>();
        foreach (var start in Enumerable.Range(1, 4).Select(cycle => days.Count - (11 * cycle)))
        {
            var rows = await sandbox.Rows("reorder", "--service-level", "0.9", "--as-of", $"{days[start]:O}");
            covered.AddRange(
                rows.Select(row => demand[int.Parse(row.Text("product")![1..], null)].Skip(start).Take(10).Sum()
                <= row.Number("expected_demand") + row.Number("safety_stock")));
        }

        Assert.InRange(covered.Average(isCovered => isCovered ? 1.0 : 0), 0.86, 0.94);
    }

    [Fact]
    public async Task The_fresh_sheet_is_for_the_next_day_that_the_shop_opens()
    {
        using var sandbox = new Sandbox();
        await sandbox.LoadUnits(Days("2025-01-06", "2025-03-02").Where(day => day.DayOfWeek != DayOfWeek.Sunday), day =>
            [("Loaf", (day.DayOfWeek == DayOfWeek.Monday ? 40 : 100) + (day.DayNumber % 5)), ("Bun", 9), ("Pie", 5),
                ("Tart", 5), ("Roll", 5)]);

        var sheet = await sandbox.Rows("reorder", "--fresh");

        Assert.Equal(5, sheet.Count(row => row.Text("date") == "2025-03-03"));
        Assert.InRange(sheet[0].Number("make"), Math.Floor(sheet[0].Number("forecast")), 55);
    }
}

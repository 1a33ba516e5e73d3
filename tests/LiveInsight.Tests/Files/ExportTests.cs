namespace LiveInsight.Tests.Files;

public sealed class ExportTests
{
    public static TheoryData<string> Names => [.. ShopExports.All.Select(export => export.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task An_unknown_export_gives_what_the_till_billed(string name)
    {
        var export = ShopExports.All.Single(each => each.Name == name);

        var inspected = await Inspected.Of(export.Text);

        inspected.Has(export.Lines, export.Revenue, export.Rejected);
        Assert.Equal(export.Voided, inspected.Report.Number("not_counted"));
        Assert.Equal((export.Tax, export.Units), (inspected.Total.Number("tax"), inspected.Total.Number("units")));
    }

    [Fact]
    public async Task Loading_gives_the_totals_that_inspect_shows()
    {
        using var sandbox = new Sandbox();
        foreach (var (index, export) in ShopExports.All.Index())
        {
            sandbox.Write($"exports/{index}.txt", export.Text);
        }

        // These are different shops, though they name no store and number their receipts alike.
        var ledger = (await sandbox.Json("ingest", "exports", "--set", "lines=add", "--set", "grain=line")).AsLedger();

        var totals = await sandbox.Rows("query", "sales");
        Assert.Equal(Ledger.Of(ShopExports.All.Sum(export => export.Lines + export.Voided), 0,
            ShopExports.All.Sum(export => export.Rejected)), ledger);
        Assert.Equal(ShopExports.All.Sum(export => export.Revenue), totals.Sum(row => row.Number("revenue")));
        Assert.Equal(ShopExports.All.Sum(export => export.Tax), totals.Sum(row => row.Number("tax")));
        Assert.Contains(
            "Visa", (await sandbox.Rows("query", "sales", "--by", "payment")).Select(row => row.Text("payment")));
    }

    [Theory]
    [InlineData("Date,Item,Total\n01/02/2025,A,5\n03/02/2025,B,5", "--date-order", "dmy", 10)]
    [InlineData("Date,Item,Total\n13/02/2025,A,5\n02/14/2025,B,5", "--date-order", "dmy", 5)]
    [InlineData("Date;Item;Total\n2025-01-01;A;1.250\n2025-01-02;B;900", "--set", "decimal_mark=comma", 2150)]
    [InlineData("Date,Item,Total\n2025-01-01,A,\"1,250\"\n2025-01-02,B,900", "--set", "decimal_mark=point", 2150)]
    [InlineData("Date;Item;Total\n2025-01-01;A;1.25\n2025-01-02;B;2,50", "--set", "decimal_mark=comma", 2.5)]
    [InlineData(
        "Date;Item;Qty;Price\n2025-01-01;A;1.500;2,50\n2025-01-02;B;2.000;1,25", "--set", "decimal_mark=point", 6.25)]
    [InlineData("Item,Qty,Total\nA,1,5\nB,1,6", "--set", "time=2025-03-01", 11)]
    [InlineData("Time,Item,Qty,Total\n09:30,A,1,5\n10:30,B,1,6", "--set", "date=2025-03-01", 11)]
    [InlineData("Date,Item,Qty,Price,Discount\n2025-01-01,A,1,4,0.5\n2025-01-02,B,2,3,0.25", "--set",
        "discount_is=fraction", 6.5)]
    [InlineData(
        "Date,Item,Qty,Price,Discount\n2025-01-01,A,1,40,10\n2025-01-02,B,2,30,5", "--set", "discount_is=percent", 93)]
    [InlineData("Date,Item,Qty,Price,Discount,Total\n2025-01-01,A,2,4,1.2,8\n2025-01-02,B,2,3,0,6", "--set",
        "amount_is=before_discount", 12.8)]
    [InlineData(
        "Date,Item,Qty,Price,VAT %\n2025-01-01,A,1,10,20\n2025-01-02,B,2,10,5", "--set", "price_is=before_tax", 33)]
    [InlineData("Date,Item,Zq,Price\n2025-01-01,A,2,10\n2025-01-02,B,1,5", "--map", "quantity=Zq", 25)]
    [InlineData("Date,Item,Amount,Price\n2025-01-01,A,2,10.5\n2025-01-02,B,1,5.5", "--map", "quantity=Amount", 26.5)]
    [InlineData("Order,Date,Item,Total\n1,2025-01-01,A,30\n1,2025-01-01,B,30\n2,2025-01-01,A,10", "--map",
        "order_total=Total", 40)]
    [InlineData("Date,Item,Amount,Total\n2025-01-01,A,30,27.13\n2025-01-01,B,12,11.90", "--map", "amount=Total", 39.03)]
    [InlineData("Date,Item,Qty,Net Price,Discount\n2025-01-01,A,2,9,2.2", "--map", "discount=", 18)]
    [InlineData("Date,Total\n2025-01-03,1\n2025-02-03,1\n2025-04-03,1\n13/03/2025,1\n14/03/2025,1\n15/03/2025,1",
        "--date-order", "dmy", 6)]
    [InlineData("Zq,Zr,Item,Total\n2025-01-01,2025-01-02,A,5", "--map", "time=Zq", 5)]
    [InlineData("Date,Item,Total\n25-03-01,A,5", "--set", "date_order=ymd", 5)]
    public async Task A_doubt_is_refused_with_the_flag_that_settles_it(
        string text, string flag, string value, double revenue)
    {
        Assert.Contains($"{flag} {value}", (await Inspected.Of(text)).Refusal);
        Assert.Equal((decimal)revenue, (await Inspected.Of(text, flag, value)).Total.Number("revenue"));
    }

    [Fact]
    public async Task Evidence_at_the_end_of_a_file_decides_for_its_start()
    {
        var early = string.Concat(Enumerable.Repeat("01/02/2025;A;1;1.000;0;1.000\n", 3_000));

        var inspected = await Inspected.Of($"Date;Item;Qty;Price;Discount;Total\n{early}02/13/2025;B;2;5,50;10;9,90\n");

        inspected.Has(3_001, 3_000_009.90m);
        Assert.Equal(
            ("2025-01-02 00:00:00", 1.10m), (inspected.Total.Text("first"), inspected.Total.Number("discount")));
    }

    [Fact]
    public async Task A_saved_layout_is_recognised_and_inspect_writes_one()
    {
        using var sandbox = new Sandbox();
        var file = "Wann,Was,Wieviel\n01/02/2025,A,5\n"u8.ToArray();
        var saved = await sandbox.Run(
            "inspect", sandbox.Write("till.csv", file), "--map", "amount=Wieviel", "--map", "product=Was",
            "--date-order", "mdy", "--yaml");
        Assert.NotNull((await Inspected.Of(sandbox, file)).Refusal);

        sandbox.Configure(saved.Out);

        var inspected = await Inspected.Of(sandbox, file);
        Assert.Equal(
            ("2025-01-02 00:00:00", "A"), (inspected.Sample[0].Text("time"), inspected.Sample[0].Text("product")));
    }

    [Fact]
    public async Task Negative_weekly_sales_are_rejected_unless_a_setting_keeps_them()
    {
        using var sandbox = new Sandbox();
        var file =
            "Store,Dept,Date,Weekly_Sales,IsHoliday\n1,1,2012-02-03,10,FALSE\n1,2,2012-02-03,-4,TRUE\n1,3,2012-02-03,,TRUE\n"u8.ToArray();
        (await Inspected.Of(sandbox, file)).Has(1, 10, rejected: 2);

        sandbox.Configure("layouts:\n  weekly-sales:\n    set:\n      negatives: keep\n");

        (await Inspected.Of(sandbox, file)).Has(2, 6, rejected: 1);
    }

    [Fact]
    public async Task Currencies_are_not_added_up()
    {
        var inspected =
            await Inspected.Of("Date,Item,Total\n2025-01-01,A,€5.00\n2025-01-01,B,£7.00\n2025-01-01,C,1.00 EUR\n");

        Assert.Equal([("EUR", 6m), ("GBP", 7m)],
            inspected.Totals.Select(total => (total.Text("currency"), total.Number("revenue"))));
    }
}

using LiveInsight.Inventory;
using LiveInsight.Tests.Forecasting;

namespace LiveInsight.Tests.Stock;

public sealed class StockInputTests
{
    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Places_add_up_transfers_move_and_damaged_returns_stay_off_the_shelf(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        const string Sheet = "Date,Store,Bin,SKU,On Hand";
        await sandbox.Load(Sheet, [$"2025-03-03,Pier,Front,A,4", $"2025-03-03,Pier,Cellar,A,60"]);
        await sandbox.Load("Date,Store,Aisle,SKU,On Hand",
            [$"2025-03-03,Pier,1,B,7", $"2025-03-03,Pier,2,B,7", $"2025-03-03,Park,1,B,0"]);
        Assert.Equal("Park B 0, Pier A 64, Pier B 14", await Levels(sandbox));

        // A corrected sheet changes only the bin that it corrects.
        await sandbox.Load(Sheet, [$"2025-03-03,Pier,Front,A,4", $"2025-03-03,Pier,Cellar,A,50"]);
        await sandbox.Load("Date,From Store,To Store,SKU,Qty", [$"2025-03-04 09:00,Pier,Park,B,5"]);
        await sandbox.Load("Receipt,Date,Store,Type,SKU,Qty,Total,Restock",
        [
            $"1,2025-03-05 10:00,Pier,Sale,A,3,9.00,", $"2,2025-03-05 11:00,Pier,Return,A,1,3.00,No",
            $"3,2025-03-05 12:00,Pier,Return,A,1,3.00,Yes",
        ]);
        Assert.Equal("Park B 5, Pier A 52, Pier B 9", await Levels(sandbox));
        Assert.Equal(5, Assert.Single(await sandbox.Rows("reorder", "--where", "store=Park")).Number("on_hand"));

        var nowhere = sandbox.Write("nowhere.csv", "time,store,to_store,sku,transferred\n2025-03-06,Pier,Pier,A,1");
        Assert.Contains("to no other store", (await sandbox.Run("ingest", nowhere)).Error);
    }

    [Fact]
    public async Task A_closing_count_comes_after_the_sales_of_its_day()
    {
        using var sandbox = new Sandbox();
        await sandbox.Load("time,store,sku,quantity,unit_price", "ABC".SelectMany(sku =>
            new FormattableString[] { $"2025-03-30T23:30:00,Pier,{sku},2,1", $"2025-03-31T00:00:00,Pier,{sku},1,1" }),
            "--timezone", "Europe/Paris");
        await sandbox.Load("date,store,sku,on_hand", [$"2025-03-30,Pier,A,10"]);
        await sandbox.Load("date,store,sku,on_hand", [$"2025-03-30,Pier,B,10"], "--set", "count_is=closing");
        await sandbox.Load("Date,Store,SKU,Closing Stock", [$"2025-03-30,Pier,C,10"]);

        Assert.Equal("Pier A 7, Pier B 9, Pier C 9", await Levels(sandbox));
    }

    [Fact]
    public async Task Values_stock_at_cost_and_finds_what_is_dead()
    {
        using var sandbox = new Sandbox();
        await sandbox.Load("time,store,sku,on_hand,unit_cost",
            [$"2025-01-01,Pier,Idle,10,2.50", $"2025-01-01,Pier,Slow,10,1", $"2025-01-01,Pier,Busy,100,",
                $"2025-01-01,Pier,Fresh,0,"]);
        await sandbox.Load("time,store,sku,received", [$"2025-05-20,Pier,Fresh,5"]);
        await sandbox.Load("time,store,sku,quantity,amount,cost",
            [$"2025-01-02,Pier,Idle,2,8,", $"2025-04-01,Pier,Slow,1,3,", $"2025-06-01,Pier,Busy,4,20,12"]);

        var total = Assert.Single(await sandbox.Rows("query", "stock"));
        var dead = Assert.Single(await sandbox.Rows("query", "stock", "--by", "sku", "--where", "dead=true"));

        Assert.Equal(((8 * 2.5m) + 9 + (96 * 3), 1), (total.Number("value"), total.Number("uncosted_items")));
        Assert.Equal(("Idle", 20), (dead.Text("sku"), dead.Number("value")));
    }

    [Fact]
    public void Counts_give_one_level_in_any_order()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            Count[] counts = [.. Enumerable.Range(0, 6).Select(_ => random.Next(6))
                .Select(time => new Count(time, time / 3, random.Next(3), random.Next(3), random.Next(20)))];
            long Level() => Count.Total(counts.Aggregate(Array.Empty<Count>(), Count.Merge));

            var first = Level();
            random.Shuffle(counts);
            Assert.True(first == Level(), $"seed {seed}");
        }
    }

    private static async Task<string> Levels(Sandbox sandbox) =>
        string.Join(", ", (await sandbox.Rows("query", "stock", "--by", "store,sku"))
        .Select(row => FormattableString.Invariant($"{row.Text("store")} {row.Text("sku")} {row.Number("on_hand")}"))
        .Order(StringComparer.Ordinal));
}

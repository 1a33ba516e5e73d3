using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Engine;

/// <summary>What revenue, transactions, returns, names and time mean, from a file to a query.</summary>
public sealed class MeaningTests
{
    [Fact]
    public async Task Revenue_is_what_the_till_billed()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("sales.jsonl", """
            {"time":"2025-03-01T10:00:00","product":"stated","quantity":3,"unit_price":1,"discount":0.5,"tax":0.2,"amount":2.7}
            {"time":"2025-03-01T10:00:00","product":"worked out","quantity":0.333,"unit_price":9,"discount":0.5,"tax":0.25}
            {"time":"2025-03-01T10:00:00","product":"typed return","type":"return","quantity":2,"unit_price":5,"discount":1,"tax":0.9}
            {"time":"2025-03-01T10:00:00","product":"negative","quantity":-1,"unit_price":4}
            {"time":"2025-03-01T10:00:00","product":"written off","quantity":-6,"unit_price":0}
            {"time":"2025-03-01T10:00:00","product":"coupon","type":"sale","quantity":1,"amount":-1}
            """);
        await sandbox.Json("ingest", "sales.jsonl");

        var rows = (await sandbox.Rows("query", "sales", "--by", "product")).ToDictionary(
            row => row.Text("product")!,
            row => (row.Number("revenue"), row.Number("net_sales"), row.Number("units"), row.Number("returns")));
        Assert.Equal((2.7m, 2.5m, 3m, 0m), rows["stated"]);
        Assert.Equal((2.747m, 2.497m, 0.333m, 0m), rows["worked out"]);
        Assert.Equal((-9.9m, -9m, -2m, 1m), rows["typed return"]);
        Assert.Equal((-4m, -4m, -1m, 1m), rows["negative"]);
        Assert.Equal((0m, 0m, -6m, 0m), rows["written off"]);
        Assert.Equal((-1m, -1m, 1m, 0m), rows["coupon"]);
    }

    [Fact]
    public async Task Names_match_in_any_case_and_currencies_are_never_added()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("sales.csv", """
            transaction,time,store,customer,currency,amount
            a1,2025-03-01 10:00,Café Süd,17850.0,EUR,1
            A1,2025-03-01 10:01, CAFÉ SÜD ,17850,EUR,2
            a1,2025-03-02 10:00,café süd,017850,EUR,4
            a2,2025-03-02 10:00,café süd,017850,USD,8
            """);
        await sandbox.Json("ingest", "sales.csv");

        Assert.Equal(
            "store,customer,currency,revenue,transactions\nCafé Süd,017850,USD,8,1\nCafé Süd,017850,EUR,4,1\nCafé "
            + "Süd,17850,EUR,3,1\n",
            (await sandbox.Run("query", "sales", "--by", "store,customer", "--where", "store=CAFÉ süd", "--measures",
                "revenue,transactions", "--format", "csv")).Out);
    }

    [Fact]
    public async Task Each_store_follows_its_own_clock_and_late_reference_data_fills_the_gaps()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("zones.csv", "store,time_zone,city\nQueens,America/New_York,New York\n");
        sandbox.Write("types.csv", "store,store_type,size\nQueens,Large,900\nLeeds,Small,100\n");
        sandbox.Write("sales.csv", """
            time,store,amount
            2025-03-09 02:30,Queens,1
            2025-03-09 23:59,Queens,2
            2025-03-10T03:59:59Z,Queens,4
            2025-03-10T03:59:59Z,Leeds,8
            2025-03-30 23:30,Leeds,16
            """);
        await sandbox.Json("ingest", "sales.csv", "--reference", "zones.csv", "--timezone", "Europe/London");
        await sandbox.Json("ingest", "--reference", "types.csv", "sales.csv");

        Assert.Equal(
            """
            window_start,store_type,revenue
            2025-03-09T00:00:00-05:00,Large,7
            2025-03-10T00:00:00+00:00,Small,8
            2025-03-30T00:00:00+00:00,Small,16

            """,
            (await sandbox.Run("query", "sales", "--by", "store_type", "--window", "day", "--measures", "revenue",
                "--format", "csv")).Out);

        // 02:30 did not happen in New York that night.
        var hours = await sandbox.Rows("query", "sales", "--window", "1h", "--where", "city=New York");
        Assert.Equal("2025-03-09T03:00:00-04:00", hours[0].Text("window_start"));
    }

    [Fact]
    public async Task A_window_becomes_final_and_a_late_sale_amends_it()
    {
        var clock = new FakeTimeProvider(new DateTimeOffset(2025, 3, 2, 0, 0, 59, TimeSpan.Zero));
        using var sandbox = new Sandbox { Clock = clock };
        await using var server = await sandbox.Serve();
        var noon = new DateTimeOffset(2025, 3, 1, 12, 0, 0, TimeSpan.Zero);
        await server.Submit(Line.Submission(new Line(noon.AddDays(-1), 80), new Line(noon, 100)));

        const string Today = "/api/v1/query/daily-revenue?from=2025-03-01&revisions=true";
        var open = Assert.Single(await server.Rows(Today));
        Assert.Equal((false, 0.25m), (open.GetProperty("final").GetBoolean(), open.Number("growth")));

        clock.Advance(TimeSpan.FromSeconds(1));
        await server.Submit(Line.Submission(new Line(noon, 20)));
        var amended = Assert.Single(await server.Rows(Today));
        Assert.Equal((true, 120m, 0.5m),
            (amended.GetProperty("final").GetBoolean(), amended.Number("revenue"), amended.Number("growth")));
        Assert.True(amended.Number("revision") > open.Number("revision"));

        var ahead = await server.Submit(Line.Submission(new Line(clock.GetUtcNow().AddDays(1), 1),
            new Line(clock.GetUtcNow().AddDays(1).AddSeconds(1), 1)));
        Assert.Equal(Ledger.Of(1, 0, 1), ahead.Ledger);
        Assert.Equal("line 2", Assert.Single(ahead.Rejects).Position);
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Totals_beyond_64_bits_stay_exact(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        await using var server = await sandbox.Serve();
        await server.Submit(
            Line.Submission(
                Enumerable.Repeat(new Line(DateTimeOffset.UnixEpoch.AddYears(55), 999_999_999_999.999999m), 40)));

        Assert.Equal(
            39_999_999_999_999.99996m, Assert.Single(await server.Rows("/api/v1/query/sales")).Number("revenue"));
        Assert.Equal(39_999_999_999_999.99996m,
            Assert.Single(await server.Rows("/api/v1/query/sales?by=seller")).Number("revenue"));
    }
}

using System.Text.Json;
using LiveInsight.Tests.Forecasting;
using static LiveInsight.Tests.Forecasting.Trade;

namespace LiveInsight.Tests.Alerts;

/// <summary>
/// Backtests of a shop in France that sells every ten minutes from 8 to 13 and, but for Sundays, from 15 to 19.
/// </summary>
public sealed class HabitTests
{
    [Fact]
    public async Task A_holiday_is_no_dead_till_and_a_new_closing_time_is_learnt_in_two_days()
    {
        using var sandbox = new Sandbox();
        await Sell(sandbox, "2025-05-16", time => time switch
        {
            { Month: 5, Day: 6, Hour: >= 9 and < 12 } => 0,
            { Month: 5, Day: 8, Hour: >= 13 } => 0,
            { Month: 5, Day: >= 12, Hour: >= 17 } => 0,
            _ => 2,
        });

        Assert.Equal(
            ["05-06 store-silent", "05-12 store-silent", "05-13 store-silent"],
            await Backtest(sandbox, "2025-05-06", "2025-05-16"));
        Assert.Empty(await sandbox.Rows("alerts"));
    }

    [Fact]
    public async Task Last_weeks_outage_hides_no_new_one_and_a_stray_sale_at_night_opens_no_store()
    {
        using var sandbox = new Sandbox();
        await Sell(sandbox, "2025-04-12", time => time switch
        {
            { Month: 4, Day: 1 or 8, Hour: >= 9 and < 12 } or { Month: 4, Day: 10 } => 0,
            _ => 2,
        });
        await sandbox.Load("transaction,time,store,product,amount", [$"T,2025-04-10T03:00:00,Main,Tea,1"]);

        Assert.Equal(["04-08 store-silent"], await Backtest(sandbox, "2025-04-08", "2025-04-11"));
    }

    [Fact]
    public async Task A_small_shops_slow_day_shows_against_its_forecast_and_an_export_may_stop_at_noon()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("alerts: {rules: {underperforming-store: {enabled: false}}}");
        await Sell(sandbox, "2025-04-26", time => time switch
        {
            { Month: 4, Day: 23 } => time.Minute % 30 == 0 ? 1 : 0,
            { Month: 4, Day: 25, Hour: >= 10 } => 0,
            _ => 1,
        });

        Assert.Equal(["04-23 slow-day"], await Backtest(sandbox, "2025-04-22", "2025-04-27"));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Returns_discounts_and_voids_are_judged_by_value_and_by_seller_and_stock_by_its_days(
        StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        await Sell(sandbox, "2025-04-12", _ => 1);
        const string Header = "transaction,time,store,seller,product,quantity,amount,discount,status";
        await sandbox.Load(Header,
        [
            $"R,2025-04-09T10:00:00,Main,Ann,Tea,-1,-900,0,paid", $"D,2025-04-10T10:00:00,Main,Bo,Tea,1,5,30,paid",
            $"V,2025-04-11T10:00:00,Main,Cy,Tea,1,30,0,paid",
        ]);
        await sandbox.Load(Header, [$"V,2025-04-11T10:00:00,Main,Cy,Tea,1,30,0,cancelled"]);
        await sandbox.Load("time,store,product,on_hand", [$"2025-04-10,Main,Tea,62"]);

        var alerts = await sandbox.Rows("alerts", "--backtest", "--from", "2025-04-09");

        Assert.Equal(
            [
                "return-value critical Main", "discount-value warning Seller Bo at Main",
                "low-stock warning Tea at Main",
                "void-value warning Seller Cy at Main", "out-of-stock critical Tea at Main",
            ],
            alerts.Select(alert => $"{alert.Text("rule")} {alert.Text("severity")} {alert.Text("subject")}"));
        Assert.Contains("Most of that was with Ann", alerts[0].Text("message"));

        await using var server = await sandbox.Serve();
        var rules = (await server.Rows("/api/v1/alerts/rules?days=1")).ToDictionary(rule => rule.Text("rule")!);
        Assert.Equal((1, 0),
            (rules["void-value"].Number("would_have_raised"), rules["return-value"].Number("would_have_raised")));
        Assert.Equal(JsonValueKind.Null, rules["batch-late"].GetProperty("would_have_raised").ValueKind);
        Assert.Equal(
            "below 0.6 of the expected sales; critical below 0.25", rules["underperforming-store"].Text("limit"));
    }

    [Fact]
    public async Task An_upload_is_no_dead_till_and_the_next_one_can_be_late()
    {
        using var sandbox = new Sandbox();
        await Sell(sandbox, "2025-04-08", _ => 2);
        await using var replay = await RuleReplay.StartAsync(sandbox);
        var morning = new DateTimeOffset(2025, 4, 8, 9, 0, 0, TimeSpan.Zero);
        foreach (var day in Enumerable.Range(0, 3).Select(days => morning.AddDays(days)))
        {
            replay.Run(day.AddMinutes(-15), day);
            var lines = Enumerable.Range(0, 36)
                .Select(sale => new Line(day.AddMinutes(-180 + (5 * sale)), 5) { Store = "Main", Product = "Tea" });
            await replay.Server.Submit(Line.Submission(new Delivery("upload", "morning.csv"), lines));
            replay.Run(day, day.AddHours(8));
        }

        Assert.Empty(replay.Alerts);
        replay.Run(morning.AddDays(3), morning.AddDays(3).AddHours(4));
        Assert.Equal(
            "Main last sent its sales on Thursday at 11:02. The next were due on Friday at 11:02.",
            Assert.Single(replay.Alerts).Finding.Message);
    }

    private static async Task<IEnumerable<string>> Backtest(Sandbox sandbox, string from, string to) =>
        (await sandbox.Rows("alerts", "--backtest", "--from", from, "--to", to))
            .Select(alert => $"{alert.Text("opened_at")![5..10]} {alert.Text("rule")}");

    /// <param name="receipts">How many there are at a time.</param>
    private static Task Sell(Sandbox sandbox, string end, Func<DateTime, int> receipts) => sandbox.Load(
        "transaction,time,store,seller,product,quantity,amount",
        from day in Days("2025-03-17", end)
        from step in Enumerable.Range(48, 66)
        let time = day.ToDateTime(TimeOnly.MinValue).AddMinutes(10 * step)
        where time.Hour < 13 || (time.Hour >= 15 && day.DayOfWeek != DayOfWeek.Sunday)
        from receipt in Enumerable.Range(0, receipts(time))
        select (FormattableString)$"{step}-{receipt},{time:s},Main,{((string[])["Ann", "Bo", "Cy"])[step % 3]},Tea,1,5",
        "--timezone", "Europe/Paris");
}

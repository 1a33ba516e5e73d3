using System.Text.Json;
using LiveInsight.Forecasting.Holidays;
using static LiveInsight.Tests.Forecasting.Trade;

namespace LiveInsight.Tests.Forecasting;

public sealed class PromotionTests : IDisposable
{
    private static readonly DateOnly[] Starts = [Date("2025-01-20"), Date("2025-02-17"), Date("2025-03-24")];

    private readonly Sandbox sandbox = new();

    [Fact]
    public async Task A_planned_promotion_lifts_its_days_and_a_deeper_cut_lifts_them_more()
    {
        await Sell();
        await sandbox.Load("SKU,Promotion,Start Date,End Date,Promo Price",
        [
            .. Starts.Select(start => (FormattableString)$"T1,Tea week,{start:O},{start.AddDays(6):O},3"),
            $"T1,Easter,2025-04-03,2025-04-04,3", $"T1,Half price,2025-04-08,2025-04-08,2",
        ]);

        var days = await Forecast();
        var past = await sandbox.Rows("promotions");

        Assert.All([days[0], days[2], days[5], days[9]], units => Assert.InRange(units, 9, 12));
        Assert.All(days[3..5], units => Assert.InRange(units, 26, 33));
        Assert.True(days[8] > days[3] + 10);
        var total = await sandbox.Rows("forecast", "--measure", "units");
        Assert.True(
            total[3].Number("forecast") > 2 * total[2].Number("forecast"), "The total follows its items' promotions.");
        Assert.Equal(Starts.Reverse().Select(start => $"{start:O} Tea week stated"),
            past.Select(row => $"{row.Text("from")} {row.Text("promotion")} {row.Text("source")}"));
        Assert.Equal([140, 2, (210 * 3) - (70 * 4)], ((string[])["added_units", "uplift", "added_revenue"])
            .Select(name => past[0].Number(name)));
    }

    [Fact]
    public async Task A_standing_promotion_goes_on_after_the_last_day_of_the_reference()
    {
        var sold = Days("2024-03-01", "2025-03-31").Where(day => day.DayNumber % 20 != 0)
            .Except(Days("2024-06-10", "2024-06-17")).ToList();
        await sandbox.Load("time,product,quantity,unit_price",
        [
            .. sold.Select(day => (FormattableString)$"{day:O},Tea,15,3"),
            .. Days("2024-03-01", "2025-03-31").Select(day => (FormattableString)$"{day:O},Milk,15,1"),
        ]);
        await sandbox.Load("date,product,promotion", sold.Select(day => (FormattableString)$"{day:O},Tea,1"));

        Assert.InRange((await Forecast()).Average(), 13, 17);

        // The days between its flags sold nothing, so they are no ordinary days to compare with.
        var promotion = Assert.Single(await sandbox.Rows("promotions"));
        Assert.Equal(JsonValueKind.Null, promotion.GetProperty("added_units").ValueKind);
    }

    [Fact]
    public async Task Steady_sellers_with_rare_bulk_orders_are_forecast_near_their_typical_day()
    {
        var random = new Random(1);
        await sandbox.LoadUnits(Days("2023-11-01", "2025-03-01"), _ =>
            [.. Enumerable.Range(0, 30).Select(item => ($"P{item}", random.Next(6) == 0 ? 30 : 3 + random.Next(3)))]);

        var methods = await sandbox.Rows("forecast", "--by", "product", "--measure", "units", "--backtest");

        var used = methods.Single(row => row.GetProperty("used").GetBoolean());
        Assert.Equal("model and yearly median", used.Text("method"));
    }

    [Fact]
    public async Task A_past_price_cut_is_found_and_does_not_raise_the_forecast()
    {
        await Sell();

        Assert.All((await Forecast())[6..], units => Assert.InRange(units, 9, 13));

        // An open-price item has no regular price to be cut.
        var random = new Random(1);
        await sandbox.Load("time,sku,product,quantity,unit_price", Days("2024-12-01", "2025-03-31")
            .Select(day => (FormattableString)$"{day:O},M1,Sundries,1,{1 + random.Next(40)}"));
        Assert.Equal(
            [("price", 0.25m), ("price", 0.25m), ("price", 0.25m)],
            (await sandbox.Rows("promotions")).Select(row => (row.Text("source"), row.Number("price_cut"))));
    }

    [Fact]
    public async Task Holidays_follow_the_country_and_how_the_store_kept_earlier_ones()
    {
        string[] closed = ["2024-08-15", "2024-11-01", "2024-11-11"];
        await sandbox.LoadUnits(
            Days("2024-08-01", "2024-12-20").Where(day => !closed.Contains($"{day:O}")), _ =>
                [.. "ABCDE".Select(name => ($"{name}", 10))]);
        async Task<string[]> Closures() =>
            [.. (await sandbox.Rows("forecast")).Where(row => row.Number("forecast") == 0)
                .Select(row => $"{row.Start():O}")];

        Assert.Empty(await Closures());
        await sandbox.Load("store,country", [$"Main,France"]);
        Assert.Equal(["2024-12-25", "2025-01-01"], await Closures());

        // The program runs without the machine's cultures, which the holiday library asks for and this process has.
        Assert.Contains("2024-12-25T00:00:00+00:00,0,",
            Machine.Run(Machine.Program, ["forecast", "--data", sandbox.DataFolder, "--format", "csv"]));

        sandbox.Configure("holidays: {country: Atlantis}");
        Assert.Contains("Use one of", (await sandbox.Run("forecast")).Error);
    }

    [Fact]
    public void Every_supported_country_has_holidays_in_every_year() => Assert.All(
        HolidayCalendar.Supported.SelectMany(_ => Enumerable.Range(1990, 81), (country, year) => (country, year)),
        place => Assert.InRange(HolidayCalendar.Of(place.country, place.year).Length, 4, 30));

    public void Dispose() => sandbox.Dispose();

    /// <summary>
    /// Ten a day at 4, and thirty a day at 3 in each promoted week. The last of those ends the history.
    /// </summary>
    private Task Sell() =>
        sandbox.Load("time,sku,product,quantity,unit_price", Days("2024-12-01", "2025-03-31").Select(day =>
        Starts.Any(start => day >= start && day < start.AddDays(7))
            ? (FormattableString)$"{day:O},T1,Tea,30,3"
            : $"{day:O},T1,Tea,10,4"));

    private async Task<decimal[]> Forecast() =>
        [.. (await sandbox.Rows("forecast", "--by", "product", "--measure", "units"))
            .Select(row => row.Number("forecast"))];
}

using System.Text.Json;
using LiveInsight.Forecasting.Models;
using Microsoft.Extensions.Time.Testing;
using static LiveInsight.Tests.Forecasting.Trade;

namespace LiveInsight.Tests.Forecasting;

public sealed class ForecastTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Fact]
    public async Task Follows_weekdays_closed_days_and_the_lives_of_items()
    {
        await sandbox.LoadUnits(
            Days("2025-01-06", "2025-04-28").Where(day => day.DayOfWeek != DayOfWeek.Wednesday), day =>
        [
            ("Bread", day.DayOfWeek == DayOfWeek.Saturday ? 200 : 100), ("Milk", 50), ("Eggs", 20), ("Tea", 10),
            ("Jam", 10),
            ("Dropped", day < Date("2025-04-01") ? 30 : 0),
            ("Launched", day >= Date("2025-04-21") ? 40 : 0),
            ("Rare", day.DayNumber % 5 == 0 ? 5 : 0),
        ], "--timezone", "Europe/Madrid");

        await sandbox.Load("time,store,product,quantity,unit_price", Days("2025-01-06", "2025-02-01")
            .Where(day => day.DayOfWeek != DayOfWeek.Wednesday)
            .SelectMany(_ => Enumerable.Range(1, 6),
                (day, units) => (FormattableString)$"{day:O}T12:00:00,Shut,Cake,{units},2"));

        Assert.Equal(["Main"],
            (await sandbox.Rows("forecast", "--by", "store", "--horizon", "1")).Select(row => row.Text("store")));
        var rows = await sandbox.Rows("forecast", "--by", "product", "--measure", "units", "--horizon", "7");
        decimal[] Of(string product) =>
            [.. rows.Where(row => row.Text("product") == product).Select(row => row.Number("forecast"))];

        Assert.Equal(["product", "window_start", "forecast", "low", "high"],
            rows[0].EnumerateObject().Select(cell => cell.Name));
        Assert.Equal("2025-04-28T00:00:00+02:00", rows[0].Text("window_start"));
        Assert.Equal([100, 100, 0, 100, 100, 200, 100], Of("Bread"),
            (expected, actual) => Math.Abs(expected - actual) <= expected / 15);
        Assert.Empty(Of("Dropped"));
        Assert.InRange(Of("Launched").Sum(), 6 * 35, 6 * 45);
        Assert.InRange(Of("Rare").Sum(), 3, 10);
        Assert.All(rows, row => Assert.InRange(row.Number("forecast"), row.Number("low"), row.Number("high")));

        // On a Friday more than half of the week is still to come, and neither it nor the next week is the smaller for
        // that.
        var weeks = await sandbox.Rows(
            "forecast", "--where", "product=Bread", "--measure", "units", "--window", "week", "--horizon", "2",
            "--as-of", "2025-04-25");
        Assert.Equal([Date("2025-04-21"), Date("2025-04-28")], weeks.Select(week => week.Start()));
        Assert.All(weeks, week => Assert.InRange(week.Number("forecast"), 680, 720));
        var months = await sandbox.Rows(
            "forecast", "--where", "product=Milk", "--window", "month", "--horizon", "2", "--as-of", "2025-04-10");
        Assert.Equal(
            [2500, 2700], months.Select(month => month.Number("forecast")),
            (expected, actual) => Math.Abs(expected - actual) <= 100);
    }

    [Fact]
    public async Task Follows_the_year_and_holidays_that_move()
    {
        DateOnly[] festivals = [Date("2023-06-30"), Date("2024-06-14")];
        int Usual(DateOnly friday) => 100 + (int)(40 * Math.Sin(2 * Math.PI * friday.DayOfYear / 365));
        await sandbox.Load(
            "store,date,holiday",
            Days("2023-01-06", "2025-01-01", 7)
                .Select(day => (FormattableString)$"Main,{day:O},{festivals.Contains(day)}"));
        await sandbox.LoadUnits(Days("2023-01-06", "2024-03-01", 7), friday =>
            [("Chocolate", Usual(friday)
                + (friday.AddDays(2) == YearsAgo.Easter(friday.Year) || festivals.Contains(friday) ? 300 : 0))]);

        var weeks = await sandbox.Rows("forecast", "--measure", "units", "--window", "week", "--horizon", "24");

        Assert.Equal(Date("2024-02-26"), weeks[0].Start());
        Assert.All(weeks, week =>
        {
            var friday = week.Start().AddDays(4);
            var expected = Usual(friday) + (friday == Date("2024-03-29") || friday == festivals[1] ? 300 : 0);
            Assert.InRange(week.Number("forecast"), 0.75m * expected, 1.25m * expected);
        });
    }

    [Theory]
    [InlineData("2008-03-23")]
    [InlineData("2011-04-24")]
    [InlineData("2025-04-20")]
    [InlineData("2049-04-18")]
    public void Knows_when_Easter_is(string date) => Assert.Equal(Date(date), YearsAgo.Easter(Date(date).Year));

    [Fact]
    public async Task Nothing_at_or_after_the_date_changes_a_result()
    {
        await sandbox.Json("simulate", "--from", "2025-01-06", "--days", "1", "--kind", "stock", "--to", "stock.jsonl");
        await sandbox.Json("ingest", "stock.jsonl");
        var random = new Random(3);
        FormattableString Sale(DateOnly day, int item, string store, int units) =>
            $"{item % 8},{day:O}T00:00:00,{store},C{(day.DayNumber + (item % 8)) % 30},{10010 + (10 * item)},{units},2";
        Task Sell(string first, string end, int most, string store) => sandbox.Load(
            "transaction,time,store,customer,sku,quantity,unit_price",
            Days(first, end)
                .SelectMany(_ => Enumerable.Range(0, 40), (day, item) => Sale(day, item, store, 1 + random.Next(most)))
                .Where(_ => random.Next(4) > 0));
        Task Measure(string first, string end) => sandbox.Load(
            "Store,Date,Temperature,Fuel_Price,IsHoliday",
            Days(first, end)
                .Select(day => (FormattableString)$"Central,{day:O},{random.Next(30)},{random.Next(30)},FALSE"));
        string[][] commands =
        [
            ["forecast", "--by", "store,sku", "--measure", "units"],
            ["forecast", "--by", "store,sku", "--measure", "units", "--backtest"],
            ["forecast", "--window", "week"], ["forecast", "--window", "month"], ["reorder", "--lead-days", "30"],
            ["recommend", "--all"], ["recommend", "--customer", "stranger"], ["recommend", "--sku", "10010"],
            ["recommend", "--backtest"],
        ];
        async Task<List<string>> Results()
        {
            var results = new List<string>();
            foreach (var command in commands)
            {
                results.Add(string.Join('\n', await sandbox.Rows([.. command, "--as-of", "2025-05-14"])));
            }

            return results;
        }

        await Sell("2025-01-07", "2025-05-14", 9, "Central");
        await Measure("2025-01-07", "2025-05-14");
        var before = await Results();
        await Sell("2025-05-14", "2025-06-14", 900, "Central");
        await Sell("2025-05-14", "2025-05-16", 900, "Brand new");
        await Measure("2025-05-14", "2025-06-14");
        await sandbox.Load(
            "time,store,sku,on_hand",
            Enumerable.Range(0, 40)
                .Select(item => (FormattableString)$"2025-05-14T00:00:00,Central,{10010 + (10 * item)},{item % 2}"));

        Assert.All(before, Assert.NotEmpty);
        Assert.Contains("boosted model", before[1]);
        Assert.Equal(before, await Results());
    }

    [Fact]
    public async Task Advises_an_order_from_the_forecast_the_lead_time_and_the_service_level()
    {
        await sandbox.LoadUnits(
            Days("2025-01-01", "2025-03-01"),
            day => [("Steady", 10), ("Jumpy", 2 + (day.DayNumber * day.DayNumber % 17))]);
        await sandbox.Load("time,store,product,on_hand",
        [
            $"2025-02-28T22:00:00,Main,Steady,45", $"2025-02-28T22:00:00,Main,Jumpy,60",
            $"2025-02-28T22:00:00,Main,Unsold,5",
        ]);

        var usual = await sandbox.Rows("reorder", "--lead-days", "3");
        var careful = await sandbox.Rows("reorder", "--lead-days", "3", "--service-level", "0.999");

        Assert.Equal(["Steady", "Jumpy", "Unsold"], usual.Select(row => row.Text("product")));
        Assert.Equal(
            ("2025-03-05", 100), (usual[0].Text("stock_out_date"), Math.Round(usual[0].Number("expected_demand"))));
        Assert.InRange(usual[0].Number("order"), 100 - 45, 110 - 45);
        Assert.True(usual[1].Number("safety_stock") > usual[0].Number("safety_stock") + 10);
        Assert.True(careful[1].Number("order") > usual[1].Number("order"));
        Assert.Equal((null, 0), (usual[2].Text("stock_out_date"), usual[2].Number("order")));
    }

    [Fact]
    public async Task Keeps_currencies_apart_copes_with_one_day_and_names_what_is_wrong()
    {
        await sandbox.Load("time,amount,currency", [$"2025-03-01T10:00:00,10,EUR", $"2025-03-01T11:00:00,900,JPY"]);

        var rows = await sandbox.Rows("forecast", "--horizon", "1");

        Assert.Equal([("JPY", 900), ("EUR", 10)], rows.Select(row => (row.Text("currency"), row.Number("forecast"))));
        Assert.Empty(await sandbox.Rows("forecast", "--backtest"));
        foreach (var (option, value, complaint) in new[]
        {
            ("--by", "stor", "store"), ("--measure", "unit", "units"), ("--window", "1h", "day, week or month"),
            ("--horizon", "0", "from 1 to 366"),
            ("--as-of", "March", "2025-03-01"), ("--as-of", "2025-03-01", "no finished day"),
        })
        {
            var outcome = await sandbox.Run("forecast", option, value);
            Assert.NotEqual(0, outcome.Exit);
            Assert.Contains(complaint, outcome.Error);
        }
    }

    [Fact]
    public async Task A_backtest_names_its_currency_and_gives_no_mean_error_across_two()
    {
        await sandbox.Load("time,quantity,amount,currency", Days("2025-01-01", "2025-03-01").SelectMany(day =>
            new FormattableString[]
            {
                $"{day:O}T10:00:00,1,{10 + (day.DayNumber % 3)},EUR",
                $"{day:O}T11:00:00,1,900,JPY",
            }));

        async Task<(string?, bool HasMean)> Error(params string[] options)
        {
            var row = (await sandbox.Rows(["forecast", "--backtest", .. options]))[0];
            return (row.Text("currency"), row.GetProperty("mae").ValueKind == JsonValueKind.Number);
        }

        Assert.Equal(("EUR", true), await Error("--where", "currency=EUR"));
        Assert.Equal((null, false), await Error());
        Assert.Equal((null, true), await Error("--measure", "units"));
    }

    [Fact]
    public async Task A_first_sale_long_after_an_old_export_leaves_the_forecast_where_the_export_ends()
    {
        sandbox.Clock = new FakeTimeProvider(Date("2025-06-10").ToDateTime(new TimeOnly(12, 0), DateTimeKind.Utc));
        await sandbox.LoadUnits([.. Days("2025-01-01", "2025-02-01")], _ => [("Tea", 10)]);
        await sandbox.Load("time,store,product,quantity,unit_price", [$"2025-06-10T11:00:00,Main,Tea,1,2"]);

        var row = (await sandbox.Rows("forecast", "--horizon", "1")).Single();

        Assert.Equal((Date("2025-02-01"), 20), (row.Start(), row.Number("forecast")));
    }

    [Fact]
    public void Any_history_gives_finite_ordered_bands()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var cadence = new[] { Cadence.Day, Cadence.Week, Cadence.Month }[seed % 3];
            var (first, busyness) = (19_000L + random.Next(400), random.NextDouble());
            var asOf = first + 40 + random.Next(800);
            var days = Enumerable.Range(0, (int)(asOf - first))
                .Where(day => day == 0 || random.NextDouble() < busyness)
                .Select(day => first + day)
                .ToList();
            var place = new Place(days.ToDictionary(day => day, _ => (long)random.Next(1, 12)), asOf);
            var builder = new PanelBuilder(
                new Periods(cadence, cadence.StartOf(first), cadence.StartOf(asOf), 1 + random.Next(18)), asOf);
            builder.Add(["0"], place, first, 1e13);
            days.ForEach(day =>
                builder.Add([$"{random.Next(2)}"], place, day, Math.Pow(10, random.Next(-3, 7)) * random.Next(-1, 3)));
            var panel = builder.Build([.. days.Where(_ => random.Next(30) == 0)]);

            Assert.All(builder.Finish(panel, Forecaster.Run(panel, CancellationToken.None))
                .SelectMany(series => series.Bands), band =>
                Assert.True(
                    double.IsFinite(band.Low + band.High) && band.Low <= band.Forecast && band.Forecast <= band.High,
                    $"seed {seed}: {band}"));
        }
    }

    public void Dispose() => sandbox.Dispose();
}

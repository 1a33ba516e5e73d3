using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using static LiveInsight.Tests.Forecasting.Trade;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Forecasting;

public sealed class ServingTests
{
    private const string Hostile = "<img src=x onerror=alert(1)>";

    private static readonly DateTimeOffset Now = new(2025, 3, 12, 14, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_server_trains_on_a_schedule_and_keeps_the_last_good_results(StoreKind store)
    {
        using var sandbox = await Shop(store);
        sandbox.Configure("forecasting:\n  start_after: 0s\n  every: 2s\n");
        var stock = new BreakableStock();
        sandbox.Adjust = services => services.AddSingleton<IStockLevels>(stock);
        await using (var server = await sandbox.Serve())
        {
            Condition? Training() =>
                server.Get<StatusBoard>().All.FirstOrDefault(status => status.Component == "forecasting")?.Condition;
            await Eventually.True(() => Training() is not null);

            var forecast = await server.Rows("/api/v1/query/forecast-store-revenue?from=2025-03-13&to=2025-03-15");
            Assert.Equal(
                [(Date("2025-03-13"), 100), (Date("2025-03-14"), 100)],
                forecast.Select(row => (row.Start(), row.Number("forecast"))));
            Assert.Equal(2 * 2, (await server.Rows("/api/v1/query/customer-recommendations")).Length);
            Assert.Equal(await Revenue(server, "sales"), await Revenue(server, "segment-sales"));
            Assert.Equal(25, server.Get<IDemandForecast>().DailyUnits(BreakableStock.Tea, TimeSpan.FromDays(3))!.Value,
                tolerance: 0.01);

            stock.IsBroken = true;
            await server.Submit(Line.Submission(new Line(Now, 1) { Store = "Main" }));
            ((FakeTimeProvider)sandbox.Clock!).Advance(TimeSpan.FromSeconds(3));
            await Eventually.True(() => Training() == Condition.Degraded);
            Assert.Equal(2 * 2, (await server.Rows("/api/v1/query/customer-recommendations")).Length);
        }

        Assert.Equal(0, (await sandbox.Run("erase", "--customer", "C1")).Exit);
        Assert.Equal(["C0", "C0"],
            (await sandbox.Rows("query", "customer-recommendations")).Select(row => row.Text("customer")));
    }

    [Fact]
    public async Task The_pages_show_today_the_forecast_the_advice_and_the_customers()
    {
        using var sandbox = await Shop(StoreKind.Embedded);
        await using var server = await sandbox.Serve();

        // Half the usual day is over, and only half of that was sold.
        var today = await server.Rows("/api/v1/forecast/today");
        var now = today.Single(row => row.GetProperty("is_now").GetBoolean());
        Assert.Equal((25, 50), (now.Number("actual"), now.Number("expected")));
        Assert.InRange(today[^1].Number("projected"), 50, 74);

        await using var tab = await Browser.Open(server);
        await Expect(tab.Card("Today against expected")).ToContainTextAsync("Behind");
        await tab.Navigation.GetByText("Stock").ClickAsync();
        await Expect(tab.Card("To reorder")).ToContainTextAsync("Tea");
        await Expect(tab.Card("Stock levels")).ToContainTextAsync("Reorder");
        await tab.AssertAccessible();
        await tab.Button("Mark as ordered: No supplier named").ClickAsync();
        await Expect(tab.Card("To reorder")).ToContainTextAsync("Nothing needs reordering");
        await Expect(tab.Card("Stock levels")).ToContainTextAsync("On order");
        await tab.Navigation.GetByText("Forecasts").ClickAsync();
        await tab.Page.GetByLabel("Split").SelectOptionAsync("product");
        await tab.Card("Largest forecasts").GetByText(Hostile).ClickAsync();
        await Expect(tab.Card("Forecast")).ToContainTextAsync($"{Hostile}: 700 expected over 14 days");
        await Expect(tab.Card("How well it has done")).ToContainTextAsync("Repeating last week");
        await tab.Button("Units").ClickAsync();
        await Expect(tab.Card("How well it has done")).ToContainTextAsync("0 units");
        await tab.Button("Show the sheet").ClickAsync();
        await Expect(tab.Card("What to make tomorrow")).ToContainTextAsync(Hostile);
        await tab.AssertAccessible();

        await tab.Navigation.GetByText("Customers").ClickAsync();
        await Expect(tab.Card("Products")).ToContainTextAsync("Tea");
        await Expect(tab.Card("Who comes back")).ToContainTextAsync("100% of 2 customers");
        await tab.Page.GetByPlaceholder("Customer id").FillAsync("nobody");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Card("Recommendations")).ToContainTextAsync("Best seller");
        await Expect(tab.Card("How well recommendations have done")).ToContainTextAsync("These recommendations");
        await tab.AssertAccessible();
    }

    private static async Task<decimal> Revenue(TestServer server, string name) =>
        (await server.Rows($"/api/v1/query/{name}")).Sum(row => row.Number("revenue"));

    /// <summary>Takes 50 each morning and 50 each afternoon, and 25 on the morning of the clock's day.</summary>
    private static async Task<Sandbox> Shop(StoreKind store)
    {
        var sandbox = Sandbox.On(store);
        sandbox.Clock = new FakeTimeProvider(Now);
        await sandbox.Load("time,store,customer,product,quantity,unit_price",
        [
            .. Days("2025-01-01", "2025-03-12")
                .SelectMany(day =>
                new FormattableString[]
                {
                    $"{day:O}T10:30:00,Main,C0,Tea,25,2",
                    $"{day:O}T16:30:00,Main,C1,{Hostile},10,5",
                }),
            $"2025-03-12T10:30:00,Main,C0,Tea,12.5,2",
        ]);
        await sandbox.Load("time,store,product,on_hand", [$"2025-03-12T12:00:00,Main,Tea,60"]);
        return sandbox;
    }

    private sealed class BreakableStock : IStockLevels
    {
        public static readonly StockLevel Tea = new("Main", null, "Tea", 60, 10, 1)
        {
            Terms = new SupplyTerms(null, 3, null, null, null, null, null),
        };

        public bool IsBroken { get; set; }

        public TimeSpan LeadTime => TimeSpan.FromDays(3);

        public IReadOnlyList<StockLevel> Read(TimeBound? before = null, CancellationToken cancel = default) =>
            IsBroken ? throw new IOException("The disk is away.") : [Tea];
    }
}

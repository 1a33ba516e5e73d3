using LiveInsight.Alerts;
using LiveInsight.Tests.Stock;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Alerts;

/// <summary>
/// A chain as regular as clockwork, open from 9 to 17, in which one thing goes wrong in each store from 11 to 14 of the
/// last day.
/// </summary>
public sealed class SalesRuleTests
{
    private static readonly DateTimeOffset Today = new(2025, 3, 4, 0, 0, 0, TimeSpan.Zero);

    private static readonly (string Product, string Category)[] Shelves =
        [("Milk", "Dairy"), ("Bread", "Bakery"), ("Buns", "Bakery"), ("Tea", "Drinks"), ("Cola", "Drinks")];

    private static readonly Dictionary<string, Func<Line, int, Line?>> Troubles = new()
    {
        ["Steady"] = (line, _) => line,
        ["Small"] = (line, _) => line,
        ["Shut"] = (_, _) => null,
        ["Slump"] = (line, number) => line.Payment == "Cash" ? line : null,
        ["Cheap"] = (line, _) => line with { Amount = line.Amount / 5 },
        ["Silent"] = (_, _) => null,
        ["Returns"] = (line, _) => line.Product == "Milk" ? line with { Amount = -line.Amount } : line,
        ["Shelf"] = (line, _) => line.Product == "Tea" ? line with { Product = "Cola" } : line,
        ["Counted"] = (line, _) => line.Product == "Tea" ? line with { Product = "Cola" } : line,
        ["Aisle"] = (line, number) =>
            line.Category == "Bakery" && number % 20 > 2 ? line with { Product = "Cola", Category = "Drinks" } : line,
    };

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Each_trouble_raises_its_own_alert_once_explains_it_and_resolves(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        await using var replay = await RuleReplay.StartAsync(sandbox);
        await replay.Server.Submit(Line.Submission(Troubles.SelectMany(trouble => Sales(trouble.Key, trouble.Value))));
        await replay.Server.Submit(
            StockEvent.Submission(new StockEvent(Today.AddHours(11), "Counted", null, "Tea") { OnHand = 0 }));

        replay.Run(Today.AddHours(6), Today.AddHours(20));

        var alerts = replay.Alerts;
        Assert.Equal(
            [
                "return-spike: Returns", "shelf-silent: Milk at Returns", "shelf-silent: Tea at Shelf",
                "store-silent: Silent",
                    "underperforming-category: Bakery at Aisle",
                "underperforming-store: Cheap", "underperforming-store: Slump",
            ],
            alerts.Select(alert => $"{alert.Rule}: {alert.Finding.Subject}")
                .Where(name => !name.EndsWith("Dairy at Returns", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal));
        Assert.All(alerts, alert => Assert.InRange(alert.OpenedAt, Today.AddHours(11), Today.AddHours(14)));
        Assert.All(alerts, alert => Assert.InRange(alert.ResolvedAt!.Value, Today.AddHours(14), Today.AddHours(16)));

        var slump = alerts.Single(alert => alert.Finding.Subject == "Slump").Finding;
        Assert.Equal("Card", slump.Causes.Single(cause => cause.Dimension == "payment").Name);
        Assert.Equal(
            slump.Expected - slump.Actual,
            slump.Causes.Where(cause => cause.Dimension == "payment").Sum(cause => cause.Expected - cause.Actual));
        Assert.Contains("by payment: Card (−", slump.Message);
        Assert.Contains("by category: Dairy (+", alerts.Single(alert => alert.Rule == "return-spike").Finding.Message);
        Assert.Matches(@"About \d+ sales, worth \d+ EUR, may have been lost",
            alerts.Single(alert => alert.Finding.Subject == "Tea at Shelf").Finding.Message);
    }

    [Fact]
    public async Task A_quiet_day_everywhere_is_no_stores_fault()
    {
        using var sandbox = new Sandbox();
        await using var replay = await RuleReplay.StartAsync(sandbox);
        await replay.Server.Submit(
            Line.Submission(new[] { "North", "South", "East" }.SelectMany(store => Sales(store, Troubles["Slump"]))));
        replay.Run(Today.AddHours(9), Today.AddHours(17));
        Assert.Empty(replay.Alerts);
    }

    [Fact]
    public async Task A_running_server_notices_a_silent_store_and_its_return()
    {
        var now = Today.AddHours(13);
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(now) };
        sandbox.Configure("alerts:\n  rules:\n    store-silent: {for: 0s}");
        await using var server = await sandbox.Serve();
        async Task<string> Alerts() => string.Join(
            ", ", (await server.Rows("/api/v1/alerts?where=store=Silent"))
                .Select(alert => $"{alert.Text("rule")} {alert.Text("state")}"));

        await server.Submit(Line.Submission(Sales("Silent", Troubles["Silent"]).Where(line => line.Time < now)));
        await Eventually.Equal("store-silent open", Alerts);
        await server.Submit(Line.Submission(new Line(now, 4) { Store = "Silent", Currency = "EUR" }));
        await Eventually.Equal("store-silent resolved", Alerts);
    }

    [Theory]
    [InlineData(100, 100, 0)]
    [InlineData(0, 8, -4)]
    [InlineData(130, 100, 2.866)]
    public void With_no_noise_a_surprise_is_poissons(double actual, double expected, double sigmas) =>
        Assert.Equal(sigmas, Surprise.Of(actual, expected, noise: 1e-4), tolerance: 0.001);

    private static IEnumerable<Line> Sales(string store, Func<Line, int, Line?> trouble) => Enumerable.Range(0, 22)
        .SelectMany(daysAgo =>
            Enumerable.Range(0, 480)
                .Select(minute => (Number: minute, Time: Today.AddDays(-daysAgo).AddHours(9).AddMinutes(minute))))
        .Where(sale => store != "Small" || sale.Number % 23 == 0)
        .Select(sale =>
        {
            var (product, category) = Shelves[sale.Number % Shelves.Length];
            var line = new Line(sale.Time, 4)
            {
                Store = store,
                Product = product,
                Category = category,
                Payment = sale.Number % 3 == 0 ? "Cash" : "Card",
                Currency = "EUR"
            };
            var inTrouble = sale.Time >= Today && (store == "Shut" || sale.Time.Hour is >= 11 and < 14);
            return inTrouble ? trouble(line, sale.Number) : line;
        })
        .OfType<Line>();
}

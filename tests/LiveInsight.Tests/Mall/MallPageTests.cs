using Microsoft.Extensions.Time.Testing;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Mall;

public sealed class MallPageTests
{
    private static readonly DateTimeOffset Noon = new(2024, 3, 5, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task The_page_draws_the_plan_follows_a_crowd_and_narrows_to_an_area()
    {
        const string Odd = "<b>Hats & Co</b>";
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Noon) };
        sandbox.Configure($$"""
            mall:
              venues:
                Arcade:
                  areas:
                    Shoes: {zone: East, latitude: [40, 40.001], longitude: [3, 3.001], limit: 4}
                    "{{Odd}}": {zone: West, latitude: [40, 40.001], longitude: [3.001, 3.002]}
            """);
        await using var server = await sandbox.Serve();
        static IEnumerable<Seen> Walk(int shopper) =>
            new Seen(Noon.AddMinutes(-20), $"shopper {shopper}", Odd)
                .For(4)
                .Concat(new Seen(Noon.AddMinutes(-10), $"shopper {shopper}", "Shoes").For(10));
        await server.See([.. Walk(1), .. Walk(2), .. Walk(3), new Seen(Noon.AddMinutes(-30), "passer-by")]);
        await server.Submit(Line.Submission(new Line(Noon, 30) { Store = "Shoes", Currency = "EUR" }));
        await using var tab = await Browser.Open(server, "?page=mall");

        await Expect(tab.Kpi("Visitors")).ToHaveTextAsync("3");
        await Expect(tab.Kpi("Capture rate")).ToHaveTextAsync("75.0%");
        await Expect(tab.Card("Floor plan").Locator("path.mall-area")).ToHaveCountAsync(2);
        await Expect(tab.Card("Common paths")).ToContainTextAsync($"{Odd} → Shoes");
        await Expect(tab.Card("Flows").Locator("canvas")).ToBeVisibleAsync();
        await Expect(tab.Card("Funnel").Locator("b")).ToHaveTextAsync(["4", "3", "1"]);
        await Expect(tab.Card("Stores by sales potential")).ToContainTextAsync("33.3%");
        await tab.AssertAccessible();

        await server.See([.. Walk(4), .. Walk(5)]);
        await Expect(tab.Card("Floor plan").Locator("path.crowded")).ToHaveAttributeAsync("data-area", "Shoes");
        await Expect(tab.Card("Crowding")).ToContainTextAsync("5 of 4");

        await tab.Card("Floor plan").Locator("path.crowded").ClickAsync();
        await Expect(tab.Kpi("Average dwell")).ToHaveTextAsync("11 min");
    }
}

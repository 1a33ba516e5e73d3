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

    [Fact]
    public async Task A_shop_with_only_a_counter_sees_its_entries_their_change_and_its_weakest_hour()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("door.csv", """
            time,store,in,out
            2024-02-27 10:00,Quay,10,10
            2024-02-27 11:00,Quay,14,14
            2024-03-05 10:00,Quay,10,4
            2024-03-05 11:00,Quay,20,26
            """);
        sandbox.Write(
            "sales.csv", "transaction,time,store,amount\n1,2024-03-05 10:10,Quay,2\n2,2024-03-05 11:10,Quay,3");
        await using var server = await sandbox.Serve();
        await sandbox.Json("ingest", "door.csv", "sales.csv");
        await using var tab = await Browser.Open(server, "?page=mall&range=day");

        await Expect(tab.Kpi("Entries")).ToHaveTextAsync("30");
        await Expect(tab.Card("Key figures")).ToContainTextAsync("25.0%");
        await Expect(tab.Kpi("Conversion")).ToHaveTextAsync("6.7%");
        await Expect(tab.Card("Who comes and who buys")).ToContainTextAsync("from 11:00: 5% of 20 visitors");
        await Expect(tab.Card("Busy hours")).ToBeVisibleAsync();
        await Expect(tab.Card("Funnel")).ToBeHiddenAsync();
        await tab.AssertAccessible();
    }
}

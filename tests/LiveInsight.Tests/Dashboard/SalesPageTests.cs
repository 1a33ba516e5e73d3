using System.Text.Json;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Dashboard;

public sealed class SalesPageTests
{
    private const string Markup = "<img src=x onerror=window.ran=true>";

    private static readonly DateTimeOffset Monday = new(2025, 3, 3, 10, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task A_posted_sale_changes_the_page_with_no_reload_and_it_outlasts_a_restart()
    {
        using var sandbox = new Sandbox();
        string[] serve = ["serve", "--port", $"{Machine.FreePort()}"];
        await using var first = await TestServer.StartAsync(sandbox, serve);
        await using var tab = await Browser.Open(first);
        await Expect(tab.Page.GetByText("No sales yet")).ToBeVisibleAsync();
        await tab.AssertAccessible();
        await tab.Page.EvaluateAsync("window.sameLoad = true");

        await first.Post(
            "/api/v1/sales", """{"time":"2025-03-03T10:00","product":"Tea","amount":12.50,"currency":"GBP"}""");
        await Expect(tab.Kpi("Revenue")).ToHaveTextAsync("£12.50");
        await Expect(tab.Page.GetByText("No sales yet")).ToBeHiddenAsync();

        await first.StopAsync();
        await Expect(tab.Page.Locator(".connection")).ToHaveTextAsync("Disconnected");
        await Expect(tab.Page.GetByRole(AriaRole.Alert).GetByText("may be out of date")).ToBeVisibleAsync();

        await using var second = await TestServer.StartAsync(sandbox, serve);
        await second.Post(
            "/api/v1/sales", """{"time":"2025-03-04T10:00","product":"Cake","amount":1000,"currency":"GBP"}""");
        await Expect(tab.Kpi("Revenue")).ToHaveTextAsync("£1,012.50");
        await Expect(tab.Card("Top products").Locator(".ranked-name")).ToHaveTextAsync(["Cake", "Tea"]);
        await Expect(tab.Page.Locator(".connection")).ToHaveTextAsync("Live");
        Assert.True(await tab.Page.EvaluateAsync<bool>("window.sameLoad === true"));
    }

    [Fact]
    public async Task Names_from_the_data_stay_text()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var sales = new[] { Markup, "=SUM(A1)" }.Select((name, index) =>
            new
            {
                time = Monday,
                quantity = 1,
                amount = 9 - index,
                product = name,
                store = name,
                category = name,
                country = name,
            });
        await server.Post("/api/v1/sales", JsonSerializer.Serialize(sales));
        await using var tab = await Browser.Open(server);

        foreach (var card in new[] { "Top products", "Stores", "Categories", "Sales mix" })
        {
            await Expect(tab.Card(card).Locator(".ranked-name")).ToHaveTextAsync([Markup, "=SUM(A1)"]);
        }

        Assert.Equal($"product,revenue,units\n{Markup},9,1\n'=SUM(A1),8,1\n", await tab.Csv("Top products"));
        await tab.Card("Categories").GetByText(Markup).ClickAsync();
        await Expect(tab.Page.Locator(".chip")).ToHaveTextAsync($"Category: {Markup}");
        await Expect(tab.Kpi("Revenue")).ToHaveTextAsync("9.00");
        await Expect(tab.Page.Locator("img[src=x]")).ToHaveCountAsync(0);
        Assert.False(await tab.Page.EvaluateAsync<bool>("'ran' in window"));
    }

    [Fact]
    public async Task Ranges_filters_and_currencies_live_in_the_address()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await server.Submit(Line.Submission(Enumerable.Range(0, 14).SelectMany(day => new Line[]
        {
            new(Monday.AddDays(day), day < 7 ? 10 : 15)
            {
                Store = "Harbour",
                Category = "Tea",
                Country = "Wales",
                Payment = "Card",
                Currency = "GBP",
            },
            new(Monday.AddDays(day).AddHours(8), 10)
            {
                Store = "Hill",
                Category = "Cake",
                Country = "Scotland",
                Payment = "Cash",
                Currency = "GBP",
            },
        }).Append(new(Monday.AddDays(13), 500) { Store = "Paris", Currency = "EUR" })));
        await using var tab = await Browser.Open(server);
        var revenue = tab.Kpi("Revenue");

        await Expect(revenue).ToHaveTextAsync("£315.00");
        await Expect(tab.Page.GetByLabel("First day")).ToHaveValueAsync("2025-03-03");
        await Expect(tab.Page.Locator("[data-kpi=Revenue] .badge")).ToHaveCountAsync(0);

        await tab.Page.GetByLabel("More periods").SelectOptionAsync("7d");
        await Expect(revenue).ToHaveTextAsync("£175.00");
        await Expect(tab.Page.Locator("[data-kpi=Revenue] .badge.good")).ToHaveTextAsync("▲25.0%");
        Assert.Equal(
            "store,currency,revenue,revenue_before,revenue_change\nHarbour,GBP,105,70,0.5\nHill,GBP,70,70,0\n",
            await tab.Csv("Stores"));

        await tab.Card("Categories").GetByText("Cake").ClickAsync();
        await Expect(revenue).ToHaveTextAsync("£70.00");
        Assert.EndsWith("?page=sales&range=7d&category=Cake", tab.Page.Url, StringComparison.Ordinal);

        await tab.Page.GoBackAsync();
        await Expect(revenue).ToHaveTextAsync("£175.00");
        await tab.Page.GetByLabel("Show the mix by").SelectOptionAsync("country");
        await tab.Card("Sales mix").Locator(".ranked-name").GetByText("Wales").ClickAsync();
        await Expect(revenue).ToHaveTextAsync("£105.00");
        await tab.Button("Earlier period").ClickAsync();
        await Expect(revenue).ToHaveTextAsync("£70.00");
        await tab.Page.ReloadAsync();
        await Expect(revenue).ToHaveTextAsync("£70.00");

        await tab.Page.GotoAsync($"{server.Address}?page=stores&range=7d");
        await Expect(tab.Card("Stores by time of day").Locator("tbody td"))
            .ToHaveTextAsync(["105", "–", "–", "–", "–", "–", "70", "–"]);
        await tab.Navigation.GetByText("Sales").ClickAsync();
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "€500.00" }).ClickAsync();
        await Expect(revenue).ToHaveTextAsync("€500.00");
    }

    [Fact]
    public async Task A_weekly_report_of_many_stores_fits_a_phone_and_gets_no_chart_of_hours()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await server.Submit(Line.Submission(
            from week in Enumerable.Range(0, 5)
            from store in Enumerable.Range(1, 1000)
            select new Line(Monday.AddHours(-10).AddDays(7 * week), store * 1000) { Store = $"Store {store}" }));
        await using var tab = await Browser.Open(server, width: 360, dark: true);

        await Expect(tab.Kpi("Stores trading")).ToHaveTextAsync("1,000");
        await Expect(tab.Page.Locator("section.card:visible h2")).ToContainTextAsync(["Revenue over time", "Stores"]);
        string[] lacking = ["Minute by minute", "Busy hours", "Top products", "Categories", "Sales mix"];
        foreach (var card in lacking)
        {
            await Expect(tab.Card(card)).ToBeHiddenAsync();
        }

        await tab.Button("Revenue over time as a table").ClickAsync();
        await Expect(tab.Card("Revenue over time").Locator("tbody td.numeric"))
            .ToHaveTextAsync(Enumerable.Repeat("500,500,000", 5));
        await tab.Page.GetByText("All 1,000").ClickAsync();
        await tab.Page.GetByLabel("Find in Stores").FillAsync("e 777");
        await Expect(tab.Card("League table").Locator("tbody td:first-child")).ToHaveTextAsync(["Store 777"]);
        Assert.True(await tab.Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        await tab.AssertAccessible();

        await tab.Navigation.GetByText("Forecasts").ClickAsync();
        await Expect(tab.Card("Forecast")).ToContainTextAsync("expected over 8 weeks");
        await Expect(tab.Button("Days")).ToHaveCountAsync(0);
    }
}

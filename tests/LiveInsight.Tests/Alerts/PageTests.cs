using LiveInsight.Tests.Stock;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Alerts;

public sealed class PageTests
{
    [Fact]
    public async Task The_banner_the_stock_page_and_the_alerts_page_follow_the_stock()
    {
        const string Markup = "<img src=x> Tea";
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await using var tab = await Browser.Open(server, "?page=stock");
        var count = new StockEvent(DateTimeOffset.UtcNow.AddMinutes(-1), "North", null);
        await server.Submit(StockEvent.Submission(
            count with { Product = "Jam", OnHand = 4 },
            count with { Product = Markup, OnHand = 0 },
            count with { Product = "Oats", OnHand = 90 }));

        await Expect(tab.Kpi("Out of stock")).ToHaveTextAsync("1");
        await Expect(tab.Card("To reorder").Locator("td:first-child")).ToHaveTextAsync([Markup, "Jam"]);
        var banner = tab.Page.Locator(".alert-banner");
        await Expect(banner).ToContainTextAsync($"{Markup} at North is out of stock.2 open alerts");
        await tab.AssertAccessible();

        await tab.Button("Acknowledge alert").ClickAsync();
        await Expect(banner).ToContainTextAsync("Jam at North has 4 on hand");
        await banner.Locator("a").ClickAsync();
        await Expect(tab.Card("Acknowledged")).ToContainTextAsync(Markup);
        await Expect(banner).ToHaveCountAsync(0);

        await server.Submit(StockEvent.Submission(count with { Product = "Jam", Received = 50 }));
        await Expect(tab.Card("Resolved")).ToContainTextAsync("Then: Jam at North has 54 on hand");
        await Expect(tab.Card("Open")).ToContainTextAsync("No open alerts.");
        await tab.AssertAccessible();
    }
}

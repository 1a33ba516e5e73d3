using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Dashboard;

public sealed class SalesPageTests
{
    private static readonly DateTimeOffset Monday = new(2025, 3, 3, 10, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task A_sale_changes_the_page_with_no_reload()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await using var tab = await Browser.Open(server);

        await server.Submit(Line.Submission(new Line(Monday, 12.5m) { Currency = "GBP" }));

        await Expect(tab.Kpi("Revenue")).ToHaveTextAsync("£12.50");
        await tab.AssertAccessible();
        await tab.Screenshot("first");
    }
}

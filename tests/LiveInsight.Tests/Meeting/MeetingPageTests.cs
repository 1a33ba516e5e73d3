using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Meeting;

/// <summary>The questions of a trade meeting, each answered in at most three clicks from the opening page.</summary>
[Collection(nameof(SmallChain))]
public sealed class MeetingPageTests(SmallChain chain)
{
    [Fact]
    public async Task The_sales_page_says_how_we_are_doing_and_why()
    {
        await using var tab = await Browser.Open(chain.Server, now: SmallChain.Now);

        // With no click: the month against its target, and the last hour, as the data is live.
        // Two thirds of a Wednesday's lines are usual by now, so 18⅔ days of 75 are due.
        await Expect(tab.Card("Target").Locator("dd")).ToHaveTextAsync(["£1,400", "£319", "£2,325", "£1,795 (77%)"]);
        await Expect(tab.Card("Target")).ToContainTextAsync("This month, in the 2 stores with a target");
        await Expect(tab.Card("Minute by minute")).ToContainTextAsync("£30.00");
        await Expect(tab.Page.Locator(".period-words")).ToContainTextAsync("both up to 10:01");

        // One click: which store and which product caused the fall.
        await tab.Button("Last week").ClickAsync();
        await Expect(tab.Card("Why")).ToHaveTextAsync(
            "Down £159 on last year. Harbour is £140 of that, mostly Bakery, above all Croissant: fewer baskets, "
            + "at a higher spend.");
        await Expect(tab.Card("What moved")).ToBeInViewportAsync(new() { Ratio = 1 });
        await tab.Card("What moved").GetByText("Product", new() { Exact = true }).ClickAsync();
        await Expect(tab.Card("What moved").Locator("li").First).ToContainTextAsync("Croissant−£140.00");

        // Two: last week against last year, like for like.
        await tab.Button("Like for like").ClickAsync();
        await Expect(tab.Page.Locator("[data-kpi=Revenue] dd")).ToHaveTextAsync(["£401.00", "▼28.4%was £560.00"]);
        await Expect(tab.Page.Locator(".period-notes"))
            .ToHaveTextAsync("Like for like leaves out Mill (closed), Quay (new).");
        await tab.AssertAccessible();

        // Each name is a link, and the period and the filters come along.
        await tab.Card("Why").GetByText("Croissant").ClickAsync();
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("Croissant");
        await Expect(tab.Kpi("Revenue")).ToHaveTextAsync("£70.00");
        await Expect(tab.Page.Locator(".chip")).ToHaveTextAsync(["Store: Harbour", "Category: Bakery"]);

        // One: tax and discounts for a month.
        await tab.Page.EvaluateAsync("history.go(-3)");
        await Expect(tab.Page).ToHaveURLAsync(chain.Server.Address.AbsoluteUri);
        await tab.Button("Last month").ClickAsync();
        await Expect(tab.Card("Takings").Locator("[data-measure=tax] dd").First).ToHaveTextAsync("-£252.00");
        await Expect(tab.Card("Takings").Locator("[data-measure=discount] dd").First).ToHaveTextAsync("-£112.00");

        // One: a product's history.
        await tab.Card("Top products").GetByText("Tea").ClickAsync();
        await tab.Button("History as a table").ClickAsync();
        await Expect(tab.Card("History").Locator("tbody tr").First).ToContainTextAsync("1 Jan 2024, 00:00GBP28014");
    }

    [Fact]
    public async Task Products_stores_staff_and_receipts_are_a_click_or_two_away()
    {
        await using var tab = await Browser.Open(chain.Server, now: SmallChain.Now, dark: true);

        await tab.Navigation.GetByText("Products").ClickAsync();
        await tab.Button("Worst sellers").ClickAsync();
        await Expect(tab.Card("All products").Locator("tbody td:first-child"))
            .ToHaveTextAsync(["Jam", "Croissant", "Tea"]);
        await tab.AssertAccessible();

        await tab.Navigation.GetByText("Stores").ClickAsync();
        await Expect(tab.Card("League table").Locator("tbody td:first-child"))
            .ToHaveTextAsync(["Harbour", "Hill", "QuayNew", "MillClosed", "All"]);
        await tab.AssertAccessible();

        // A target is typed in. It is for a month that no other question reaches.
        await tab.Button("Set targets").ClickAsync();
        await Expect(tab.Page.GetByLabel("Harbour")).ToHaveValueAsync("1550");
        await tab.Page.GetByLabel("Date", new() { Exact = true }).FillAsync("2025-08-15");
        await Expect(tab.Page.GetByLabel("Harbour")).ToBeEmptyAsync();
        await tab.Page.GetByLabel("Quay").FillAsync("310.50");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Page.Locator("dialog")).ToHaveCountAsync(0);
        Assert.Contains(
            new Target("Quay", "month", new(new(2025, 8, 1), new(2025, 8, 31)), 310.50m),
            chain.Server.Get<ITargets>().All());

        await tab.Navigation.GetByText("Staff").ClickAsync();
        var refunds = tab.Card("Sellers").Locator("tr", new() { HasText = "BenHill" }).Locator("[data-title=Refunds]");
        await Expect(refunds).ToHaveTextAsync("£20.0016.7%, peers 0.0%");

        // A figure leads down to its receipts.
        await refunds.GetByRole(AriaRole.Link).ClickAsync();
        await Expect(tab.Card("Receipts found").Locator("li")).ToHaveCountAsync(1);
        await tab.Card("Receipts found").GetByText("Tea").ClickAsync();
        await Expect(tab.Card("Receipt")).ToContainTextAsync("No. Hi-250314-16");
        await Expect(tab.Card("Receipt").Locator("dd")).ToHaveTextAsync(["-£20.00", "-£20.00", "-£2.00", "-£20.00"]);
        await tab.AssertAccessible();

        // A number is found whatever the period and the filters.
        await tab.Page.GetByLabel("Receipt number or item").FillAsync("mi-240102-10");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Card("Receipts found").Locator("li")).ToContainTextAsync(["2 Jan 2024, 10:00 · Mill"]);
    }

    [Fact]
    public async Task Explore_sorts_drills_filters_and_saves_a_view()
    {
        await using var tab = await Browser.Open(chain.Server, "?range=last-week", now: SmallChain.Now);
        var names = tab.Card("Rows").Locator("tbody td:first-child");

        await tab.Navigation.GetByText("Explore").ClickAsync();
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Margin by category" }).ClickAsync();
        await Expect(tab.Card("Rows").Locator("tbody [data-title=Margin]"))
            .ToHaveTextAsync(["75.0%", "33.3%", "–", "56.4%"]);
        await tab.Card("Rows").GetByRole(AriaRole.Button, new() { Name = "Category" }).ClickAsync();
        await Expect(names).ToHaveTextAsync(["Bakery", "Drinks", "Pantry", "Total"]);
        await tab.AssertAccessible();

        await tab.Page.GetByLabel("Split by").SelectOptionAsync("store");
        await tab.Button("Filter").ClickAsync();
        await tab.Page.GetByRole(AriaRole.Checkbox, new() { Name = "Hill" }).CheckAsync();
        await tab.Page.GetByRole(AriaRole.Checkbox, new() { Name = "Quay" }).CheckAsync();
        await tab.Button("Apply").ClickAsync();
        await Expect(names).ToHaveTextAsync(["Hill", "Quay", "Total"]);

        await tab.Button("Save view").ClickAsync();
        await tab.Page.GetByLabel("Name", new() { Exact = true }).FillAsync("Small shops");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Page.GetByRole(AriaRole.Dialog)).ToHaveCountAsync(0);

        await names.GetByText("Hill").ClickAsync();
        await names.GetByText("Pantry").ClickAsync();
        await Expect(names).ToHaveTextAsync(["Jam", "Total"]);

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Small shops" }).ClickAsync();
        await Expect(names).ToHaveTextAsync(["Hill", "Quay", "Total"]);
        Assert.StartsWith(
            "store,currency,revenue,revenue_before,revenue_change,", await tab.Csv("Rows"), StringComparison.Ordinal);
    }
}

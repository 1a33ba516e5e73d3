using LiveInsight.Tests.Alerts;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Setup;

/// <summary>
/// From an empty folder to a shop that is set up, with no settings file and no command but the launch.
/// </summary>
public sealed class FirstRunTests
{
    // The status "Layaway" is the file's one open question.
    private const string Export = """
        Receipt,Date,Store,Item,Qty,Total,Country,Status
        1001,2025-03-17 09:10,Harbour,Tea,2,6.40,United Kingdom,Paid
        1001,2025-03-17 09:10,Harbour,Express postage,1,15.00,United Kingdom,Paid
        1002,2025-03-18 10:20,Hill,Cake,3,12.00,United Kingdom,Paid
        1003,2025-03-19 11:30,Hill,Cake,1,4.00,United Kingdom,Layaway
        """;

    [Fact]
    public async Task An_owner_sets_everything_up_in_the_browser_and_it_outlasts_a_restart()
    {
        var mailPort = Machine.FreePort();
        await using var mail = new MailServer(mailPort);
        using var sandbox = new Sandbox();
        sandbox.Variables["LIVEINSIGHT_PORT"] = $"{Machine.FreePort()}";

        await using var first = await Launched.StartAsync(sandbox);
        await using var owner = await Browser.Open(first.Address);
        await Import(owner, sandbox.Write("march.csv", Export));
        await ConfirmPlaceAndPostage(owner);
        await AddTarget(owner);
        await TuneAlert(owner);
        await ScheduleReport(owner, mailPort);
        var managersKey = await AddManager(owner);
        Assert.Equal("owner@example.com", Assert.Single(mail.Mails).To.ToString());

        await first.StopAsync();
        await using var second = await Launched.StartAsync(sandbox);
        await owner.Page.ReloadAsync();
        await ExpectEverythingKept(owner);

        await using var manager = await Browser.Open(new Uri(second.Address, "?page=stores&range=all"));
        await manager.Page.GetByLabel("Access key").FillAsync(managersKey);
        await manager.Button("Sign in").ClickAsync();
        await Expect(manager.Page.Locator("main")).ToContainTextAsync("Harbour");
        await manager.Settled();
        await Expect(manager.Page.Locator("main")).Not.ToContainTextAsync("Hill");
        await Expect(manager.Navigation.Filter(new() { HasText = "Settings" })).ToHaveCountAsync(0);
    }

    private static ILocator Dialog(Tab tab) => tab.Page.Locator("dialog").Last;

    private static ILocator Field(Tab tab, string label) => Dialog(tab).GetByLabel(label, new() { Exact = true });

    private static Task Press(Tab tab, string button) =>
        Dialog(tab).GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    private static async Task SaveDialog(Tab tab)
    {
        await Press(tab, "Save");
        await Expect(tab.Page.Locator("dialog")).ToHaveCountAsync(0);
    }

    private static Task Follow(Tab tab, string link) =>
        tab.Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).Last.ClickAsync();

    private static async Task OpenSettings(Tab tab, string section)
    {
        await Follow(tab, "Settings");
        await tab.Page.Locator(".settings-tabs").GetByText(section).ClickAsync();
    }

    private static async Task Import(Tab tab, string file)
    {
        await tab.Page.GetByLabel("Choose files").SetInputFilesAsync(file);
        await tab.Button("No, leave them out").ClickAsync();
        await Expect(tab.Button("Load this file")).ToBeEnabledAsync();
        await tab.Settled();
        await Expect(tab.Page.GetByRole(AriaRole.Group, new() { Name = "Totals", Exact = true }))
            .ToContainTextAsync("33.4");
        await tab.Button("Load this file").ClickAsync();
        await Follow(tab, "Check and finish setting up");
    }

    private static async Task ConfirmPlaceAndPostage(Tab tab)
    {
        await Expect(tab.Page.GetByLabel("Time zone")).ToHaveValueAsync("Europe/London");
        await tab.Button("Use these").ClickAsync();
        await Expect(tab.Card("Does this match your till?")).ToContainTextAsync("£33.40");
        await tab.AssertAccessible();
        await tab.Button("Mark as not goods: Express postage").ClickAsync();
        await Expect(tab.Card("Worth a look")).ToBeHiddenAsync();
    }

    private static async Task AddTarget(Tab tab)
    {
        await Follow(tab, "Open: Set targets");
        await tab.Button("Set targets").First.ClickAsync();
        await Field(tab, "Harbour").FillAsync("900");
        await SaveDialog(tab);
    }

    private static async Task TuneAlert(Tab tab)
    {
        await OpenSettings(tab, "Alerts");
        await tab.Button("Change: return-spike").ClickAsync();
        await Field(tab, "Warn at").FillAsync("7");
        await tab.AssertAccessible();
        await SaveDialog(tab);
    }

    private static async Task ScheduleReport(Tab tab, int mailPort)
    {
        await OpenSettings(tab, "Reports");
        await tab.Button("Schedule a report").ClickAsync();
        await Field(tab, "Name").FillAsync("Monday trade");
        await Field(tab, "E-mail address").FillAsync("owner@example.com");
        await Press(tab, "Save");
        await Field(tab, "Server").FillAsync("127.0.0.1");
        await Field(tab, "Port").FillAsync($"{mailPort}");
        await Field(tab, "Send as").FillAsync("shop@example.com");
        await SaveDialog(tab);
        await tab.Button("Send a test").ClickAsync();
        await Expect(tab.Page.GetByText("The report was sent.")).ToBeVisibleAsync();
    }

    private static async Task<string> AddManager(Tab tab)
    {
        await OpenSettings(tab, "People");
        await tab.Button("Add a sign-in").ClickAsync();
        await Field(tab, "Name").FillAsync("Ana");
        await Field(tab, "Harbour").CheckAsync();
        await Press(tab, "Add");
        var key = await Field(tab, "Key for Ana").InputValueAsync();
        await Press(tab, "Done");
        await Expect(tab.Button("Sign out owner")).ToBeVisibleAsync();
        return key;
    }

    private static async Task ExpectEverythingKept(Tab tab)
    {
        (string Section, string Text)[] kept =
        [
            ("Business", "Europe/London"), ("Products and customers", "Postage or delivery"),
            ("Imports", "Files like march.csv"), ("Alerts", "bove 7 times"), ("Reports", "every Monday at 07:00"),
            ("People", "Only Harbour"), ("Changes", "Report Monday trade"),
        ];
        foreach (var (section, text) in kept)
        {
            await OpenSettings(tab, section);
            await Expect(tab.Page.Locator(".settings")).ToContainTextAsync(text);
        }

        await Follow(tab, "Products");
        await Expect(tab.Page.Locator("main")).ToContainTextAsync("Cake");
        await Expect(tab.Page.Locator("main")).Not.ToContainTextAsync("Express postage");
        await Follow(tab, "Stores");
        await tab.Button("Set targets").First.ClickAsync();
        await Expect(Field(tab, "Harbour")).ToHaveValueAsync("900");
    }

    private sealed class Launched : IAsyncDisposable
    {
        private readonly CancellationTokenSource stop = new();
        private Task<int> exit = null!;

        public Uri Address { get; private set; } = null!;

        public static async Task<Launched> StartAsync(Sandbox sandbox)
        {
            var launched = new Launched();
            var opened = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
            launched.exit = sandbox.Launch(opened.SetResult, launched.stop.Token);
            Assert.Same(opened.Task, await Task.WhenAny(opened.Task, launched.exit));
            launched.Address = new Uri(await opened.Task);
            return launched;
        }

        public async Task StopAsync()
        {
            await stop.CancelAsync();
            Assert.Equal(0, await exit);
        }

        public async ValueTask DisposeAsync()
        {
            await StopAsync();
            stop.Dispose();
        }
    }
}

using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Browser))]

namespace LiveInsight.Tests.Support;

/// <summary>
/// The machine's Chromium, started once for all tests that need it. Each tab has cookies and storage of its own.
/// </summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly Lazy<Task<(IPlaywright Driver, IBrowser Chromium)>> Shared = new(LaunchAsync);

    private static string Program => Machine.Require("chromium", "chromium");

    /// <param name="address">Such as <c>?page=stock</c>.</param>
    internal static Task<Tab> Open(
        TestServer server, string address = "", int width = 1440, bool dark = false, DateTimeOffset? now = null) =>
        Open(new Uri(server.Address, address), width, dark, now);

    /// <summary>Opens a page, in British English and UTC, and waits until its cards have loaded.</summary>
    /// <param name="now">Stops the page's clock at this time; its timers still run.</param>
    internal static async Task<Tab> Open(Uri address, int width = 1440, bool dark = false, DateTimeOffset? now = null)
    {
        Assert.NotEmpty(Program);
        var context = await (await Shared.Value).Chromium.NewContextAsync(new()
        {
            ViewportSize = new() { Width = width, Height = 900 },
            ColorScheme = dark ? ColorScheme.Dark : ColorScheme.Light,
            ReducedMotion = ReducedMotion.Reduce,
            Locale = "en-GB",
            TimezoneId = "UTC",
        });
        context.SetDefaultTimeout(Tab.PatienceMs);
        if (now is not null)
        {
            await context.Clock.SetFixedTimeAsync(now.Value.ToString("O"));
        }

        var tab = new Tab(await context.NewPageAsync());
        await tab.Page.GotoAsync(address.AbsoluteUri);
        await tab.Settled();
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (Shared is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, chromium) = await Shared.Value;
            await chromium.CloseAsync();
            driver.Dispose();
        }
    }

    private static async Task<(IPlaywright, IBrowser)> LaunchAsync()
    {
        Assertions.SetDefaultExpectTimeout(Tab.PatienceMs);
        var driver = await Playwright.CreateAsync();
        return (driver,
            await driver.Chromium.LaunchAsync(new() { ExecutablePath = Program, Args = ["--disable-gpu"] }));
    }
}

using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace LiveInsight.Tests.Support;

/// <summary>
/// The dashboard in a browser tab. Closing it fails the test if a script threw or broke the content security policy.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    /// <summary>Generous, because it only ends a failing test.</summary>
    public const float PatienceMs = 90_000;

    private readonly ConcurrentQueue<string> faults = new();

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                faults.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ILocator Navigation => Page.Locator("nav a");

    /// <summary>A card, unless it is hidden.</summary>
    public ILocator Card(string title) => Page.GetByRole(AriaRole.Region, new() { Name = title, Exact = true });

    /// <summary>The value of a headline figure.</summary>
    public ILocator Kpi(string label) => Page.Locator($"[data-kpi='{label}'] .kpi-value");

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name });

    /// <summary>Waits until the page is there and no card is loading.</summary>
    public async Task Settled()
    {
        await Page.Locator("h1").WaitForAsync();
        await Assertions.Expect(Page.Locator("[aria-busy=true]")).ToHaveCountAsync(0);
    }

    /// <summary>Clicks a card's download button, and gives the file.</summary>
    public async Task<string> Csv(string card)
    {
        await Settled();
        var download = await Page.RunAndWaitForDownloadAsync(() => Button($"Download {card} as CSV").ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    /// <summary>Fails on axe-core's serious and critical findings.</summary>
    public async Task AssertAccessible()
    {
        await Settled();

        // Describing every element that passes takes longer than checking it.
        var findings = (await Page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] })).Violations
            .Where(violation => violation.Impact is "serious" or "critical")
            .SelectMany(
                violation => violation.Nodes.Take(3).Select(node => $"{violation.Id}: {violation.Help}: {node.Html}"))
            .ToList();
        Assert.True(findings.Count == 0, string.Join('\n', findings));
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.True(faults.IsEmpty, string.Join('\n', faults));
    }
}

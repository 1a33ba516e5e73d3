using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Access;

public sealed class BrowserAccessTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 3, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task On_loopback_only_its_own_name_and_its_own_pages_are_answered()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var port = server.Address.Port;
        (string Header, string Value, HttpStatusCode Status)[] cases =
        [
            ("Host", $"localhost:{port}", HttpStatusCode.OK),
            ("Host", $"[::1]:{port}", HttpStatusCode.OK),
            ("Host", $"shop.example:{port}", HttpStatusCode.Forbidden),
            ("Host", "localhost.example", HttpStatusCode.Forbidden),
            ("Host", "127.0.0.1.example", HttpStatusCode.Forbidden),
            ("Origin", $"http://127.0.0.1:{port}", HttpStatusCode.OK),
            ("Origin", $"http://127.0.0.1:{port + 1}", HttpStatusCode.Forbidden),
            ("Origin", "https://shop.example", HttpStatusCode.Forbidden),
            ("Origin", "null", HttpStatusCode.Forbidden),
            ("Sec-Fetch-Site", "same-origin", HttpStatusCode.OK),
            ("Sec-Fetch-Site", "same-site", HttpStatusCode.Forbidden),
            ("Sec-Fetch-Site", "cross-site", HttpStatusCode.Forbidden),
        ];

        foreach (var (header, value, status) in cases)
        {
            Assert.Equal(
                (value, status), (value, await server.Status("GET", "/api/v1/ledger", key: null, (header, value))));
        }

        using var page = await server.Ask("GET", "/", key: null, ("Sec-Fetch-Site", "cross-site"));
        var policy = page.EnsureSuccessStatusCode().Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'", policy, StringComparison.Ordinal);
        Assert.DoesNotContain("unsafe", policy, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Another_page_in_the_same_browser_can_neither_read_nor_post()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await server.Submit(Line.Submission(new Line(Noon, 5)));
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var other = builder.Build();
        other.Run(http => http.Response.WriteAsync("<!doctype html><h1>Another page</h1>"));
        await other.StartAsync();
        await using var tab = await Browser.Open(new Uri(other.Urls.Single()));
        const string Script = """
            async (api) => {
              await fetch(`${api}deliveries/1/undo`, { method: 'POST', mode: 'no-cors' }).catch(() => {});
              return fetch(`${api}ledger`).then((reply) => reply.ok, () => false);
            }
            """;

        Assert.False(await tab.Page.EvaluateAsync<bool>(Script, $"{server.Address}api/v1/"));
        Assert.Equal("loaded", (await server.Rows("/api/v1/deliveries")).Single().Text("state"));

        // The same script does both from the dashboard's own page.
        await tab.Page.GotoAsync(server.Address.AbsoluteUri);
        Assert.True(await tab.Page.EvaluateAsync<bool>(Script, $"{server.Address}api/v1/"));
        Assert.Equal("undone", (await server.Rows("/api/v1/deliveries")).Single().Text("state"));
    }

    [Fact]
    public async Task A_manager_signs_in_sees_one_store_and_is_signed_out_when_the_key_is_revoked()
    {
        using var sandbox = Keyed.Sandbox();
        await using var server = await sandbox.Serve();
        await server.Submit(
            Line.Submission(new Line(Noon, 5) { Store = "Harbour" }, new Line(Noon, 70) { Store = "Hill" }));
        var key = await sandbox.AddKey("manager", "read", "Harbour");
        await using var tab = await Browser.Open(server, "?range=all");

        async Task SignIn(string secret)
        {
            await tab.Page.GetByLabel("Access key").FillAsync(secret);
            await tab.Page.Keyboard.PressAsync("Enter");
        }

        await SignIn("not-a-key");
        await Expect(tab.Page.GetByText("This key is not known here")).ToBeVisibleAsync();
        await SignIn(await sandbox.AddKey("till", "ingest"));
        await Expect(tab.Page.GetByText("This key can only post events")).ToBeVisibleAsync();
        await tab.AssertAccessible();

        await SignIn(key);
        await Expect(tab.Kpi("Revenue")).ToHaveTextAsync("5.00");
        await Expect(tab.Navigation.GetByText("Imports")).ToHaveCountAsync(0);
        Assert.EndsWith("?range=all", tab.Page.Url, StringComparison.Ordinal);

        await tab.Button("Sign out manager").ClickAsync();
        await SignIn(key);
        await Expect(tab.Kpi("Revenue")).ToHaveTextAsync("5.00");
        await sandbox.Run("keys", "revoke", "manager");
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("Sign in");
    }
}

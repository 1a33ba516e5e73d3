using System.Net;
using System.Net.Http.Json;
using System.Text;
using LiveInsight.Access;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Access;

public sealed class KeyTests
{
    private const string Ledger = "/api/v1/ledger";

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_key_is_stored_hashed_and_works_until_it_is_revoked(StoreKind store)
    {
        using var sandbox = Keyed.Sandbox(store);
        await using var server = await sandbox.Serve();
        Assert.Equal(HttpStatusCode.Unauthorized, await server.Status("GET", Ledger, key: null));

        var key = await sandbox.AddKey("office", "read");
        var basic = ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{key}"))}");
        Assert.Equal(HttpStatusCode.OK, await server.Status("GET", Ledger, key));
        Assert.Equal(HttpStatusCode.OK, await server.Status("GET", Ledger, key: null, basic));
        var cookie = await SignIn(server, key);
        Assert.Equal(HttpStatusCode.OK, await server.Status("GET", Ledger, key: null));
        using var stream = await server.Ask("GET", "/api/v1/stream", key);

        var stored = server.Get<IStore>().Read(reader => reader.Query(
            "SELECT name || role || stores || hash FROM access_keys UNION ALL SELECT key_name || hash "
            + "FROM access_sessions",
            row => row.Text(0)));
        var visible = $"{string.Concat(stored)}{(await sandbox.Run("keys")).Out}{server.Log}";
        Assert.Equal(2, stored.Count);
        Assert.All(
            [key, Keyed.AdminKey, cookie.Split('~', ';')[1]],
            secret => Assert.DoesNotContain(secret, visible, StringComparison.Ordinal));

        Assert.Equal(0, (await sandbox.Run("keys", "revoke", "office")).Exit);
        await Eventually.Equal(HttpStatusCode.Unauthorized, () => server.Status("GET", Ledger, key));
        Assert.Equal(HttpStatusCode.Unauthorized, await server.Status("GET", Ledger, key: null));
        await Assert.ThrowsAsync<HttpRequestException>(
            () => stream.Content.ReadAsStringAsync().WaitAsync(TimeSpan.FromMinutes(1)));

        // The name is free again, and brings back neither the old key nor its sessions.
        await sandbox.AddKey("office", "admin");
        Assert.Equal(HttpStatusCode.Unauthorized, await server.Status("GET", Ledger, key));
        Assert.Equal(HttpStatusCode.Unauthorized, await server.Status("GET", Ledger, key: null));
        Assert.Equal(
            ["access.admin_key admin active", "office read revoked", "office admin active"],
            (await sandbox.Rows("keys")).Select(row => $"{row.Text("name")} {row.Text("role")} {row.Text("state")}"));
    }

    [Fact]
    public async Task A_session_ends_at_sign_out_and_with_time()
    {
        using var sandbox = Keyed.Sandbox();
        sandbox.Variables["LIVEINSIGHT_ACCESS__SESSION"] = "10m";
        var clock = new FakeTimeProvider(new DateTimeOffset(2025, 3, 3, 12, 0, 0, TimeSpan.Zero));
        sandbox.Clock = clock;
        await using var server = await sandbox.Serve();

        var cookie = await SignIn(server, Keyed.AdminKey);
        Assert.Matches("samesite=strict; httponly", cookie);
        Assert.Equal(HttpStatusCode.NoContent, await server.Status("DELETE", "/api/v1/session", key: null));
        Assert.Equal(HttpStatusCode.Unauthorized,
            await server.Status("GET", Ledger, key: null, ("Cookie", cookie.Split(';')[0])));

        await SignIn(server, Keyed.AdminKey);
        clock.Advance(TimeSpan.FromMinutes(9));
        Assert.Equal(HttpStatusCode.OK, await server.Status("GET", Ledger, key: null));
        clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(HttpStatusCode.Unauthorized, await server.Status("GET", Ledger, key: null));
    }

    [Fact]
    public async Task Guessing_is_cut_short_without_locking_out_generated_keys()
    {
        using var sandbox = Keyed.Sandbox();
        await using var server = await sandbox.Serve();
        var key = await sandbox.AddKey("office", "read");

        for (var retry = 0; retry < 2 * RateLimits.MostGuesses; retry++)
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await server.Status("GET", Ledger, "the-same-stale-key"));
        }

        for (var guess = 1; guess < RateLimits.MostGuesses; guess++)
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await server.Status("GET", Ledger, $"wrong-{guess}"));
        }

        Assert.Equal(HttpStatusCode.TooManyRequests, await server.Status("GET", Ledger, "one-more"));
        Assert.Equal(HttpStatusCode.TooManyRequests, await server.Status("GET", Ledger, Keyed.AdminKey));
        Assert.Equal(HttpStatusCode.OK, await server.Status("GET", Ledger, key));
    }

    [Fact]
    public async Task A_caller_past_its_rate_is_told_to_wait_and_holds_up_no_other()
    {
        using var sandbox = Keyed.Sandbox();
        sandbox.Variables["LIVEINSIGHT_ACCESS__REQUESTS_PER_SECOND"] = "1";
        await using var server = await sandbox.Serve();
        var key = await sandbox.AddKey("office", "read");

        var replies =
            await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => server.Ask("GET", "/api/v1/session", key)));

        Assert.Contains(replies, reply => reply.IsSuccessStatusCode);
        Assert.Contains(
            replies,
            reply => reply.StatusCode == HttpStatusCode.TooManyRequests
                && reply.Headers.RetryAfter?.Delta == TimeSpan.FromSeconds(1));
        Assert.Equal(HttpStatusCode.OK, await server.Status("GET", Ledger, Keyed.AdminKey));
    }

    [Fact]
    public async Task Wrong_settings_and_words_are_refused_with_the_mend()
    {
        using var sandbox = new Sandbox();

        async Task Refused(int exit, string words, string commandLine)
        {
            var outcome = await sandbox.Run(commandLine.Split(' '));
            Assert.Contains(words, outcome.Error, StringComparison.Ordinal);
            Assert.Equal(exit, outcome.Exit);
        }

        await Refused(1, "so a key is required, and there is none. Make one with 'liveinsight keys add",
            "serve --port 0 --bind 0.0.0.0");
        await Refused(2, "--role ingest|read|admin", "keys add office");
        await Refused(2, "'admin'", "keys add office --role admn");
        await Refused(2, "cannot name a key", "keys add a~b --role read");
        await sandbox.AddKey("office", "read");
        await Refused(1, "already is a key named 'Office'", "keys add Office --role read");
        await Refused(1, "'office'", "keys revoke ofice");
        sandbox.Variables["LIVEINSIGHT_ACCESS__READ_KEY"] = "short";
        await Refused(2, "access.read_key is too short", "serve --port 0");
    }

    /// <summary>The server's client keeps the cookie, which is also returned.</summary>
    private static async Task<string> SignIn(TestServer server, string key)
    {
        using var reply = await server.Http.PostAsJsonAsync("/api/v1/session", new { key });
        return reply.EnsureSuccessStatusCode().Headers.GetValues("Set-Cookie").Single();
    }
}

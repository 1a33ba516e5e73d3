using System.Net;
using LiveInsight.Alerts;
using LiveInsight.Contracts;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Alerts;

public sealed class LifeCycleTests
{
    private static readonly AlertRule Oven =
        new("oven-heat", "An oven is hot") { Warning = 70, Critical = 80, Hysteresis = 5 };

    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2025, 3, 3, 10, 0, 0, TimeSpan.Zero));

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task An_alert_opens_once_escalates_survives_a_restart_and_cools_down(StoreKind store)
    {
        using var sandbox = WithOven(Sandbox.On(store));
        await using (var first = await sandbox.Serve())
        {
            Observe(first, 70, 69.9, 70.1, 69.9, 70.1, 65.1, 70.1);
            Assert.Equal(["1 warning open"], await States(first));

            Assert.Equal("acknowledged", (await first.Post("/api/v1/alerts/1/acknowledge", "")).Text("state"));
            Observe(first, 75);
            Assert.Equal(["1 warning acknowledged"], await States(first));
            Assert.Equal(HttpStatusCode.NotFound,
                (await first.Http.PostAsync("/api/v1/alerts/99/acknowledge", null)).StatusCode);
        }

        await using var server = await sandbox.Serve();
        Observe(server, 75, 80.1, 79, 80.1);
        Assert.Equal(["1 critical open"], await States(server));

        Observe(server, 65, 85);
        Assert.Equal(["1 critical resolved"], await States(server));

        clock.Advance(Oven.CoolDown);
        Observe(server, 71, 60, 71, 81);
        Assert.Equal(["1 critical resolved", "2 warning resolved", "3 critical open"], await States(server));

        Assert.Equal("resolved", (await sandbox.Rows("alerts", "--resolve", "3")).Single().Text("state"));
        Assert.Equal(
            ["Warning", "Critical", "Resolved", "Warning", "Resolved", "Critical", "Resolved"],
            Letters(server).Select(letter => letter.Label));
        Assert.Equal(3,
            (await sandbox.Rows(
                "query", "alert-log", "--where", "rule=oven-heat", "--from", "2025-03-03T10:00")).Length);
        Assert.Equal(
            2,
            (await sandbox.Rows(
                "query", "alerts", "--where", "rule=oven-heat", "--window", "day", "--from", "2025-03-03T10:01"))
                .Single().Number("alerts"));
        Assert.Contains("Did you mean 'open'?", (await sandbox.Run("alerts", "--where", "state=opne")).Error);
    }

    [Fact]
    public async Task Settings_tune_a_rule_and_history_tells_nobody()
    {
        using var sandbox = WithOven(new Sandbox());
        sandbox.Configure("alerts:\n  rules:\n    oven-heat: {warning: 50, for: 1m}");
        await using (var server = await sandbox.Serve())
        {
            Observe(server, 55);
            clock.Advance(TimeSpan.FromSeconds(40));
            Observe(server, 49, 55);
            clock.Advance(TimeSpan.FromSeconds(40));
            Observe(server, 55);
            Assert.Empty(await States(server));

            clock.Advance(TimeSpan.FromSeconds(20));
            server.Get<IAlerts>()
                .Observe(Oven, [new Observation("Oven", 55, "It was hot.") { At = clock.GetUtcNow().AddDays(-2) }]);
            Assert.Equal(["1 warning open"], await States(server));
            Assert.Empty(Letters(server));

            // Still true today, so now it is news.
            Observe(server, 55, 55);
            Assert.Equal("1", Assert.IsType<AlertRaised>(Assert.Single(Letters(server)).Message).AlertId);
        }

        sandbox.Configure("alerts:\n  rules:\n    oven-heat: {enabled: false}");
        await using var again = await sandbox.Serve();
        await Eventually.Equal("1 warning resolved", async () => (await States(again)).Single());
    }

    [Theory]
    [InlineData("rules: {low-stok: {enabled: false}}", "Did you mean 'low-stock'?")]
    [InlineData("rules: {low-stock: {sigmas: 3}}", "has no sigmas")]
    [InlineData("thresholds: {busy: {view: kpis, measure: revenu, above: 1}}", "Did you mean 'revenue'?")]
    [InlineData("thresholds: {busy: {view: kpis, measure: revenue}}", "needs either above or below")]
    [InlineData("thresholds: {low-stock: {view: kpis, measure: revenue, above: 1}}", "name of a built-in rule")]
    [InlineData("subscribers: {team: {email: a@example.test}}", "alerts.smtp needs a host")]
    [InlineData("subscribers: {team: {webhook: 'ftp://127.0.0.1/'}}", "must be an http:// or https:// address")]
    [InlineData("subscribers: {team: {webhook: 'http://127.0.0.1:1/', template: '{\"a\": {{text}} }'}}",
        "Put each field inside quotes")]
    [InlineData("subscribers: {team: {webhook: 'http://127.0.0.1:1/', template: '{\"a\": \"{{subjet}}\"}'}}",
        "Did you mean 'subject'?")]
    [InlineData("subscribers: {team: {webhook: 'http://127.0.0.1:1/', rules: [ofer]}}", "Did you mean 'offer'?")]
    [InlineData("subscribers: {team: {topic: alerts}}", "kafka.brokers must be set")]
    public async Task A_wrong_setting_stops_the_server_and_names_the_mend(string yaml, string complaint)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure($"alerts:\n  {yaml}");
        var outcome = await sandbox.Run("serve", "--port", "0");
        Assert.Contains(complaint, outcome.Error);
        Assert.Equal(2, outcome.Exit);
    }

    [Fact]
    public async Task Users_set_thresholds_on_any_view()
    {
        using var sandbox = new Sandbox { Clock = clock };
        sandbox.Configure("""
            alerts:
              thresholds:
                big-day: {view: sales, by: store, window: day, measure: revenue, above: 100, critical: 1000}
                no-orders: {view: kpis, measure: transactions, below: 1}
            """);
        await using var server = await sandbox.Serve();
        async Task<string> Alerts(string rule) =>
            string.Join(" | ", (await server.Rows($"/api/v1/alerts?where=rule={rule}"))
            .Select(alert => $"{alert.Text("state")} {alert.Text("store")}: {alert.Text("message")}"));

        await Eventually.Equal("open : All sales: transactions is 0; the limit is 1.", () => Alerts("no-orders"));
        var now = clock.GetUtcNow();
        await server.Submit(Line.Submission(
            new Line(now.AddDays(-1), 5000) { Store = "South" },
            new Line(now.AddSeconds(-90), 99) { Store = "South" },
            new Line(now.AddSeconds(-80), 1) { Store = "South" },
            new Line(now, 150) { Store = "North" }));
        await Eventually.Equal(
            "open North: North: revenue is 150 in the day of 2025-03-03; the limit is 100.", () => Alerts("big-day"));
        await Eventually.True(async () => (await Alerts("no-orders")).StartsWith("resolved", StringComparison.Ordinal));

        clock.Advance(TimeSpan.FromHours(14));
        await Eventually.Equal(
            "resolved North: North: revenue is 150 in the day of 2025-03-03; the limit is 100.", () =>
        {
            clock.Advance(TimeSpan.FromSeconds(30));
            return Alerts("big-day");
        });
    }

    private static void Observe(TestServer server, params double[] readings) =>
        Array.ForEach(readings,
            reading => server.Get<IAlerts>().Observe(Oven, [new Observation("Oven", reading, "The oven was read.")]));

    private static async Task<List<string>> States(TestServer server) =>
        [.. (await server.Rows("/api/v1/alerts?where=rule=oven-heat"))
            .Select(row => $"{row.Text("id")} {row.Text("severity")} {row.Text("state")}").Order()];

    private static List<Letter> Letters(TestServer server) =>
        server.Get<IStore>()
            .Read(reader => reader.Query(
                "SELECT kind, body FROM outbox ORDER BY letter", row => Letter.Parse(row.Text(0)!, row.Text(1)!)));

    private Sandbox WithOven(Sandbox sandbox)
    {
        sandbox.Clock = clock;
        sandbox.Adjust = services => services.AddSingleton(Oven);
        return sandbox;
    }
}

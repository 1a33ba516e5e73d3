using System.IO.Compression;
using System.Text.Json;
using LiveInsight.Tests.Alerts;
using LiveInsight.Tests.Setup;
using Microsoft.Extensions.Time.Testing;
using MimeKit;

namespace LiveInsight.Tests.Reports;

public sealed class ReportTests
{
    private const string Hill = "Hill <b>&";

    /// <summary>A Monday, before the report is due in Madrid and in New York.</summary>
    private static readonly DateTimeOffset Start = new(2025, 3, 10, 5, 0, 0, TimeSpan.Zero);

    /// <summary>Two weeks in which Harbour goes from 100 to 110 a day, and Hill from 500 to 400.</summary>
    private static string Sales => "transaction,time,store,product,amount,currency\n" + string.Concat(
        Enumerable.Range(1, 14).Select(daysAgo => FormattableString.Invariant($"""
            a{daysAgo},{Start.AddDays(-daysAgo):yyyy-MM-dd} 12:00,Harbour,Tea,{(daysAgo > 7 ? 100 : 110)},EUR
            b{daysAgo},{Start.AddDays(-daysAgo):yyyy-MM-dd} 12:00,{Hill},Cake,{(daysAgo > 7 ? 500 : 400)},EUR

            """)));

    [Fact]
    public async Task Each_recipient_gets_a_mail_with_only_their_stores()
    {
        var port = Machine.FreePort();
        await using var mailServer = new MailServer(port);
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Start) };
        sandbox.Configure($$"""
            alerts:
              smtp: { host: 127.0.0.1, port: {{port}}, from: shop@example.com }
            reports:
              monday:
                every: week
                to:
                  owner@example.com:
                  ana@example.com: { stores: [harbour] }
            """);
        await sandbox.Json("ingest", sandbox.Write("sales.csv", Sales));

        var outcomes = await sandbox.Rows("report", "monday", "--send");
        var written = await sandbox.Run("report", "weekly", "--out", "week.html");

        Assert.All(outcomes, outcome => Assert.Equal("sent", outcome.Text("status")));
        var (owner, ana) = (MailTo("owner@example.com"), MailTo("ana@example.com"));
        Assert.Contains("€3,570.00 ▼ 15.0%, 3 Mar 2025 to 9 Mar 2025", owner.Subject, StringComparison.Ordinal);
        Assert.Contains("Hill &lt;b&gt;&amp;", owner.HtmlBody, StringComparison.Ordinal);
        Assert.Contains("Down €630 on the period before.", owner.TextBody, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>", owner.HtmlBody, StringComparison.Ordinal);
        Assert.Contains("Hill", SpreadsheetOf(owner), StringComparison.Ordinal);
        Assert.Contains("Sales: €770.00 (▲ 10.0%)", ana.TextBody, StringComparison.Ordinal);
        Assert.DoesNotContain(
            "Hill", ana.Subject + ana.TextBody + ana.HtmlBody + SpreadsheetOf(ana), StringComparison.Ordinal);
        Assert.True(written.Exit == 0, written.Error);
        Assert.Contains("3,570.00", await File.ReadAllTextAsync(sandbox.PathOf("week.html")), StringComparison.Ordinal);

        MimeMessage MailTo(string address) =>
            mailServer.Mails.Single(mail => mail.To.Mailboxes.Single().Address == address);
    }

    [Fact]
    public async Task A_report_is_sent_once_on_the_stores_clock_across_failures_restarts_and_workers()
    {
        var clock = new FakeTimeProvider(Start);
        await using var receiver = await WebhookReceiver.StartAsync();
        using var sandbox = Sandbox.On(StoreKind.Postgres);
        sandbox.Clock = clock;
        sandbox.Configure($$"""
            timezone: Europe/Madrid
            reports:
              morning:
                to:
                  office: { webhook: "{{receiver.Url}}/office" }
                  harbour: { webhook: "{{receiver.Url}}/harbour", stores: [Harbour] }
            """);
        await sandbox.Json("ingest", sandbox.Write("stores.csv", "store,time_zone\nHarbour,America/New_York\n"));
        await sandbox.Json("ingest", sandbox.Write("sales.csv", Sales));
        Task Until(Func<Task<bool>> condition) => Eventually.True(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(20));
            return condition();
        });
        static async Task<JsonElement[]> Sent(TestServer server) =>
            [.. (await server.Rows("/api/v1/reports")).Where(row => row.Text("sent_at") is not null)];

        await using (var one = await sandbox.Serve())
        await using (var other = await sandbox.Serve())
        {
            await Eventually.Equal(2, () => Task.FromResult(
                one.Get<IStore>().Read(store => store.Whole("SELECT count(*) FROM report_sendings"))));
            receiver.Answer = (_, _) => 503;
            clock.Advance(TimeSpan.FromHours(1));
            await Until(() => Task.FromResult(receiver.Tried("/office").Count > 0));
            receiver.Answer = (_, _) => 200;
            clock.Advance(TimeSpan.FromMinutes(2));
            await Until(async () => (await Sent(other)).Length == 1);
            Assert.Empty(receiver.Tried("/harbour"));
        }

        clock.SetUtcNow(Start.AddHours(6));
        await using var restarted = await sandbox.Serve();
        await Until(async () => (await Sent(restarted)).Length == 2);

        Assert.Equal(510, Revenue(Assert.Single(receiver.Taken("/office"))));
        Assert.Equal(110, Revenue(Assert.Single(receiver.Taken("/harbour"))));
        Assert.Single(receiver.Tried("/office").Select(post => post.Headers["webhook-id"]).Distinct());

        static decimal Revenue(Posted post) =>
            post.Json.GetProperty("tables").GetProperty("headline")[0].Number("revenue");
    }

    [Fact]
    public async Task A_saved_view_is_previewed_and_tested_within_the_recipients_stores()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Start) };
        await using var server = await sandbox.Serve();
        await server.Post("/api/v1/sales", Sales, "text/csv");
        var words = new Dictionary<string, string[]> { ["by"] = ["product"], ["measures"] = ["revenue"] };
        words["sort"] = ["revenue"];
        server.Get<ISavedViews>().Save(new SavedView("Best sellers", "sales", words, "local"));
        var ana = new { webhook = receiver.Url, stores = new[] { "Harbour" } };
        var all = new { webhook = receiver.Url };
        await server.Save("reports/best", new { view = "best sellers", to = new { ana, all } });

        var preview = await server.Http.GetStringAsync("/api/v1/reports/best/preview?to=ana");
        var test = await server.Post("/api/v1/reports/best/test?to=ana", "");

        Assert.Contains("1,470", preview, StringComparison.Ordinal);
        Assert.DoesNotContain("Cake", preview, StringComparison.Ordinal);
        Assert.Matches(
            "(?s)Best sellers, in EUR.*Tea.*Cake",
            await server.Http.GetStringAsync("/api/v1/reports/best/preview?to=all"));
        Assert.True(test.GetProperty("worked").GetBoolean());
        var rows = Assert.Single(receiver.Taken("/")).Json.GetProperty("tables").GetProperty("view");
        Assert.Equal("Tea", rows.EnumerateArray().Single().Text("product"));
    }

    private static string SpreadsheetOf(MimeMessage mail)
    {
        using var workbook = new ZipArchive(((MimePart)mail.Attachments.Single()).Content!.Open());
        return string.Concat(workbook.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));
    }
}

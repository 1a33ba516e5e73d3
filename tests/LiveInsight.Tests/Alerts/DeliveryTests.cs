using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Web;
using LiveInsight.Contracts;
using LiveInsight.Tests.Kafka;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Alerts;

public sealed class DeliveryTests
{
    private const string Awkward = "Tea \"&\" <b>{{rule}}</b> <!channel> =?utf-8?q?x?=\r\nBcc: other@example.test";

    private static readonly AlertRule Oven =
        new("oven-heat", "An oven is hot") { Warning = 70, Critical = 80, CoolDown = TimeSpan.Zero };

    private OfferTriggered Offer { get; } = new()
    {
        MessageId = Guid.NewGuid(),
        Campaign = "coffee",
        Text = "Coffee & cake, half price",
        CrowdedArea = "Atrium",
        Occupancy = 31,
        TriggeredAt = DateTimeOffset.UtcNow,
        Recipients = ["+15550101", "+15550102"],
    };

    [Fact]
    public async Task Webhooks_are_routed_signed_and_templated_and_names_stay_text()
    {
        await using var hooks = await WebhookReceiver.StartAsync();
        using var sandbox = WithSubscribers($$$"""
            all: {webhook: '{{{hooks.Url}}}/all', secret: whsec_c2VjcmV0, headers: {Authorization: Bearer abc}}
            urgent: {webhook: '{{{hooks.Url}}}/urgent', severity: critical, stores: [south], resolved: false, template: slack}
            teams: {webhook: '{{{hooks.Url}}}/teams', template: teams}
            sms:
              webhook: '{{{hooks.Url}}}/sms'
              rules: [offer]
              content_type: application/x-www-form-urlencoded
              template: 'To={{recipient}}&Body={{text}}'
            """);
        await using var server = await sandbox.Serve();
        Observe(server, ("Small", "South", 75), ("Elsewhere", "North", 90), (Awkward, "South", 90));
        Observe(server, (Awkward, "South", 20));
        server.Get<IStore>().Write(writer => server.Get<IOutbox>().Add(writer, Offer));
        Observe(server, ("Last", "South", 90));
        await Eventually.Equal((5, 2, 5, 2), () =>
            Task.FromResult(
                (hooks.Taken("/all").Count, hooks.Taken("/urgent").Count, hooks.Taken("/teams").Count,
                    hooks.Taken("/sms").Count)));

        Assert.Equal(
            ["alert_raised Small", "alert_raised Elsewhere", $"alert_raised {Awkward}", $"alert_resolved {Awkward}",
                "alert_raised Last"],
            hooks.Taken("/all").Select(post => $"{post.Json.Text("type")} {post.Json.Text("subject")}"));
        Assert.All(hooks.Taken("/all"), post =>
        {
            var signed = Encoding.UTF8.GetBytes(
                $"{post.Json.Text("message_id")}.{post.Headers["webhook-timestamp"]}.{post.Body}");
            Assert.Equal($"v1,{Convert.ToBase64String(HMACSHA256.HashData("secret"u8, signed))}",
                post.Headers["webhook-signature"]);
            Assert.Equal("Bearer abc", post.Headers["Authorization"]);
        });
        Assert.Equal(
            ["Critical: Tea \"&amp;\" &lt;b&gt;{{rule}}&lt;/b&gt; &lt;!channel&gt; =?utf-8?q?x?=\r\nBcc: "
                + "other@example.test is hot.",
                "Critical: Last is hot."],
            hooks.Taken("/urgent").Select(post => post.Json.Text("text")));
        var card = hooks.Taken("/teams")[2].Json.GetProperty("attachments")[0].GetProperty("content");
        Assert.Equal(
            $"Critical: {Awkward} is hot.", card.GetProperty("body")[0].GetProperty("inlines")[0].Text("text"));
        Assert.Equal(
            Offer.Recipients.Select(recipient => ((string?)recipient, (string?)Offer.Text)),
            hooks.Taken("/sms").Select(post => HttpUtility.ParseQueryString(post.Body))
                .Select(form => (form["To"], form["Body"])));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_failing_subscriber_holds_up_no_other_and_a_poison_message_does_not_loop(StoreKind store)
    {
        await using var hooks = await WebhookReceiver.StartAsync();
        hooks.Answer = (path, body) => path == "/down" ? 503
            : body.Contains("Refused", StringComparison.Ordinal) ? 400
            : body.Contains("Crashes", StringComparison.Ordinal) ? 500
            : 200;
        using var sandbox =
            WithSubscribers(
                $"down: {{webhook: '{hooks.Url}/down', attempts: 1}}\npicky: {{webhook: "
                + $"'{hooks.Url}/picky', attempts: 2}}", store);
        await using (var first = await sandbox.Serve())
        {
            Observe(first, ("Refused", null, 75), ("Crashes", null, 75), ("Fine", null, 75));
            await Eventually.True(() => hooks.Taken("/picky").Count == 1 && hooks.Tried("/down").Count >= 2);
            Assert.Equal(["Refused", "Crashes", "Crashes", "Fine"],
                hooks.Tried("/picky").Select(post => post.Json.Text("subject")));
            Assert.Equal(Condition.Degraded,
                first.Get<StatusBoard>().All.Single(status => status.Component == "alerts to down").Condition);
        }

        Assert.Equal(
            ["picky", "picky"], (await sandbox.Rows("alerts", "--undelivered")).Select(row => row.Text("subscriber")));

        hooks.Answer = (_, _) => 200;
        await using var server = await sandbox.Serve();
        await Eventually.True(() => hooks.Taken("/down").Count == 3);
        Assert.Equal(["Refused", "Crashes", "Fine"], hooks.Taken("/down").Select(post => post.Json.Text("subject")));
        Assert.Equal(hooks.Tried("/down")[0].Headers["webhook-id"], hooks.Taken("/down")[0].Headers["webhook-id"]);
        Assert.Single(hooks.Tried("/picky"), post => post.Json.Text("subject") == "Refused");
    }

    [Fact]
    public async Task Mail_waits_for_its_server_keeps_names_as_text_and_bundles_a_burst()
    {
        var port = Machine.FreePort();
        using var sandbox = WithSubscribers(
            "managers: {email: [a@example.test, b@example.test]}",
            more: $"  smtp: {{host: 127.0.0.1, port: {port}, from: alerts@example.test}}");
        await using var server = await sandbox.Serve();
        var check = server.Services.GetServices<IOutsideService>().Single(service => service.Name == "e-mail managers");
        Observe(server, (Awkward, null, 75));
        await Eventually.True(() => server.Log.Contains("wait in the outbox", StringComparison.Ordinal));
        await Assert.ThrowsAnyAsync<RefusalException>(() => check.CheckAsync(CancellationToken.None));

        await using var smtp = new MailServer(port);
        await Eventually.True(() => smtp.Mails.Count == 1);
        Assert.Contains("answers", await check.CheckAsync(CancellationToken.None));
        var mail = smtp.Mails.Single();
        Assert.Equal(
            "[LiveInsight] Warning: oven-heat: Tea \"&\" <b>{{rule}}</b> <!channel> = ?utf-8?q?x?=  Bcc: "
            + "other@example.test", mail.Subject);
        Assert.Equal(["a@example.test", "b@example.test"], mail.GetRecipients().Select(mailbox => mailbox.Address));
        Assert.Contains("&lt;b&gt;", mail.HtmlBody);
        Assert.DoesNotContain("<b>", mail.HtmlBody);

        Observe(server,
            [.. Enumerable.Range(1, 40).Select(oven => ($"Oven {oven}", (string?)null, oven <= 10 ? 90.0 : 75))]);
        await Eventually.True(() => smtp.Mails.Count == 2);
        Assert.Equal("[LiveInsight] 10 critical, 30 warning: oven-heat", smtp.Mails.Last().Subject);
        Assert.Contains("Oven 40 is hot.", smtp.Mails.Last().TextBody);
    }

    [Fact]
    public async Task With_kafka_alerts_and_offers_reach_their_topics()
    {
        using var kafka = KafkaCluster.Mock();
        var (alerts, offers, avro) = ("liveinsight.alerts", "liveinsight.offers", "alerts-in-avro");
        using var sandbox = WithSubscribers($"typed: {{topic: {avro}, format: avro}}");
        kafka.Join(sandbox);
        await using var server = await sandbox.Serve();
        Observe(server, ("Oven", "North", 75));
        server.Get<IStore>().Write(writer => server.Get<IOutbox>().Add(writer, Offer));
        Observe(server, ("Oven", "North", 20));
        await Eventually.True(() => server.Get<IStore>()
            .Read(reader =>
                reader.Whole("SELECT count(*) FROM state WHERE name LIKE 'alerts.cursor.%' AND content = '3'")) == 3);

        Assert.Equal(["1 alert_raised", "1 alert_resolved"],
            kafka.Read(alerts).Select(message => $"{message.Key} {JsonElement.Parse(message.Text!).Text("type")}"));
        Assert.Equal(Offer.Text, JsonElement.Parse(kafka.Read(offers).Single().Text!).Text("text"));
        Assert.Equal(["1 open North", "1 resolved North"],
            OtherClients.ReadSingleObjects(kafka, avro)
                .Select(row => $"{row.Text("id")} {row.Text("state")} {row.Text("store")}"));
    }

    [Fact]
    public async Task An_offer_that_an_outage_has_outlasted_is_set_aside_and_alerts_still_go()
    {
        await using var hooks = await WebhookReceiver.StartAsync();
        hooks.Answer = (_, _) => 503;
        using var sandbox = WithSubscribers($"sms: {{webhook: '{hooks.Url}/sms', rules: [offer, oven-heat]}}");
        var clock = new FakeTimeProvider(Offer.TriggeredAt);
        sandbox.Clock = clock;
        await using var server = await sandbox.Serve();
        server.Get<IStore>().Write(writer => server.Get<IOutbox>().Add(writer, Offer));
        Observe(server, ("Oven", null, 75));
        await Eventually.True(() => hooks.Tried("/sms").Count > 0);

        clock.Advance(TimeSpan.FromMinutes(31));
        await Eventually.True(() => hooks.Tried("/sms").Exists(post => post.Json.Text("type") == "alert_raised"));
        hooks.Answer = (_, _) => 200;
        await Eventually.True(() => hooks.Taken("/sms").Count > 0);
        Assert.Equal("alert_raised", Assert.Single(hooks.Taken("/sms")).Json.Text("type"));
        Assert.Contains("expired", Assert.Single(await sandbox.Rows("alerts", "--undelivered")).Text("reason"));
    }

    [Fact]
    public async Task Doctor_fails_a_webhook_that_is_not_there_but_not_one_that_only_takes_posts()
    {
        await using var hooks = new LoopbackServer(http =>
        {
            var isListed = http.Request is { Method: "OPTIONS", Path.Value: "/only-posts" };
            (http.Response.StatusCode, http.Response.Headers.Allow) = isListed ? (200, "POST") : (404, null);
            return Task.CompletedTask;
        });
        await hooks.UpAsync();
        using var sandbox = WithSubscribers(
            $"gone: {{webhook: '{hooks.Url}/gone'}}\nthere: {{webhook: '{hooks.Url}/only-posts'}}");

        var outcome = await sandbox.Run("doctor", "--format", "csv");

        Assert.Matches("webhook gone,failed,.*answered 404", outcome.Out);
        Assert.Contains("webhook there,ok", outcome.Out);
    }

    [Fact]
    public async Task Mail_goes_over_TLS_under_a_private_authority_with_no_revocation_list()
    {
        var port = Machine.FreePort();
        using var sandbox = new Sandbox();
        await using var smtp = new MailServer(port, Certificates.Issue(sandbox, System.Net.IPAddress.Loopback));
        void Configure(string more) => sandbox.Configure($$"""
            alerts:
              subscribers: {managers: {email: [a@example.test]} }
              smtp: {host: 127.0.0.1, port: {{port}}, from: alerts@example.test, security: starttls{{more}} }
            """);

        Configure("");
        await Eventually.True(async () =>
            (await sandbox.Run("doctor")).Out.Contains("set alerts.smtp.ca_file", StringComparison.Ordinal));

        // Trusted by the machine, as its administrator would arrange it.
        sandbox.Variables["SSL_CERT_FILE"] = sandbox.PathOf("ca.pem");
        using (var trusting = await ServerProcess.Serve(sandbox))
        {
            Assert.Contains("answers over TLS", (await sandbox.Run("doctor")).Out);
        }

        Configure(", ca_file: ca.pem");
        await using var server = await sandbox.Serve();
        var sender = server.Get<IMessageSender>();
        await sender.SendTestAsync("Managers", default);
        await sender.SendMailAsync(
            new("week 9", ["b@example.test"], "Week\n9", "Text", null, [new("a.csv", "text/csv", [65])]), default);
        Assert.Equal(["[LiveInsight] Warning: test: LiveInsight", "Week 9"], smtp.Mails.Select(mail => mail.Subject));
        Assert.Equal("a.csv", Assert.Single(smtp.Mails.Last().Attachments).ContentDisposition!.FileName);
    }

    private static Sandbox WithSubscribers(string yaml, StoreKind store = StoreKind.Embedded, string more = "")
    {
        var sandbox = Sandbox.On(store);
        sandbox.Adjust = services => services.AddSingleton(Oven);
        sandbox.Configure($"alerts:\n  subscribers:\n    {yaml.ReplaceLineEndings("\n    ")}\n{more}");
        return sandbox;
    }

    private static void Observe(TestServer server, params (string Subject, string? Store, double Heat)[] ovens) =>
        server.Get<IAlerts>()
            .Observe(Oven, [.. ovens.Select(oven =>
                new Observation(oven.Subject, oven.Heat, $"{oven.Subject} is hot.") { Store = oven.Store })]);
}

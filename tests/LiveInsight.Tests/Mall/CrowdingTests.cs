using System.Text.Json;
using LiveInsight.Mall;
using LiveInsight.Tests.Alerts;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Mall;

public sealed class CrowdingTests
{
    // A Tuesday.
    private static readonly DateTimeOffset Noon = new(2024, 3, 5, 12, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_crowd_raises_an_alert_and_one_offer_for_each_cool_down(StoreKind store)
    {
        await using var app = await WebhookReceiver.StartAsync();
        var clock = new FakeTimeProvider(Noon);
        using var sandbox = Sandbox.On(store);
        sandbox.Clock = clock;
        sandbox.Configure($$"""
            alerts:
              subscribers:
                app: {webhook: "{{app.Url}}/offers", rules: [offer]}
            mall:
              staff: [clerk]
              opt_in: [shopper 1 = member-1, elsewhere = member-2, shopper 39 = member-3, shopper 40 = member-4]
              venues:
                Arcade:
                  areas: {Shoes: {}, Hats: {}, Kiosk: {limit: 2} }
              campaigns:
                overflow: {text: "{crowded} is full. Try {quieter}.", cool_down: 20m}
                evening: {text: Never sent, from: "18:00", to: "02:00"}
            """);
        IEnumerable<Seen> Crowd(int people) =>
            Enumerable.Range(1, people).Select(number => new Seen(clock.GetUtcNow(), $"shopper {number}", "Shoes"));
        static Task<string[]> Alerts(TestServer server) =>
            server.Lines("alerts?by=subject,state&measures=alerts&where=rule=crowding");

        await using (var server = await sandbox.Serve())
        {
            // Staff, a television, someone outside and someone who has moved on are not part of the crowd.
            await server.See([
                .. Crowd(30), new Seen(Noon, "clerk", "Shoes"), new Seen(Noon, "outside", "Shoes") { Rssi = -90 },
                .. Enumerable.Range(0, 12).Select(hours => new Seen(Noon.AddHours(-hours), "television", "Shoes")),
                new Seen(Noon, "elsewhere", "Kiosk"), new Seen(Noon.AddSeconds(-30), "elsewhere", "Shoes")]);
            Assert.Equal(
                ["Arcade - Shoes busy 30 30", "Arcade - Kiosk quiet 1 2", "Arcade - Hats quiet 0 30"],
                await server.Lines("occupancy"));
            Assert.Equal(["Arcade 31"], await server.Lines("occupancy?by=venue&measures=occupancy"));

            await server.See(Crowd(31));
            await Eventually.True(() => app.Taken("/offers").Count > 0);
            Assert.Equal(["Shoes, Arcade open 1"], await Alerts(server));
            var offer = Assert.Single(app.Taken("/offers")).Json;
            Assert.Equal(
                ("Shoes is full. Try Hats.", "Shoes", "Hats", 31m),
                (offer.Text("text"), offer.Text("crowded_area"), offer.Text("quieter_area"),
                    offer.Number("occupancy")));
            Assert.Equal("""["member-1"]""", JsonSerializer.Serialize(offer.GetProperty("recipients")));
        }

        // The crowd and the cool-down both outlast a restart.
        await using var restarted = await sandbox.Serve();
        Assert.Equal("Arcade - Shoes crowded 31 30", (await restarted.Lines("occupancy"))[0]);
        clock.Advance(TimeSpan.FromMinutes(4));
        await Eventually.True(async () => await Alerts(restarted) is ["Shoes, Arcade resolved 1"]);

        clock.Advance(TimeSpan.FromMinutes(17));
        await restarted.See(Crowd(40));
        await Eventually.True(() => app.Taken("/offers").Exists(post => post.Json.Number("occupancy") == 40));
        Assert.Equal(
            [31, 40], app.Taken("/offers").DistinctBy(post => post.Json.Text("message_id"))
                .Select(post => post.Json.Number("occupancy")));

        await sandbox.Json("erase", "--device", "SHOPPER 1");
        await sandbox.Json("erase", "--customer", "member-3");
        Assert.Equal(
            ["[]", """["member-4"]"""],
            restarted.Get<IStore>().Read(reader => reader.Query(
                "SELECT body FROM outbox WHERE kind = 'offer_triggered' ORDER BY letter",
                row => JsonElement.Parse(row.Text(0)!).GetProperty("recipients").GetRawText())));
    }

    [Theory]
    [InlineData(5, 17, false)]
    [InlineData(5, 18, true)]
    [InlineData(6, 1, true)]
    [InlineData(6, 2, false)]
    [InlineData(6, 18, false)]
    [InlineData(5, 1, false)]
    public void A_campaign_past_midnight_belongs_to_the_day_it_began(int day, int hour, bool isOn) => Assert.Equal(
        isOn,
        Campaigns.IsOn(
            new CampaignSettings { From = new TimeOnly(18, 0), To = new TimeOnly(2, 0), Days = [DayOfWeek.Tuesday] },
            new DateTimeOffset(2024, 3, day, hour, 0, 0, TimeSpan.FromHours(9))));

    [Fact]
    public async Task Two_workers_on_one_database_count_one_crowd_and_make_one_offer()
    {
        await using var app = await WebhookReceiver.StartAsync();
        using var sandbox = Sandbox.On(StoreKind.Postgres);
        sandbox.Clock = new FakeTimeProvider(Noon);
        sandbox.Configure($"alerts:\n  subscribers:\n    app: {{webhook: '{app.Url}/offers', rules: [offer]}}");
        await using var first = await sandbox.Serve();
        await using var second = await sandbox.Serve();
        TestServer[] workers = [first, second];
        first.Get<TraceFolder>().FoldAt = second.Get<TraceFolder>().FoldAt = 30;

        // Each hears the same phones in turn, and they make the secret of the hash at the same moment.
        await Task.WhenAll(workers.Select((worker, turn) => Task.Run(async () =>
        {
            for (var minutesAgo = 4 + turn; minutesAgo >= 0; minutesAgo -= 2)
            {
                await worker.See(
                    Enumerable.Range(0, 31)
                        .Select(number => new Seen(Noon.AddMinutes(-minutesAgo), $"phone {number}", "Shoes")));
            }
        })));

        foreach (var worker in workers)
        {
            Assert.Equal(
                ["186 31 31 360"], await worker.Lines("traffic?measures=readings,devices,visits,avg_dwell_seconds"));
            await Eventually.True(async () => await worker.Lines("occupancy") is ["- - Shoes crowded 31 30"]);
        }

        await Eventually.True(() => app.Taken("/offers").Count > 0);
        Assert.Equal(1, first.Get<IStore>()
            .Read(store => store.Whole("SELECT count(*) FROM outbox WHERE kind = 'offer_triggered'")));
    }
}

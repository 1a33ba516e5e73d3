using LiveInsight.Mall;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Mall;

/// <summary>
/// Any order, batching, repetition, folding, change of settings, undo or retention gives what a naive recomputation
/// gives.
/// </summary>
public sealed class TrafficRecomputationTests
{
    private const string Staff = "device 0";

    // The night when London's clocks go back, a month's last midnight, and days after.
    private static readonly DateTimeOffset[] BusyTimes =
    [
        new(2022, 10, 29, 23, 30, 0, TimeSpan.Zero), new(2022, 10, 31, 17, 30, 0, TimeSpan.Zero),
        new(2022, 10, 31, 22, 45, 0, TimeSpan.Zero),
        new(2022, 11, 2, 12, 0, 0, TimeSpan.Zero), new(2022, 11, 9, 12, 0, 0, TimeSpan.Zero),
    ];

    [Theory]
    [InlineData(StoreKind.Embedded, 1, "Europe/London")]
    [InlineData(StoreKind.Embedded, 2, "Asia/Kathmandu")]
    [InlineData(StoreKind.Postgres, 3, "Europe/London")]
    public async Task Traffic_equals_a_naive_recomputation(StoreKind store, int seed, string zone)
    {
        var random = new Random(seed);
        var pool = RandomSightings(random);
        var deliveries = Enumerable.Range(0, 4)
            .ToDictionary(number => new Delivery("test", $"export {number}"),
                _ => pool.Where(_ => random.Next(2) == 0).ToArray());
        using var sandbox = Sandbox.On(store);
        sandbox.Configure($"timezone: {zone}\nmall:\n  staff: [{Staff}]");
        void Check(TestServer server, int minRssi)
        {
            var naive = new NaiveTraffic(
                deliveries.Values.SelectMany(sent => sent).Distinct(), TimeZoneInfo.FindSystemTimeZoneById(zone), Staff,
                minRssi);
            foreach (var query in Enumerable.Range(0, 20).Select(_ => RandomQuery(random)))
            {
                server.Get<TraceHistory>().SliceRows = Any(random, 400, 100_000);
                var answer = server.Get<IQueries>().Run(query);
                Assert.Equal(naive.Answer(query), answer.Lines());

                // Readings alone are counted another way.
                var readings =
                    answer with { Rows = [.. answer.Rows.Select(row => row[..(answer.IndexOf("readings") + 1)])] };
                Assert.Equal(
                    readings.Lines(), server.Get<IQueries>().Run(query with { Measures = ["readings"] }).Lines());
            }
        }

        await using (var server = await sandbox.Serve())
        {
            server.Get<TraceFolder>().FoldAt = 150;
            var parcels = deliveries.SelectMany(delivery =>
                delivery.Value.Shuffled(random).Chunk(90).Select(some => Seen.Submission(server, delivery.Key, some)));
            foreach (var parcel in parcels.Shuffled(random))
            {
                await server.Submit(parcel);
            }

            Assert.True(
                server.Get<IStore>().Read(reader => reader.Whole("SELECT count(DISTINCT revision) FROM traces")) > 2);
            Check(server, minRssi: -80);

            var wrong = deliveries.Keys.First();
            server.Get<IDeliveries>().Undo(wrong.Id);
            deliveries.Remove(wrong);
            Check(server, minRssi: -80);
        }

        sandbox.Configure($"mall:\n  staff: [{Staff}]\n  visits:\n    min_rssi: -65");
        await using var stricter = await sandbox.Serve();
        await Eventually.True(() => stricter.Get<IStore>().Read(MallState.Of).Rule!.MinRssi == -65 * Exact.Scale);
        Check(stricter, minRssi: -65);
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Totals_remain_when_retention_deletes_the_sightings(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        sandbox.Clock = new FakeTimeProvider(new DateTimeOffset(2022, 11, 12, 9, 0, 0, TimeSpan.Zero));
        sandbox.Configure("timezone: Europe/London");
        string[] asked =
        [
            "mall-traffic-20m", "zone-traffic-hourly", "area-traffic-30m", "area-traffic-daily", "area-dwell-daily",
            "area-flows-daily",
            "top-paths-daily",
            "flows", "traffic?window=month", "traffic?window=week&by=area", "traffic?window=15m&by=sensor",
            "traffic?window=day&where=area=Cafe",
            "traffic?from=2022-10-01&to=2022-11-01&by=zone",
            "traffic?by=hour&measures=readings,visits,avg_dwell_seconds,peak_occupancy",
        ];
        var before = new List<string[]>();
        await using (var server = await sandbox.Serve())
        {
            // Equipment is remembered from the days that are kept, so it is left out here.
            var sightings = RandomSightings(new Random(4)).Where(seen => seen.Device != "printer").ToList();
            server.Get<TraceFolder>().FoldAt = sightings.Count / 2;
            foreach (var some in sightings.Chunk((sightings.Count / 3) + 1))
            {
                await server.See(some);
            }

            foreach (var query in asked)
            {
                before.Add(await server.Lines(query));
            }
        }

        // First the cut falls in the midnight that visits cross, and then after everything.
        foreach (var (days, firstKept) in new[] { (12, new DateOnly(2022, 10, 31)), (2, new DateOnly(2022, 11, 10)) })
        {
            sandbox.Configure($"retention:\n  sightings: {days}d");
            await using var server = await sandbox.Serve();
            await Eventually.True(() => server.Get<IStore>().Read(reader => reader.Whole(
                "SELECT count(*) FROM (SELECT local_day FROM sightings UNION ALL SELECT local_day FROM traces "
                + "UNION ALL SELECT local_day FROM device_days) AS kept WHERE local_day < $1",
                EventTime.Day(firstKept))) == 0);
            foreach (var (query, rows) in asked.Zip(before))
            {
                Assert.NotEmpty(rows);
                Assert.Equal(rows, await server.Lines(query));
            }

            // Nothing is left to tell October's devices from November's, and no sum stands in for that.
            Assert.Matches(@"^\d+ -$", Assert.Single(await server.Lines("traffic?measures=readings,devices")));
            var late = await server.See(new Seen(BusyTimes[0], "device 1"));
            Assert.Contains("Its day is closed", Assert.Single(late.Rejects).Reason);
        }
    }

    private static T Any<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static List<Seen> RandomSightings(Random random)
    {
        var sightings = Enumerable.Range(0, 26)
            .Select(half => new Seen(BusyTimes[1].AddMinutes(-30 * half), "printer", "Cafe") { Venue = "North" })
            .ToList();
        for (var walk = 0; walk < 110; walk++)
        {
            var device =
                walk % 20 == 0 ? "printer"
                    : random.Next(3) == 0 ? $"02:00:00:00:00:{random.Next(12):00}" : $"device {random.Next(12)}";
            var seen = new Seen(Any(random, BusyTimes).AddSeconds(random.Next(5400)), device)
            {
                Venue = Any(random, "North", "North", "South", null),
            };
            for (var left = Any(random, 1, 2, 6, 25); left > 0; left--)
            {
                seen = random.Next(4) > 0
                    ? seen
                    : seen with
                    {
                        Area = Any(random, "Cafe", "Shoes", "Toys", null),
                        Zone = Any(random, "East", "West"),
                    };
                sightings.Add(seen = seen with
                {
                    Time = seen.Time.AddSeconds(Any(random, 1, 3, 20, 60, 60, 299, 600, 601, 1801)),
                    // With a sensor and no area, a sighting would be placed, which PlacingTests covers.
                    Sensor = seen.Area is null ? null : Any(random, "a", "b"),
                    Rssi = Any<int?>(random, null, -50, -70, -80, -90),
                    Dwell = random.Next(15) == 0 ? Any(random, 0, 30, 900, 4000) : null,
                });
            }
        }

        return sightings;
    }

    private static Query RandomQuery(Random random) => new("traffic")
    {
        Measures = NaiveTraffic.Measures,
        By = [.. random.GetItems(["venue", "zone", "area", "area", "sensor", "hour", "weekday"], random.Next(3))
            .Distinct()],
        Window = Any<string?>(random, null, null, "1m", "15m", "20m", "1h", "day", "week", "month") is { } window
            ? Window.Parse(window)
            : null,
        From = Any<string?>(
            random, null, null, "2022-10-31", "2022-11-01", "2022-10-31T23:30Z", "2022-10-30T01:17:09") is { } from
            ? TimeBound.Parse(from, "from")
            : null,
        To = Any<string?>(random, null, null, "2022-11-07", "2022-11-02T12:40Z", "2022-11-01T00:20") is { } to
            ? TimeBound.Parse(to, "to")
            : null,
        Where = Query.ParseFilters(Any<string[]>(
            random, [], [], [], ["venue=North"], ["venue=North", "venue="], ["area=Cafe", "area=Toys"],
            ["zone=East", "weekday=Monday"])),
    };
}

internal static class Shuffling
{
    public static T[] Shuffled<T>(this IEnumerable<T> items, Random random)
    {
        var shuffled = items.ToArray();
        random.Shuffle(shuffled);
        return shuffled;
    }
}

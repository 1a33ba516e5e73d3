namespace LiveInsight.Tests.Mall;

/// <summary>Small cases whose answers can be worked out on paper.</summary>
public sealed class MeasureTests
{
    private static readonly DateTimeOffset Noon = new(2024, 3, 5, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task People_are_counted_once_and_a_late_sighting_mends_a_visit_across_midnight()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        const string Visits = "traffic?by=area&window=day&measures=readings,visitors,visits,avg_dwell_seconds";
        var late = Noon.AddHours(12).AddMinutes(-10);
        string[] spellings =
            ["00:1a:2b:0c:4d:5e", "00-1A-2B-0C-4D-5E", "001a.2b0c.4d5e", "001A2B0C4D5E", "0:1a:2b:c:4d:5e"];

        await server.See(new Seen(late, "", "Cafe").For(4).Concat(new Seen(late.AddMinutes(20), "", "Cafe").For(4))
            .Select((seen, index) => seen with { Device = spellings[index % spellings.Length] }));
        Assert.Equal(["2024-03-05T00:00:00+00:00 Cafe 5 1 1 300", "2024-03-06T00:00:00+00:00 Cafe 5 1 1 300"],
            await server.Lines(Visits));

        await server.See(new Seen(late.AddMinutes(12), spellings[0], "Cafe"));
        Assert.Equal(["2024-03-05T00:00:00+00:00 Cafe 5 1 1 1560", "2024-03-06T00:00:00+00:00 Cafe 6 1 0 -"],
            await server.Lines(Visits));

        await server.See(
            [new Seen(Noon, "00:00:00:00:00:01"),
                .. Enumerable.Range(0, 6).Select(number => new Seen(Noon, $"da:00:00:00:00:0{number}"))]);

        // In the capture rate, the visitor counts on both days.
        Assert.Equal(
            ["8 1 1 0.666667 6 0.75"],
            await server.Lines(
                "traffic?measures=devices,visitors,passersby,capture_rate,one_off_devices,random_mac_share"));
    }

    [Fact]
    public async Task Dwell_adds_one_interval_between_readings_and_no_repeat_or_second_sensor_changes_it()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        server.Get<LiveInsight.Mall.TraceFolder>().FoldAt = 1;
        static IEnumerable<Seen> At(string device, string area, params int[] seconds) =>
            seconds.Select(second => new Seen(Noon.AddSeconds(second), device, area));
        Seen[] sightings =
        [
            .. At("a", "Steady", 240, 270, 300, 330), .. At("b", "Sparse", 0, 540), .. At("c", "Passed", 0, 40),
            .. At("da:00:00:00:00:01", "One-off", 0, 90), new(Noon, "d", "Stated") { Dwell = 200 },
            new(Noon.AddSeconds(50), "d", "Stated"),
        ];

        foreach (var sensor in new[] { "first", "second" })
        {
            Assert.Equal(sightings.Length,
                (await server.See(sightings.Select(seen => seen with { Sensor = sensor }))).Ledger.Accepted);
            Assert.Equal(
                ["One-off - 1", "Passed - 0", "Sparse 660 0", "Stated 200 0", "Steady 120 0"],
                (await server.Lines("traffic?by=area&measures=avg_dwell_seconds,one_off_devices"))
                    .Order(StringComparer.Ordinal));
        }
    }

    [Fact]
    public async Task Routes_follow_the_rooms_of_nested_sessions_and_leave_out_the_street()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("mall:\n  visits:\n    outside: [street]");
        await using var server = await sandbox.Serve();
        static Seen Session(string device, string area, int from, int minutes) =>
            new(Noon.AddMinutes(from), device, area) { Dwell = minutes * 60 };

        await server.See(
            Session("a", "street", -5, 40), Session("a", "floor", 0, 30), Session("a", "Shoes", 1, 5),
            Session("a", "Toys", 8, 5),
            Session("a", "Cafe", 15, 10),
            Session("b", "Shoes", 0, 5), Session("b", "Toys", 6, 5), Session("b", "Cafe", 120, 5),
            Session("c", "street", 0, 10));

        Assert.Equal(["Shoes Toys 2", "Toys Cafe 1"], await server.Lines("flows"));
        Assert.Equal(["Toys 1"], await server.Lines("flows?by=from_area&where=to_area=cafe"));
        Assert.Equal(["Shoes → Toys 1", "Shoes → Toys → Cafe 1"], await server.Lines("paths"));
        Assert.Equal(["2 1 3"], await server.Lines("traffic?measures=visitors,passersby,visits"));
    }

    [Fact]
    public async Task Conversion_joins_each_store_to_its_visitors_on_the_days_that_were_sensed()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("""
            mall:
              venues:
                Arcade:
                  areas:
                    Shoes: {zone: East}
                    Unit 7: {zone: East, store: Hats}
                    Cafe: {zone: West}
            """);
        await using var server = await sandbox.Serve();
        static IEnumerable<Seen> Visitors(string area, int count) =>
            Enumerable.Range(0, count).SelectMany(number => new Seen(Noon, $"{area} {number}", area).For(3));
        static IEnumerable<Line> Sales(string store, int count, int day = 0) =>
            Enumerable.Range(0, count)
                .Select(number => new Line(Noon.AddDays(day), 20) { Store = store, Transaction = $"T{number}" });

        await server.See(
            [.. Visitors("Shoes", 10), .. Visitors("Unit 7", 4), .. Visitors("Cafe", 5), .. Visitors("Stairs", 3)]);
        await server.See(Visitors("Aisle", 2).Select(seen => seen with { Venue = "Outlet" }));
        var revision = server.Get<IChangeFeed>().Revision;
        await server.Submit(Line.Submission([
            .. Sales("SHOES", 1), .. Sales("SHOES", 9, day: -1), .. Sales("Hats", 2), .. Sales("Cafe", 4),
            .. Sales("Outlet", 1),
            .. Sales("Web", 7),
        ]));

        Assert.Contains(
            "conversion", (await server.Get<IChangeFeed>().WaitAsync(revision, CancellationToken.None)).Topics);
        Assert.Equal(
            [
                "SHOES 10 0 1 20 0.1 2 0.5 100", "Cafe 5 0 4 80 0.8 16 0.25 25", "Hats 4 0 2 40 0.5 10 0.1 8",
                "Outlet 2 0 1 20 0.5 10 0.368421 14.736842",
            ],
            await server.Lines("conversion"));
        Assert.Equal(
            ["2024-03-05T12:00:00+00:00 SHOES 0.1 100"],
            await server.Lines("conversion-hourly?where=store=shoes&measures=conversion,sales_potential"));
        Assert.Equal(
            ["2024-03-01T00:00:00+00:00 12 Hats 0.5"],
            await server.Lines("conversion?window=month&by=hour&where=store=Hats&measures=conversion"));
    }
}

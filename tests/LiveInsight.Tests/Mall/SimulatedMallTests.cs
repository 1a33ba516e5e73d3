using System.Text.Json;
using LiveInsight.Simulation;
using LiveInsight.Simulation.Mall;

namespace LiveInsight.Tests.Mall;

/// <summary>One simulated day, held against what its shoppers really did.</summary>
public sealed class SimulatedMallTests(ITestOutputHelper output)
{
    private static readonly DateTimeOffset Start = new(2024, 3, 5, 0, 0, 0, TimeSpan.FromHours(1));

    private static readonly string[] Asked =
    [
        "traffic?by=area&measures=visits,avg_dwell_seconds,people,peak_occupancy", "traffic?window=1h&measures=people",
        "flows",
    ];

    [Fact]
    public async Task The_figures_are_near_the_truth_and_the_same_in_any_order()
    {
        var trips = new List<Trip>();
        using var ordered = new Sandbox();
        await using var server = await Serve(ordered, day => [day], trips.Add);
        var errors = await Errors(server, trips);
        output.WriteLine($"{trips.Count} shoppers; calibration: {Assert.Single(await server.Lines("calibration"))}");
        foreach (var (what, error) in errors)
        {
            output.WriteLine($"{what}: {error:P1}");
        }

        Assert.InRange(errors["entries"], -0.04, 0);
        Assert.InRange(errors["people by the hour"], 0, 0.1);
        Assert.InRange(errors["people in each shop"], 0, 0.15);
        Assert.InRange(errors["visits to each shop"], 0, 0.25);
        Assert.InRange(errors["conversion of each shop"], 0, 0.35);
        Assert.Equal(["4"], await server.Lines("traffic?measures=excluded_devices"));

        using var jumbled = new Sandbox();
        await using var other = await Serve(jumbled, Jumbled, _ => { });
        foreach (var query in Asked)
        {
            Assert.Equal(await server.Lines(query), await other.Lines(query));
        }
    }

    private static async Task<TestServer> Serve(
        Sandbox sandbox, Func<Parcel, IEnumerable<Parcel>> cut, Action<Trip> onTrip)
    {
        var (world, scenario) = (new World(7, Region.All[0], Start, Start), new MallScenario());
        scenario.Files(world).ToList().ForEach(file => sandbox.Write(file.Key, file.Value));
        sandbox.Configure($"timezone: {world.Region.ZoneId}\n{scenario.Settings(world)}");
        var server = await sandbox.Serve();
        var generator = new MallGenerator(world, server.Get<IDeviceHasher>()) { OnTrip = onTrip };
        foreach (var parcel in cut(new Timeline(Start, generator).Until(Start.AddDays(1))))
        {
            await server.Submit(new Submission(new Delivery("test", "mall"), parcel) { IsStreamed = true });
        }

        return server;
    }

    /// <summary>
    /// A total's error is signed. That of several rows is all that is too high or too low, as a share of the truth.
    /// </summary>
    private static async Task<Dictionary<string, double>> Errors(TestServer server, List<Trip> trips)
    {
        async Task<double> Error(string query, string by, string measure, IEnumerable<(string Key, double Value)> parts)
        {
            var truth = parts.AggregateBy(part => part.Key, 0.0, (sum, part) => sum + part.Value).ToDictionary();
            var counted = (await server.Rows($"/api/v1/query/{query}&measures={measure}"))
                .Where(row => row.Text(by) is not null && row.GetProperty(measure).ValueKind == JsonValueKind.Number)
                .ToDictionary(row => row.Text(by)!, row => (double)row.Number(measure));
            return truth.Sum(row => Math.Abs(counted.GetValueOrDefault(row.Key) - row.Value)) / truth.Values.Sum();
        }

        static double Hours(DateTimeOffset from, DateTimeOffset to, int hour) =>
            Math.Max(0, Math.Min((to - Start).TotalHours, hour + 1) - Math.Max((from - Start).TotalHours, hour));

        var mall = Assert.Single(await server.Rows("/api/v1/query/traffic"));
        var stops = trips.SelectMany(trip => trip.Stops).ToList();
        var visits = stops.Where(stop => stop.IsVisit).ToLookup(stop => stop.Shop.Name);
        var routes =
            trips.Select(trip => trip.Stops.Where(stop => stop.IsVisit).Select(stop => stop.Shop.Name).ToList());
        const string WholeDay = "from=2024-03-05&to=2024-03-06";
        return new()
        {
            ["entries"] = ((double)mall.Number("entries") / trips.Count) - 1,
            ["visitors"] = ((double)mall.Number("visitors") / trips.Count) - 1,
            ["dwell"] = ((double)mall.Number("avg_dwell_seconds")
                / trips.Average(trip => (trip.Leaves - trip.Arrives).TotalSeconds)) - 1,
            ["people by the hour"] = await Error(
                $"traffic?{WholeDay}&by=hour", "hour", "people", Enumerable.Range(0, 24)
                .Select(hour => ($"{hour}", trips.Sum(trip => Hours(trip.Arrives, trip.Leaves, hour))))),
            ["people in each shop"] = await Error(
                $"traffic?{WholeDay}&by=area", "area", "people",
                stops.Select(stop => (stop.Shop.Name, (stop.Leaves - stop.Enters).TotalDays))),
            ["visits to each shop"] = await Error(
                "traffic?by=area", "area", "visits", visits.Select(shop => (shop.Key, (double)shop.Count()))),
            ["dwell in each shop"] = await Error("traffic?by=area", "area", "avg_dwell_seconds", visits
                .Select(shop => (shop.Key, shop.Average(stop => (stop.Leaves - stop.Enters).TotalSeconds)))),
            ["conversion of each shop"] = await Error(
                "conversion?by=store", "store", "conversion",
                visits.Select(shop => (shop.Key, shop.Average(stop => stop.Buys ? 1.0 : 0)))),
            ["moves to each shop"] = await Error(
                "flows?by=to_area", "to_area", "moves",
                routes.SelectMany(route => route.Skip(1)).Select(shop => (shop, 1.0))),
        };
    }

    /// <summary>
    /// A third of the sightings come twice, and as new messages, so that the pipeline cannot drop them as duplicates.
    /// </summary>
    private static IEnumerable<Parcel> Jumbled(Parcel day)
    {
        var (random, sightings, others) = (new Random(1), day.For(Sighting.Schema), new Parcel());
        others.For(DoorCount.Schema).Append(day.For(DoorCount.Schema));
        var rows = Enumerable.Range(0, sightings.Count)
            .Concat(Enumerable.Range(0, sightings.Count).Where(_ => random.Next(3) == 0));
        return rows.Shuffled(random).Chunk(20_000).Select((some, number) =>
        {
            var parcel = new Parcel();
            parcel.For(Sighting.Schema).Append(sightings.Take(some));
            parcel.For(Sighting.Schema).Values(EventColumns.Origin).Fill(number + 1);
            return parcel;
        }).Append(others);
    }
}

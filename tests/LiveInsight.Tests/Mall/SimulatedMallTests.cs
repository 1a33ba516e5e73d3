using LiveInsight.Simulation;
using LiveInsight.Simulation.Mall;

namespace LiveInsight.Tests.Mall;

public sealed class SimulatedMallTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(7, false)]
    [InlineData(7, true)]
    public async Task Visits_dwell_routes_and_conversion_are_within_five_percent_of_the_truth(int seed, bool isShuffledAndRepeated)
    {
        var start = new DateTimeOffset(2024, 3, 5, 0, 0, 0, TimeSpan.FromHours(1));
        var (world, scenario) = (new World(seed, Region.All[0], start, start), new MallScenario());
        using var sandbox = new Sandbox();
        scenario.Files(world).ToList().ForEach(file => sandbox.Write(file.Key, file.Value));
        sandbox.Configure($"timezone: {world.Region.ZoneId}\n{scenario.Settings(world)}");
        await using var server = await sandbox.Serve();

        var trips = new List<Trip>();
        var day = new Timeline(start, new MallGenerator(world, server.Get<IDeviceHasher>()) { OnTrip = trips.Add }).Until(start.AddDays(1));
        foreach (var parcel in isShuffledAndRepeated ? Jumbled(day) : [day])
        {
            await server.Submit(new Submission(new Delivery("test", "mall"), parcel) { IsStreamed = true });
        }

        var errors = new List<(string What, double Error)>();
        void Compare(string what, double truth, decimal counted) => errors.Add((what, ((double)counted - truth) / truth));

        var mall = Assert.Single(await server.Rows("/api/v1/query/traffic"));
        Compare("visits to the mall", trips.Count, mall.Number("visits"));
        Compare("visitors to the mall", trips.Count, mall.Number("visitors"));
        Compare("dwell in the mall", trips.Average(trip => (trip.Leaves - trip.Arrives).TotalSeconds), mall.Number("avg_dwell_seconds"));

        var (areas, stores) = (await server.Rows("/api/v1/query/traffic?by=area"), await server.Rows("/api/v1/query/conversion"));
        foreach (var visits in trips.SelectMany(trip => trip.Stops).Where(stop => stop.IsVisit).GroupBy(stop => stop.Shop.Name))
        {
            var area = areas.Single(row => row.Text("area") == visits.Key);
            Compare($"visits to {visits.Key}", visits.Count(), area.Number("visits"));
            Compare(
                $"dwell in {visits.Key}",
                visits.Average(stop => (stop.Leaves - stop.Enters).TotalSeconds),
                area.Number("avg_dwell_seconds"));
            Compare(
                $"conversion of {visits.Key}",
                visits.Average(stop => stop.Buys ? 1 : 0),
                stores.Single(row => row.Text("store") == visits.Key).Number("conversion"));
        }

        var routes = trips.Select(trip => trip.Stops.Where(stop => stop.IsVisit).Select(stop => stop.Shop.Name).ToList())
            .Where(route => route.Count > 1).ToList();
        var moves = routes.SelectMany(route => route.Zip(route.Skip(1), (from, to) => $"{from} {to}"));
        errors.Add(("moves", Misplaced(moves, await server.Lines("flows"))));
        errors.Add(("paths", Misplaced(routes.Select(route => string.Join(" → ", route)), await server.Lines("paths"))));

        output.WriteLine($"{trips.Count} shoppers, {mall.Number("readings")} readings");
        errors.ForEach(each => output.WriteLine($"{each.What}: {each.Error:P2}"));
        Assert.Equal(5 + (3 * MallLayout.Shops.Length), errors.Count);
        Assert.All(errors, each => Assert.InRange(each.Error, -0.05, 0.05));

        // From first reading to last, the shortest visits would be about 5% short.
        Assert.All(
            errors.Where(each => each.What.StartsWith("dwell", StringComparison.Ordinal)), each => Assert.InRange(each.Error, -0.02, 0.02));
        Assert.Equal(["4"], await server.Lines("traffic?measures=excluded_devices"));
    }

    /// <summary>All that was counted too often or too seldom, as a share of the truth.</summary>
    /// <param name="counted">Each is a route, a space and its count.</param>
    private static double Misplaced(IEnumerable<string> truth, string[] counted)
    {
        var expected = truth.CountBy(route => route).ToDictionary();
        var actual = counted.ToDictionary(
            line => line[..line.LastIndexOf(' ')], line => int.Parse(line[line.LastIndexOf(' ')..], provider: null));
        return expected.Keys.Union(actual.Keys).Sum(route => Math.Abs(expected.GetValueOrDefault(route) - actual.GetValueOrDefault(route)))
            / (double)expected.Values.Sum();
    }

    /// <summary>A third of the sightings come twice, and as new messages, so that the pipeline cannot drop them as duplicates.</summary>
    private static IEnumerable<Parcel> Jumbled(Parcel day)
    {
        var (random, sightings, sales) = (new Random(1), day.For(Sighting.Schema), new Parcel());
        sales.For(SaleLine.Schema).Append(day.For(SaleLine.Schema));
        var rows = Enumerable.Range(0, sightings.Count).Concat(Enumerable.Range(0, sightings.Count).Where(_ => random.Next(3) == 0));
        return rows.Shuffled(random).Chunk(20_000).Select((some, number) =>
        {
            var parcel = new Parcel();
            parcel.For(Sighting.Schema).Append(sightings.Take(some));
            parcel.For(Sighting.Schema).Values(EventColumns.Origin).Fill(number + 1);
            return parcel;
        }).Append(sales);
    }
}

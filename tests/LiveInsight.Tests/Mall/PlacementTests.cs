namespace LiveInsight.Tests.Mall;

public sealed class PlacementTests
{
    private static readonly DateTimeOffset Noon = new(2024, 3, 5, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task Sightings_are_placed_by_their_coordinates_else_by_their_sensor()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("plan.geojson", "\uFEFF" + Plan(
            Feature("""{"name": "Ground", "type": "floor"}""", Square(0, 0, 10)),
            Feature("""{"name": "Emporium"}""", Square(1, 1, 4) + "," + Square(4, 4, 0.5m)),
            Feature("""{"name": "Cafe"}""", Square(2, 2, 1)),
            Feature("""{"name": "Toys"}""", Square(5, 1, 4)),
            Feature("""{"name": "Lift"}""", Square(1, 8, 1)),
            Feature("""{"name": "Cinema", "zone": "Upstairs"}""", Square(5, 1, 4.5m)),
            """{"type": "Feature", "properties": null, "geometry": {"type": "Point", "coordinates": [1, 1]}}"""));
        sandbox.Configure("""
            mall:
              venues:
                Arcade:
                  floor_plan: plan.geojson
                  ignore: [lift]
                  sensors:
                    "00:00:5E:00:53:AA": {name: door, area: Toys}
                    pillar: {latitude: 2.5, longitude: 2.5}
                Kiosk:
                  areas:
                    Counter: {zone: Front, latitude: [21, 20], longitude: [-20, -21]}
            """);
        await using var server = await sandbox.Serve();
        (Seen Sighting, string[] Places)[] cases =
        [
            (At(1.5m, 1.5m), ["Arcade Ground Emporium"]),
            (At(2.5m, 2.5m), ["Arcade Ground Cafe", "Arcade Ground Emporium"]),
            (At(3, 5), ["Arcade Ground Emporium"]),
            (At(4.2m, 4.2m), ["Arcade Ground (no area)"]),
            (At(8.5m, 1.5m), ["Arcade Ground (no area)"]),
            (At(3, 6), ["Arcade Ground Toys"]),
            (At(3, 6) with { Zone = "Upstairs" }, ["Arcade Upstairs Cinema"]),
            (At(50, 50) with { Sensor = "0000.5e00.53aa" }, ["Arcade Ground (no area)"]),
            (At(0, 0) with { Sensor = "00-00-5e-00-53-aa" }, ["Arcade Ground Toys"]),
            (new Seen(Noon, "phone") { Sensor = "Pillar" }, ["Arcade Ground Cafe", "Arcade Ground Emporium"]),
            (At(21, -21), ["Kiosk Front Counter"]),
            (At(1.5m, 1.5m) with { Area = "Toys", Venue = "Arcade" }, ["Arcade Ground Toys"]),
            (At(50, 50), ["- - -"]),
        ];
        await server.See(cases.Select((each, index) => each.Sighting with { Time = Noon.AddDays(index) }));

        foreach (var (index, (_, places)) in cases.Index())
        {
            var day = $"from={Noon.AddDays(index):yyyy-MM-dd}&to={Noon.AddDays(index + 1):yyyy-MM-dd}";
            Assert.Equal(places.Select(place => $"{place} 1"),
                await server.Lines($"traffic?by=venue,zone,area&measures=readings&{day}"));
        }

        Assert.Equal(["4"], await server.Lines("traffic?measures=readings&where=area=Cafe&where=area=Emporium"));
        Assert.Equal(["2"], await server.Lines("traffic?measures=readings&where=sensor=door"));
        var arcade = (await server.Rows("/api/v1/venues")).Single(venue => venue.Text("venue") == "Arcade");
        Assert.Equal(6, arcade.GetProperty("plan").GetProperty("features").GetArrayLength());

        var refused = await server.See(At(120, 30), new Seen(Noon, " "), new Seen(Noon, "phone") { Dwell = -5 });
        Assert.Equal(
            ["Its latitude", "It has no de", "Its dwell is"], refused.Rejects.Select(reject => reject.Reason[..12]));
    }

    [Theory]
    [InlineData("{\"features\": [", "line 1 is not JSON")]
    [InlineData("[]", "has no \"features\"")]
    [InlineData("{\"features\": []}", "has no polygon")]
    [InlineData(
        """{"features": [{"geometry": {"type": "Polygon", "coordinates": [[[0,0],[1,0],[1,1],[0,1]]]}}]}""",
        "feature 1 has a broken geometry")]
    [InlineData("""{"features": [{"geometry": {"type": "Polygon", "coordinates": "here"}}]}""",
        "feature 1 has a broken geometry")]
    [InlineData(
        """{"features": [{"geometry": {"type": "Polygon", "coordinates": [[[0,0],[900,0],[900,900],[0,0]]]}}]}""",
        "is not in degrees")]
    public async Task A_broken_floor_plan_is_refused_with_its_place_and_cause(string plan, string complaint)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("plan.geojson", plan);
        sandbox.Configure("mall:\n  venues:\n    Arcade:\n      floor_plan: plan.geojson");

        var outcome = await sandbox.Run("views");

        Assert.Equal(2, outcome.Exit);
        Assert.Contains("plan.geojson", outcome.Error);
        Assert.Contains(complaint, outcome.Error);
    }

    private static Seen At(decimal latitude, decimal longitude) => new(Noon, "phone") { Point = (latitude, longitude) };

    private static string Plan(params string[] features) =>
        $$"""{"type": "FeatureCollection", "features": [{{string.Join(',', features)}}]}""";

    private static string Feature(string properties, string rings) =>
        $$$"""{"type": "Feature", "properties": {{{properties}}}, "geometry": {"type": "Polygon", "coordinates": [{{{rings}}}]}}""";

    private static string Square(decimal x, decimal y, decimal side) =>
        FormattableString.Invariant($"[[{x},{y}],[{x + side},{y}],[{x + side},{y + side}],[{x},{y + side}],[{x},{y}]]");
}

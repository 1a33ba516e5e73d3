using LiveInsight.Mall;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Mall;

/// <summary>Sightings that bring only a signal strength, in a corridor of 30 m with a sensor at each end.</summary>
public sealed class PlacingTests
{
    private const string Corridor = """
        mall:
          venues:
            Hall:
              areas:
                West: {latitude: [40, 40.0002], longitude: [3, 3.0001]}
                Middle: {latitude: [40, 40.0002], longitude: [3.0001, 3.0002]}
                East: {latitude: [40, 40.0002], longitude: [3.0002, 3.0003]}
              sensors:
                "00:00:5e:00:53:a0": {latitude: 40.0001, longitude: 3.00001}
                east: {latitude: 40.0001, longitude: 3.00029}
        """;

    private static readonly DateTimeOffset Noon = new(2024, 3, 5, 12, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_device_is_in_one_place_at_a_time_however_its_readings_arrive(StoreKind store)
    {
        var random = new Random(5);
        using var sandbox = Sandbox.On(store);
        sandbox.Clock = new FakeTimeProvider(Noon);
        sandbox.Configure(Corridor);
        await using var server = await sandbox.Serve();
        server.Get<TraceFolder>().FoldAt = 300;

        // It comes back to West within the gap, which is a second visit since it was elsewhere meanwhile.
        double[] stops = [3, 15, 27, 3];
        var walk = stops.SelectMany(
            (metres, stop) => Heard("walker", metres, Noon.AddMinutes((3 * stop) - 12), 3, random)).ToList();
        var wrong = new Delivery("test", "wrong");
        await server.Submit(Seen.Submission(server, wrong, Heard("walker", 27, Noon.AddMinutes(-14), 5, random)));
        foreach (var some in walk.Concat(walk.Where(_ => random.Next(3) == 0)).Shuffled(random).Chunk(170))
        {
            await server.See(some);
        }

        server.Get<IDeliveries>().Undo(wrong.Id);
        await server.See(walk[^2..].Select(seen => seen with { Time = Noon }));

        Assert.Equal(["West → Middle → East → West 1"], await server.Lines("paths"));
        Assert.Equal(["West 2", "East 1", "Middle 1"], await server.Lines("traffic?by=area&measures=visits"));
        Assert.Equal(["Hall - West quiet 1 30"], await server.Lines("occupancy?where=state=quiet&top=1"));
        Assert.Equal(["Hall 1"], await server.Lines("occupancy?by=venue&measures=occupancy"));
        var stored = server.Get<IStore>().Read(reader => reader.Query(
            "SELECT count(*) FROM sightings GROUP BY sensor ORDER BY 1 DESC", row => (decimal)row.Whole(0)));
        Assert.Equal(
            stored, (await server.Rows("/api/v1/query/traffic?by=sensor")).Select(row => row.Number("readings")));
        Assert.Equal(
            stored.Sum(), (await server.Rows("/api/v1/query/traffic?by=area")).Sum(row => row.Number("readings")));
        Assert.True(
            server.Get<IStore>().Read(reader => reader.Whole("SELECT count(*) FROM traces WHERE is_placed = 1")) > 0);
    }

    [Fact]
    public async Task Devices_that_stand_still_on_a_border_make_one_visit_each_and_are_history_when_old()
    {
        var random = new Random(6);
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Noon) };
        sandbox.Configure(
            """mall: {venues: {Hall: {sensors: {"00:00:5e:00:53:a0": {area: West}, east: {area: East}}}}}""");
        await using var server = await sandbox.Serve();
        Assert.Equal(["Hall 0"], await server.Lines("occupancy?by=venue&measures=occupancy"));

        await server.See(Enumerable.Range(0, 20).SelectMany(number =>
            Heard($"beacon {number}", 13 + (number * 0.2), Noon.AddHours(-1), 30, random,
                seconds: number % 2 == 0 ? 2 : 20)));

        Assert.Equal(20, (await server.Rows("/api/v1/query/traffic?by=area")).Sum(row => row.Number("visits")));
        Assert.Empty(await server.Lines("flows"));
        Assert.Equal(["Hall 0"], await server.Lines("occupancy?by=venue&measures=occupancy"));
    }

    [Fact]
    public async Task People_discounts_made_up_addresses_passers_by_computers_and_neighbours()
    {
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Noon) };
        await using var server = await sandbox.Serve();
        Seen At(string venue, string device, int rssi) => new(Noon.AddHours(-1), device) { Venue = venue, Rssi = rssi };

        await server.See([
            .. At("phone", "02:00:00:00:00:01", -55).For(60), .. At("computer", "00:00:00:00:00:02", -55).For(60),
            .. At("neighbour", "02:00:00:00:00:03", -77).For(60), At("passer-by", "00:00:00:00:00:04", -55),
            .. At("rotating", "", -55).For(59)
                .Select((seen, scan) => seen with { Device = $"02:00:00:00:01:{scan:00}" })]);

        Assert.Equal(
            ["phone 1", "rotating 0.58", "computer 0.45", "neighbour 0.2", "passer-by 0"],
            await server.Lines("traffic?by=venue&from=2024-03-05T11:00&to=2024-03-05T12:00&measures=people"));
    }

    private static List<Seen> Heard(
        string device, double metres, DateTimeOffset start, int minutes, Random random, int seconds = 2)
    {
        int Rssi(double distance) =>
            (int)(-40 - (22 * Math.Log10(distance)) + (6 * (random.NextDouble() - random.NextDouble())));

        return
        [
            .. from step in Enumerable.Range(0, minutes * 60 / seconds)
               from sensor in new[] { (Id: "00:00:5e:00:53:a0", Distance: metres), (Id: "east", Distance: 30 - metres) }
               select new Seen(
                   start.AddSeconds(step * seconds), device) { Sensor = sensor.Id, Rssi = Rssi(sensor.Distance) },
        ];
    }
}

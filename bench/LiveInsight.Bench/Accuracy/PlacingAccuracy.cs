using System.Globalization;
using System.Text.Json;
using LiveInsight.Mall;

namespace LiveInsight.Bench.Accuracy;

/// <summary>
/// Needs github.com/philotuxo/Position-Annotated-BLE-RSSI-Dataset as <c>ble</c>. The hall's quarters are the areas.
/// </summary>
internal sealed class PlacingAccuracy()
    : Benchmark("placing", "where a recorded beacon is placed, walking and standing still")
{
    private const double Width = 20.66, Depth = 17.64, MetresPerDegree = 100_000;

    public override bool RunsByDefault => false;

    public override Task RunAsync(BenchRun run)
    {
        var folder = MeasuredProgram.RealData(run, "ble");
        var sensors =
            JsonElement.Parse(File.ReadLines(Path.Combine(folder, "cnf", "tetam.dev")).First()["Dongles:".Length..])
            .EnumerateObject()
            .ToDictionary(sensor => sensor.Name,
                sensor => (X: sensor.Value[0][0].GetDouble(), Y: sensor.Value[0][1].GetDouble()));
        Reading ReadingOf(string[] cells) => new(
            1, false, new Moment((long)(Number(cells[0]) * EventTime.MicrosPerSecond), 0, 0),
            new Place(1, Area: AreaAt(sensors[cells[1]]), Sensor: NameKey.Of(Sighting.Sensor, cells[1])),
            Number(cells[3]));

        var walks = Directory.GetFiles(Path.Combine(folder, "trk"), "*_all_sensors.mbd")
            .Select(file => Rows(file).Select(cells => (ReadingOf(cells), AreaAt((Number(cells[4]), Number(cells[5])))))
                .Order().ToList())
            .ToList();
        var spots = Directory.GetDirectories(Path.Combine(folder, "hst")).Order().ToDictionary(
            set => Path.GetFileName(set),
            set => Directory.GetFiles(set, "*.mbd").ToLookup(file => Path.GetFileName(file).Split('_', 2)[1]));
        foreach (var (how, plan) in new[] { ("sensors' areas", null), ("sensors' positions", PlanOf(sensors)) })
        {
            var moments = walks.SelectMany(walk => Follow(walk, plan)).ToList();
            run.AtLeast(
                $"By {how}: live place right", 100.0 * moments.Count(isRight => isRight) / moments.Count, "%", 80);
            foreach (var (set, files) in spots)
            {
                var still =
                    files.Count(spot => StaysInOnePlace([.. spot.SelectMany(Rows).Select(ReadingOf).Order()], plan));
                run.AtLeast($"By {how}: spots of {set} with one place", still, "", files.Count);
            }
        }

        return Task.CompletedTask;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string[]> Rows(string file) => File.ReadLines(file).Select(line => line.Split(','));

    private static string QuarterAt((double X, double Y) point) =>
        (point.Y < Depth / 2 ? "S" : "N") + (point.X < Width / 2 ? "W" : "E");

    private static long AreaAt((double X, double Y) point) => NameKey.Of(Sighting.Area, QuarterAt(point));

    /// <summary>
    /// Whether the live place is right at the end of each second, so at every five-second moment however they fall.
    /// </summary>
    private static IEnumerable<bool> Follow(List<(Reading Reading, long Truth)> walk, VenuePlan? plan)
    {
        var device = new LiveDevice();
        foreach (var second in walk.GroupBy(
            step => (step.Reading.Time.At - walk[0].Reading.Time.At) / EventTime.MicrosPerSecond))
        {
            device.Locate([.. second.Select(step => step.Reading)], plan, []);
            yield return device.Place.Area == second.Last().Truth;
        }
    }

    private static bool StaysInOnePlace(Reading[] readings, VenuePlan? plan) => new Track().LegsOf(readings, plan)
        .Where(leg => readings[leg.End - 1].Time.At - readings[leg.First].Time.At >= Durations.Minute)
        .DistinctBy(leg => leg.Place.Area)
        .Count() == 1;

    private static VenuePlan PlanOf(Dictionary<string, (double X, double Y)> sensors)
    {
        static double Degrees(double metres) => 1 + (metres / MetresPerDegree);

        (double X, double Y)[] corners = [(-1, -1), (-1, Depth + 1), (Width + 1, -1), (Width + 1, Depth + 1)];
        var settings = new VenueSettings
        {
            Areas = corners.ToDictionary(QuarterAt, corner => new AreaSettings
            {
                Latitude = [Degrees(corner.Y), Degrees(Depth / 2)],
                Longitude = [Degrees(corner.X), Degrees(Width / 2)],
            }),
            Sensors = sensors.ToDictionary(
                sensor => sensor.Key,
                sensor =>
                    new SensorSettings { Latitude = Degrees(sensor.Value.Y), Longitude = Degrees(sensor.Value.X) }),
        };
        return new VenuePlan("Hall", settings, new GeneralSettings(".", "."), id => NameKey.Of(Sighting.Sensor, id));
    }
}

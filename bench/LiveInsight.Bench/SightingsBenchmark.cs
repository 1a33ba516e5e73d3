using System.Buffers;
using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using LiveInsight.Mall;
using static System.FormattableString;

namespace LiveInsight.Bench;

/// <summary>
/// Posts CSV to a real server, so each sighting is parsed, hashed, placed on the plan, committed and watched for
/// crowds.
/// </summary>
internal sealed class SightingsBenchmark()
    : Benchmark("sightings", "sightings a second against a floor plan, and memory as history grows")
{
    private const int Present = 5_000;
    private const int SecondsBetweenReadings = 10;
    private const int ReadingsPerShop = 30, ReadingsPerPerson = 240;
    private const int RoundsPerPost = 8, Senders = 3, Stretches = 6;

    public override async Task RunAsync(BenchRun run)
    {
        using var sandbox = new Sandbox();
        var given = run.Data is null
            ? null
            : Directory.EnumerateFiles(run.Data, "*.geojson", SearchOption.AllDirectories).Order().FirstOrDefault();
        var plan = given ?? sandbox.Write("plan.geojson", GeneratedPlan());
        sandbox.Configure($"mall:\n  venues:\n    Mall:\n      floor_plan: {JsonSerializer.Serialize(plan)}");
        var spots = SpotsOf(plan);
        var planName = given is null ? "a generated plan" : Path.GetFileName(given);
        Console.WriteLine(Invariant($"{Present:N0} people present among {spots.Length} polygons of {planName}"));

        using var server = await ServerProcess.Serve(sandbox);
        using var process = Process.GetProcessById(server.Id);
        var posts = run.Scaled(60);
        var rounds = Stretches * posts * RoundsPerPost;
        var start = DateTimeOffset.UtcNow.ToUnixTimeSeconds() - (rounds * SecondsBetweenReadings);
        var stretches = new List<(double Seconds, double Mb)>();
        Console.WriteLine("    history   sightings/s   memory MB");
        for (var stretch = 0; stretch < Stretches; stretch++)
        {
            var clock = Stopwatch.StartNew();
            var senders = new ParallelOptions { MaxDegreeOfParallelism = Senders };
            await Parallel.ForAsync(stretch * posts, (stretch + 1) * posts, senders, async (post, _) =>
                await PostAsync(server, Body(spots, start, post)));
            process.Refresh();
            stretches.Add((clock.Elapsed.TotalSeconds, process.WorkingSet64 / 1e6));
            var sent = (double)posts * RoundsPerPost * Present;
            Console.WriteLine(Invariant(
                $"{sent * (stretch + 1),11:N0} {sent / stretches[^1].Seconds,13:N0} {stretches[^1].Mb,11:0}"));
        }

        BenchRun.Report("The server's CPU time for a sighting",
            process.TotalProcessorTime.TotalMicroseconds / rounds / Present, "µs");
        var asking = Stopwatch.StartNew();
        var totals = (await server.Json("/api/v1/query/traffic"))[0];
        BenchRun.Report("Every measure over all of that history", asking.Elapsed.TotalSeconds, "s");
        BenchRun.Agree("readings", totals.Number("readings"), (decimal)rounds * Present);
        BenchRun.Agree("devices", totals.Number("devices"),
            Enumerable.Range(0, Present).Sum(seat => Generation(seat, rounds - 1) + 1));
        run.AtLeast(
            "Sightings a second", (double)rounds * Present / stretches.Sum(stretch => stretch.Seconds), "/s", 200_000);
        run.AtMost("Memory, with twice the history", stretches[^1].Mb / stretches[(Stretches / 2) - 1].Mb, "x", 1.25);
    }

    /// <summary>How many people have had a seat before; as one leaves, another comes.</summary>
    private static int Generation(int seat, int round) => (round + (seat % ReadingsPerPerson)) / ReadingsPerPerson;

    private static ReadOnlyMemory<byte> Body(byte[][][] spots, long start, int post)
    {
        var body = new ArrayBufferWriter<byte>(RoundsPerPost * Present * 64);
        body.Write("time,device,rssi,latitude,longitude\n"u8);
        for (var round = post * RoundsPerPost; round < (post + 1) * RoundsPerPost; round++)
        {
            for (var seat = 0; seat < Present; seat++)
            {
                var person = ((long)Generation(seat, round) * Present) + seat;
                var shop =
                    spots[(ulong)KeyHash.Combine(person, (round + seat) / ReadingsPerShop) % (ulong)spots.Length];
                var (time, chance) = (start + (round * SecondsBetweenReadings) + (seat % SecondsBetweenReadings),
                    (ulong)KeyHash.Combine(person, round));
                System.Text.Unicode.Utf8.TryWrite(
                    body.GetSpan(64),
                    System.Globalization.CultureInfo.InvariantCulture,
                    $"{time},3c:a6:f6:{(byte)(person >> 16):x2}:{(byte)(person >> 8):x2}:{(byte)person:x2},-{45 + (chance % 31)},",
                    out var written);
                body.Advance(written);
                body.Write(shop[chance % (ulong)shop.Length]);
            }
        }

        return body.WrittenMemory;
    }

    public static async Task PostAsync(ServerProcess server, ReadOnlyMemory<byte> body)
    {
        while (true)
        {
            using var reply = await server.Http.PostAsync("/api/v1/sightings",
                new ReadOnlyMemoryContent(body) { Headers = { ContentType = new("text/csv") } });
            if (reply.IsSuccessStatusCode)
            {
                return;
            }

            await (reply.StatusCode == HttpStatusCode.TooManyRequests
                ? Task.Delay(20)
                : throw new RefusalException(
                    $"The server refused sightings: {await reply.Content.ReadAsStringAsync()}"));
        }
    }

    /// <summary>For each polygon, points within a few metres of its middle, each as the end of a line.</summary>
    private static byte[][][] SpotsOf(string plan)
    {
        var random = new Random(1);
        double Blur() => (random.NextDouble() - 0.5) * 0.00006;

        return
        [
            .. FloorPlanFile.Read(plan).Where(outline => outline.Kind == OutlineKind.Area)
                .Select(outline => outline.Middle())
                .Select(middle =>
                Enumerable.Range(0, 256)
                    .Select(_ => Encoding.ASCII.GetBytes(
                        Invariant($"{middle.Y + Blur():0.000000},{middle.X + Blur():0.000000}\n")))
                    .ToArray()),
        ];
    }

    /// <summary>A floor of 180 twelve-sided shops.</summary>
    private static string GeneratedPlan()
    {
        static object Feature(string name, string kind, double x, double y, double radius)
        {
            var ring = Enumerable.Range(0, 13).Select(corner => corner % 12 * Math.PI / 6)
                .Select(angle => new[] { x + (radius * Math.Cos(angle)), y + (radius * Math.Sin(angle)) });
            return new
            {
                type = "Feature",
                properties = new { name, kind },
                geometry = new { type = "Polygon", coordinates = new[] { ring } }
            };
        }

        var shops = Enumerable.Range(0, 180)
            .Select(shop => Feature(
                Invariant($"Shop {shop}"), "area", 10 + (shop % 15 * 0.0001), 50 + (shop / 15 * 0.0001), 0.000045));
        var features = shops.Append(Feature("Ground", "zone", 10.0007, 50.0006, 0.0012));
        return JsonSerializer.Serialize(new { type = "FeatureCollection", features });
    }
}

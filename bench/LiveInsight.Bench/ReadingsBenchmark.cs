using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace LiveInsight.Bench;

/// <summary>
/// As <see cref="SightingsBenchmark"/>, but the sightings bring only a signal strength, so each device must be placed.
/// </summary>
internal sealed class ReadingsBenchmark()
    : Benchmark("readings", "sightings a second that have to be placed among their sensors")
{
    private const int Present = 5_000, Sensors = 180, HeardBy = 4;
    private const int SecondsBetweenScans = 20, ScansPerShop = 15, ScansPerPerson = 120, ScansPerPost = 2;

    public override async Task RunAsync(BenchRun run)
    {
        using var sandbox = new Sandbox();
        var sensors = Enumerable.Range(0, Sensors).Select(sensor => $"s{sensor}: {{area: Shop {sensor}}}");
        sandbox.Configure($"mall: {{venues: {{Mall: {{sensors: {{{string.Join(", ", sensors)}}}}}}}}}");
        using var server = await ServerProcess.Serve(sandbox);
        using var process = Process.GetProcessById(server.Id);
        var posts = run.Scaled(180);
        var start = DateTimeOffset.UtcNow.ToUnixTimeSeconds() - (posts * ScansPerPost * SecondsBetweenScans);
        var (clock, before) = (Stopwatch.StartNew(), process.TotalProcessorTime);
        await Parallel.ForAsync(0, posts, new ParallelOptions { MaxDegreeOfParallelism = 3 }, async (post, _) =>
            await SightingsBenchmark.PostAsync(server, Body(start, post)));

        var (sent, seconds) = (posts * ScansPerPost * Present * HeardBy, clock.Elapsed.TotalSeconds);
        process.Refresh();
        BenchRun.Report("The server's CPU time for a sighting",
            (process.TotalProcessorTime - before).TotalMicroseconds / sent, "µs");
        var areas = await server.Json("/api/v1/query/traffic?by=area");
        BenchRun.Agree("readings", areas.EnumerateArray().Sum(row => row.Number("readings")), sent);
        run.AtLeast("Sightings a second", sent / seconds, "/s", 200_000);
    }

    private static byte[] Body(long start, int post)
    {
        var body = new StringBuilder("time,device,sensor,rssi\n");
        for (var scan = post * ScansPerPost; scan < (post + 1) * ScansPerPost; scan++)
        {
            for (var seat = 0; seat < Present; seat++)
            {
                var person = ((scan + seat) / ScansPerPerson * Present) + seat;
                var shop = (int)((ulong)KeyHash.Combine(person, (scan + seat) / ScansPerShop) % Sensors);
                var time = start + (scan * SecondsBetweenScans) + (seat % SecondsBetweenScans);
                for (var step = 0; step < HeardBy; step++)
                {
                    var loss = 50 + (9 * step) + (int)((ulong)KeyHash.Combine(person, (scan * HeardBy) + step) % 10);
                    body.Append(CultureInfo.InvariantCulture, $"{time},p{person},s{(shop + step) % Sensors},-{loss}\n");
                }
            }
        }

        return Encoding.ASCII.GetBytes(body.ToString());
    }
}

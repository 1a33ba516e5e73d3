using System.Text.Json;

namespace LiveInsight.Simulation.Demo;

/// <summary>
/// A data folder that belongs to the demo. It remembers its world, so that a second run carries on from the first.
/// </summary>
internal static class DemoFolder
{
    private const string MarkFile = "demo.json";

    /// <summary>
    /// Claims a folder that is new, empty or the demo's own, and gives the path of the settings file that it writes
    /// there.
    /// </summary>
    public static string Prepare(string folder)
    {
        if (File.Exists(Path.Combine(folder, MarkFile)))
        {
            return Path.Combine(folder, "demo.yaml");
        }

        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw NotOurs(folder);
        }

        var now = TimeProvider.System.GetUtcNow();
        var mark = new Mark(Region.TradingAt(now).ZoneId, now.AddTicks(-(now.UtcTicks % TimeSpan.TicksPerSecond)));
        var world = WorldOf(mark, new DemoSize());
        Directory.CreateDirectory(folder);
        foreach (var (name, text) in Scenario.All.SelectMany(scenario => scenario.Files(world)))
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        File.WriteAllLines(
            Path.Combine(folder, "demo.yaml"),
            ["data: .", $"timezone: {world.Region.ZoneId}", $"currency: {world.Region.Currency}",
                .. Scenario.All.Select(scenario =>
                scenario.Settings(world))]);
        File.WriteAllText(Path.Combine(folder, MarkFile), JsonSerializer.Serialize(mark, ResultFormats.Json));
        return Path.Combine(folder, "demo.yaml");
    }

    public static World WorldOf(string folder, DemoSize size) =>
        WorldOf(JsonSerializer.Deserialize<Mark>(File.ReadAllText(Path.Combine(folder, MarkFile)), ResultFormats.Json)!,
            size);

    public static RefusalException NotOurs(string folder) =>
        new($"{folder} holds data that the demo did not make, and the demo keeps clear of it. "
            + $"Give --data a new folder, or leave it out.");

    private static World WorldOf(Mark mark, DemoSize size)
    {
        var region = Region.All.First(region => region.ZoneId == mark.Zone);
        var start = region.Zone.ToInstant(region.Zone.ToLocal(mark.Launch).Date.AddDays(-size.Days));
        return new World(Seed: 1, region, start, mark.Launch)
        {
            Busyness = size.Busyness,
            IsEventful = true,
            SensedDays = 0,
            OlderDays = size.OlderDays,
        };
    }

    private sealed record Mark(string Zone, DateTimeOffset Launch);
}

/// <summary>How much the demo makes. Tests register a smaller one.</summary>
/// <param name="Days">Loaded at the start.</param>
/// <param name="OlderDays">Loaded behind the live events.</param>
internal sealed record DemoSize(int Days = 14, double Busyness = 1, int OlderDays = 434);

using System.Globalization;
using LiveInsight.Simulation.Sending;

namespace LiveInsight.Simulation.Demo;

/// <summary>
/// Sends the demo to a server in another process. A folder holds the demo's world, the settings and reference data for
/// that server, and how far the events have been sent.
/// </summary>
internal sealed class DemoSender(string folder, DemoSize size, TimeProvider time)
{
    private const string References = "reference";

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestStep = TimeSpan.FromHours(12);

    private string PositionFile => Path.Combine(folder, "sent-until");

    private string OlderFile => Path.Combine(folder, "older-days-sent");

    /// <summary>Gives the path of the server's settings. Running it again changes nothing.</summary>
    public string Prepare()
    {
        var (own, served) = (DemoFolder.Prepare(folder), Path.Combine(folder, "serve.yaml"));
        if (File.Exists(served))
        {
            return served;
        }

        var world = DemoFolder.WorldOf(folder, size);
        var references = Directory.CreateDirectory(Path.Combine(folder, References)).FullName;
        foreach (var table in Scenario.All.SelectMany(scenario => scenario.References(world)))
        {
            File.WriteAllLines(
                Path.Combine(references, $"{table.Source}.csv"),
                table.Rows.Prepend([.. table.Columns]).Select(row => string.Join(',', row.Select(Quoted))));
        }

        // The server keeps its own data elsewhere.
        var settings = File.ReadLines(own).Where(line => !line.StartsWith("data:", StringComparison.Ordinal));
        var topics = EventSchema.All.Select(kind => $"    {kind.Kind}:");
        File.WriteAllLines(
            served, [.. settings, $"sources: {{ references: [{References}] }}", "kafka:", "  topics:", .. topics]);
        return served;
    }

    /// <summary>
    /// Sends what has happened since the last run, and then each event at its time, with older history between.
    /// </summary>
    public async Task SendAsync(Pacer pacer, IDestination destination, CancellationToken cancel)
    {
        var world = DemoFolder.WorldOf(folder, size);
        var timeline = new Timeline(
            world.Start, [.. Scenario.All.Select(scenario => scenario.Begin(world, new TravellingDevices()))]);
        var sent = File.Exists(PositionFile)
            ? DateTimeOffset.Parse(File.ReadAllText(PositionFile), CultureInfo.InvariantCulture)
            : world.Start;
        var older = new OlderHistory(world, new TravellingDevices(), daysAtOnce: 1);
        var olderSent = File.Exists(OlderFile)
            ? int.Parse(File.ReadAllText(OlderFile), CultureInfo.InvariantCulture)
            : 0;
        async Task Send(Parcel parcel, string file, string position)
        {
            pacer.Counter = new OccurrenceCounter();
            await pacer.SendAsync(parcel, cancel);
            await destination.FinishAsync();
            File.WriteAllText($"{file}.new", position);
            File.Move($"{file}.new", file, overwrite: true);
        }

        for (var at = world.Start; ; cancel.ThrowIfCancellationRequested())
        {
            // What an earlier run sent is generated again and dropped, which brings the shelves to where they were.
            var (isSent, limit) = at < sent ? (true, sent) : (false, time.GetUtcNow());
            at = at + LongestStep < limit ? at + LongestStep : limit;
            if (timeline.Until(at) is { Count: > 0 } parcel && !isSent)
            {
                await Send(parcel, PositionFile, at.ToString("O", CultureInfo.InvariantCulture));
            }

            var isLive = at == limit && !isSent;
            if (isLive && olderSent < older.Steps)
            {
                await Send(older.Step(olderSent++), OlderFile, olderSent.ToString(CultureInfo.InvariantCulture));
            }
            else if (isLive)
            {
                await Task.Delay(Tick, time, cancel);
            }
        }
    }

    private static string Quoted(string? cell) => $"\"{cell?.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}

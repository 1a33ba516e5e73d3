using System.Globalization;

namespace LiveInsight.Simulation.Demo;

/// <summary>
/// Feeds the pipeline with the last weeks at once, then each event at its time, and older history behind.
/// </summary>
internal sealed class DemoFeed(
    IPipeline pipeline,
    IDeliveries deliveries,
    IReferenceData reference,
    GeneralSettings general,
    DemoSize size,
    TimeProvider time,
    IEnumerable<IEventHandler> handlers,
    IDeviceHasher? devices = null)
    : IDemo
{
    private const string Channel = "demo", OlderPosition = "demo history";

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    public async Task RunAsync(Action<string> tell, CancellationToken cancel)
    {
        var earlier = deliveries.List(int.MaxValue);
        if (earlier.Rows.Any(row => earlier.Cell(row, "channel") is not Channel))
        {
            throw DemoFolder.NotOurs(general.DataFolder);
        }

        var world = DemoFolder.WorldOf(general.DataFolder, size);
        foreach (var table in Scenario.All.SelectMany(scenario => scenario.References(world)))
        {
            reference.Replace(table);
        }

        var timeline = new Timeline(world.Start, [.. Scenario.All.Select(scenario => scenario.Begin(world, devices))])
        {
            Kinds = [.. handlers.Select(handler => handler.Schema)],
        };
        var stored = deliveries.PositionOf(Channel);
        var delivery = new Delivery(Channel, "simulator", stored?.Delivery ?? 0);
        var position = stored?.Position;
        var sent = position is null ? world.Start : DateTimeOffset.Parse(position, CultureInfo.InvariantCulture);

        // What an earlier run stored is generated again and dropped, which brings the shelves to where they were.
        for (var day = world.Start; day < sent; day = day.AddDays(1))
        {
            timeline.Until(Earlier(day.AddDays(1), sent));
        }

        async Task CatchUp(bool isLive)
        {
            var commits = new List<Task>();
            for (var now = time.GetUtcNow(); sent < now;)
            {
                sent = Earlier(sent.AddDays(1), now);
                if (timeline.Until(sent) is { Count: > 0 } parcel)
                {
                    var move = new PositionMove(
                        Channel, position, position = sent.ToString("O", CultureInfo.InvariantCulture));
                    var submission =
                        new Submission(delivery, parcel) { Position = move, IsStreamed = isLive, GivesUpParcel = true };
                    commits.Add(await pipeline.SubmitAsync(submission, cancel));
                }
            }

            await Task.WhenAll(commits).WaitAsync(cancel);
        }

        await CatchUp(isLive: false);
        tell(FormattableString.Invariant(
            $"History since {world.Start:yyyy-MM-dd} is loaded, ")
                + FormattableString.Invariant($"and the shops are trading in {world.Region.Cities[0]}. More follows."));
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var older = Task.Run(() => LoadOlderAsync(world, tell, ending.Token), CancellationToken.None);
        try
        {
            while (!older.IsFaulted)
            {
                await CatchUp(isLive: true);
                await Task.Delay(Tick, time, cancel);
            }

            await older;
        }
        finally
        {
            await ending.CancelAsync();
            await older.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task LoadOlderAsync(World world, Action<string> tell, CancellationToken cancel)
    {
        var history = new OlderHistory(world, devices, daysAtOnce: 7);
        var stored = deliveries.PositionOf(OlderPosition);
        var (delivery, position) = (new Delivery(Channel, "older history", stored?.Delivery ?? 0), stored?.Position);
        var commit = Task.CompletedTask;
        try
        {
            for (var step = int.Parse(position ?? "0", CultureInfo.InvariantCulture); step < history.Steps;)
            {
                // One step is made while the one before is committed, so live events never wait behind many.
                var parcel = history.Step(step++);
                await commit;
                cancel.ThrowIfCancellationRequested();
                var move =
                    new PositionMove(OlderPosition, position, position = step.ToString(CultureInfo.InvariantCulture));
                commit = await pipeline.SubmitAsync(
                    new Submission(delivery, parcel) { Position = move, GivesUpParcel = true }, cancel);
            }
        }
        finally
        {
            await commit;
        }

        tell(FormattableString.Invariant(
            $"All history since {world.Start.AddDays(-world.OlderDays):yyyy-MM-dd} has arrived."));
    }

    private static DateTimeOffset Earlier(DateTimeOffset one, DateTimeOffset other) => one < other ? one : other;
}

using System.Collections.Immutable;

namespace LiveInsight.Health;

/// <summary>Takes a reading every few seconds, and hands it to the guard, the store and the rules.</summary>
internal sealed class HealthWatch(
    HealthSettings settings,
    GeneralSettings general,
    Sampler sampler,
    IntakeGuard guard,
    HostHistory history,
    IAlerts alerts,
    StatusBoard status)
    : IWorker
{
    private const int MostRecent = 720;

    private static readonly TimeSpan RecentSpan = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan FirstSpan = TimeSpan.FromSeconds(1);

    private readonly Queue<Reading> unstored = new();

    public string Name => "system readings";

    /// <summary>Oldest first. They are in memory, so the System page has them while the store is away.</summary>
    public ImmutableList<Reading> Recent { get; private set; } = [];

    public async Task RunAsync(CancellationToken cancel)
    {
        sampler.Start();
        for (var pause = settings.Interval < FirstSpan ? settings.Interval : FirstSpan; ; pause = settings.Interval)
        {
            await Task.Delay(pause, TimeProvider.System, cancel);
            var reading = await sampler.ReadAsync(cancel);
            Recent = [.. Recent.TakeLast(MostRecent).Where(earlier => reading.At - earlier.At < RecentSpan), reading];
            guard.Follow(reading);
            Record(reading);
            status.Remove(Name);
        }
    }

    private void Record(Reading reading)
    {
        unstored.Enqueue(reading);
        if (unstored.Count > MostRecent)
        {
            unstored.Dequeue();
        }

        try
        {
            history.Add(general.Node, unstored);
            unstored.Clear();
            foreach (var (rule, observation) in HealthRules.Observe(general.Node, Recent))
            {
                alerts.Observe(rule, [observation]);
            }
        }
        catch (StoreUnavailableException)
        {
            // The store has put the cause on the status board. These readings go in when it is back.
        }
    }
}

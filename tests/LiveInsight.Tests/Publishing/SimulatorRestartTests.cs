using LiveInsight.Simulation.Demo;
using LiveInsight.Tests.Kafka;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Publishing;

public sealed class SimulatorRestartTests
{
    private static readonly string[] Totals =
    [
        "sales?by=store&measures=revenue,lines,transactions", "stock?by=store&measures=on_hand",
        "traffic?by=venue&measures=readings,entries,exits",
    ];

    [Fact]
    public async Task Days_that_the_simulator_sends_again_are_duplicates()
    {
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        var topic = kafka.NewTopic("stock");
        string[] simulate =
        [
            "simulate", "--kafka", kafka.Brokers, "--topic", topic, "--kind", "stock", "--days", "1",
            "--from", "2025-03-03",
        ];
        var sent = (long)(await sandbox.Json(simulate)).Number("sent");
        await sandbox.Json(simulate);

        await using var server = await sandbox.Serve("--topic", topic);

        Assert.NotEqual(0, sent);
        await server.Reaches(Ledger.Of(sent, sent, 0));
    }

    [Fact]
    public async Task A_demo_that_is_stopped_and_crashes_gives_the_totals_of_one_that_ran_through()
    {
        using var sandbox = new Sandbox();
        sandbox.Adjust =
            services => services.AddSingleton(new DemoSize() with { Days = 1, Busyness = 0.05, OlderDays = 0 });
        using var steady = KafkaCluster.Mock();
        using var restarted = KafkaCluster.Mock();
        foreach (var kind in EventSchema.All)
        {
            Array.ForEach([steady, restarted], kafka => kafka.NewTopic(kind.Kind, partitions: 2));
        }

        Assert.Equal(0, (await sandbox.Run("simulate", "--demo", "demo")).Exit);
        var (now, notes) = (DateTimeOffset.UtcNow, Directory.GetFiles(sandbox.PathOf("demo")));
        var all = await Send(sandbox, steady, now);
        Array.ForEach([.. Directory.GetFiles(sandbox.PathOf("demo")).Except(notes)], File.Delete);

        var first = await Send(sandbox, restarted, now.AddHours(-20));
        var position = File.ReadAllText(sandbox.PathOf("demo/sent-until"));
        var unnoted = await Send(sandbox, restarted, now.AddMinutes(-30));
        sandbox.Write("demo/sent-until", position);
        var last = await Send(sandbox, restarted, now);

        Assert.Equal(all, first + last);
        Assert.InRange(unnoted, 1, last);
        Assert.Equal(await Count(sandbox, steady, all), await Count(sandbox, restarted, all + unnoted));
    }

    /// <summary>
    /// Runs the simulator until it has caught up with a moment, and gives the number of records sent.
    /// </summary>
    private static async Task<long> Send(Sandbox sandbox, KafkaCluster kafka, DateTimeOffset until)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var (output, error) = (new SharedText(), new SharedText());
        var exit = await sandbox.Start(
            ["simulate", "--demo", "demo", "--kafka", kafka.Brokers, "--format", "json"], output, error, [],
            services => services.AddSingleton<TimeProvider>(new StoppedClock(until, stop)), stop.Token);
        Assert.True(exit == 0, error.ToString());
        return (long)System.Text.Json.JsonElement.Parse(output.ToString()).Number("sent");
    }

    private static async Task<List<string>> Count(Sandbox sandbox, KafkaCluster kafka, long records)
    {
        await using var server = await sandbox.Serve(
            "--config", "demo/serve.yaml", "--kafka", kafka.Brokers, "--data", $"data-{records}");
        await Eventually.Equal(records, () => Task.FromResult(server.Get<IDeliveries>().Overall().Received));
        var ledger = server.Get<IDeliveries>().Overall();
        Assert.Equal(0, ledger.Rejected);
        List<string> totals = [$"{ledger.Accepted} accepted"];
        await Eventually.True(async () =>
            (await server.Rows($"/api/v1/query/{Totals[2]}")).Sum(row => row.Number("readings")) == Sightings(server));
        foreach (var query in Totals)
        {
            var rows = await server.Rows($"/api/v1/query/{query}");
            Assert.NotEmpty(rows);
            totals.AddRange(rows.Select(row => row.GetRawText()).Order());
        }

        return totals;
    }

    private static decimal Sightings(TestServer server) =>
        server.Get<IStore>().Read(store => store.Whole($"SELECT count(*) FROM {Sighting.Schema.Table}"));

    /// <summary>Time stands still, and the first wait for more of it ends the run.</summary>
    private sealed class StoppedClock(DateTimeOffset now, CancellationTokenSource stop) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            stop.Cancel();
            return base.CreateTimer(callback, state, dueTime, period);
        }
    }
}

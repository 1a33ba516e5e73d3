namespace LiveInsight.Tests.Publishing;

/// <summary>What happens to indices, topics and the store behind the publisher's back.</summary>
public sealed class RecoveryTests
{
    // One view that follows revisions, and one that is compared with what was sent.
    private const string Views = "views:\n  buyers: { by: [customer, store], window: day }\n";
    private const string TwoIndices = Views + "elasticsearch:\n  views: [daily-revenue, buyers]\n";

    [Fact]
    public async Task A_replaced_cluster_gets_no_guessed_mappings_and_a_lost_alias_or_a_closed_index_is_outlasted()
    {
        await using var cluster = await ElasticsearchCluster.AnyAsync();
        using var sandbox = new Sandbox();
        cluster.Join(sandbox);
        sandbox.Configure(TwoIndices);
        await using var server = await sandbox.Serve();
        await server.Sell(Trade.Lines(1, 30), customer: "A");
        var mistake = await server.Sell([new Line(Trade.Start.AddDays(-9), 5)], customer: "B");
        await Mirrored(server, cluster);

        // First a request of deletes alone, which require_alias does not stop, then one of documents.
        Func<Task>[] changes = [() => sandbox.Json("undo", $"{mistake}"), () => server.Sell(Trade.Lines(2, 5))];
        foreach (var change in changes)
        {
            await cluster.WipeAsync();
            await change();
            await Mirrored(server, cluster);
            await Eventually.True(cluster.IsStrictAndGreenAsync);
        }

        await cluster.RemoveAliasesAsync("buyers");
        await cluster.RemoveAliasesAsync(".marks");
        await server.Sell(Trade.Lines(3, 5));
        await Mirrored(server, cluster);

        await cluster.SetClosedAsync("daily-revenue", true);
        await DelaysDailyRevenueOnly(server, cluster, "is closed");
        await cluster.SetClosedAsync("daily-revenue", false);
        await Mirrored(server, cluster);
    }

    [Fact]
    public async Task Filling_shows_progress_and_the_shard_limit_or_a_blocked_index_delays_one_view_only()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = new Sandbox();
        await sandbox.Json("ingest", sandbox.Write("old.csv", "time,store,amount\n2022-10-01 10:00,London,2\n"));
        cluster.Join(sandbox);
        sandbox.Configure(TwoIndices);
        var filling = new TaskCompletionSource();
        (cluster.Faults.MostIndices, cluster.Faults.AfterBulk) = (2, _ => filling.Task);
        await using var server = await sandbox.Serve();
        await Eventually.Equal(
            "Filling daily-revenue, 1 of 2.", () => Task.FromResult(server.StatusOf("elasticsearch")?.Detail));

        filling.SetResult();
        await server.Complains("elasticsearch", "maximum normal shards open");
        await server.Sell(Trade.Lines(1, 10), customer: "A");
        await server.Mirrors("daily-revenue", () => cluster.Documents("daily-revenue"));
        cluster.Faults.MostIndices = 3;
        await Mirrored(server, cluster);

        var index = cluster.Faults.Indices()["liveinsight-daily-revenue"];
        index.Block = 429;
        await DelaysDailyRevenueOnly(server, cluster, "cluster_block");
        index.Block = null;
        await Mirrored(server, cluster);
    }

    [Fact]
    public async Task After_a_backup_is_restored_the_indices_topics_and_archive_hold_what_it_holds()
    {
        await using var cluster = await ElasticsearchCluster.AnyAsync();
        using var kafka = KafkaCluster.Any();
        using var sandbox = new Sandbox();
        cluster.Join(sandbox);
        kafka.Join(sandbox);
        var (days, buyers) = (kafka.NewTopic("days", partitions: 2), kafka.NewTopic("buyers"));
        sandbox.Configure(TwoIndices + $$"""
            kafka_views: { daily-revenue: { topic: {{days}} }, buyers: { topic: {{buyers}} } }
            archive: { to: lake, views: [buyers], interval: 50ms }
            """);
        async Task Published(TestServer server, params List<Line>[] sold)
        {
            await Mirrored(server, cluster);
            await server.Mirrors("daily-revenue", () => Task.FromResult(kafka.Latest(days)));
            await server.Mirrors("buyers", () => Task.FromResult(kafka.Latest(buyers)));
            await server.Mirrors(
                "buyers", () => Task.FromResult(ArchiveReader.JsonLines(sandbox.PathOf("lake/views/buyers"))));
            await Eventually.Equal(
                sold.Sum(lines => lines.Sum(line => line.Amount)),
                () => Task.FromResult(ArchiveReader.Sales(sandbox.PathOf("lake")).Revenue));
        }

        var (kept, lost) = (Trade.Lines(1, 20), Trade.Lines(2, 40, days: 9));
        await using (var server = await sandbox.Serve())
        {
            await server.Sell(kept, customer: "Kept");
            await Published(server, kept);
            await Eventually.True(() => server.Get<IStore>().Read(store =>
                store.GetState("publishing.kafka views.cursors")) is not (null or "{}"));
            await sandbox.Json("backup", "backup");
            await server.Sell(lost, customer: "Lost");
            await Published(server, kept, lost);
        }

        // A plain restart must not pass for a restore: the index may hold more than retention has left in the store.
        var index = cluster.IsStandIn ? cluster.Faults.Indices()["liveinsight-buyers"] : null;
        await using (var server = await sandbox.Serve())
        {
            await server.Works("elasticsearch");
            Assert.Same(index, cluster.IsStandIn ? cluster.Faults.Indices()["liveinsight-buyers"] : null);
        }

        await using var restored = await sandbox.Serve("--data", "backup");
        await Published(restored, kept);
    }

    [Fact]
    public async Task Another_calendar_replaces_the_published_weeks()
    {
        await using var cluster = await ElasticsearchCluster.AnyAsync();
        using var sandbox = new Sandbox();
        cluster.Join(sandbox);
        (int, string)[] calendars = [(1, "week_starts: monday"), (2, "week_starts: sunday, day_starts: '03:00'")];
        foreach (var (seed, calendar) in calendars)
        {
            sandbox.Configure($"calendar: {{ {calendar} }}\nelasticsearch: {{ views: [store-weekly] }}");
            await using var server = await sandbox.Serve();
            await server.Sell(Trade.Lines(seed, 20, days: 9));
            await server.Mirrors("store-weekly", () => cluster.Documents("store-weekly"));
        }
    }

    [Fact]
    public async Task Setup_and_doctor_fail_an_account_that_may_not_write()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = new Sandbox();
        cluster.Join(sandbox);
        sandbox.Configure(TwoIndices);
        cluster.Faults.Lacks = ["write"];
        foreach (var command in new[] { "setup", "doctor" })
        {
            var outcome = await sandbox.Run(command, "--format", "csv");
            Assert.Equal(1, outcome.Exit);
            Assert.Contains("shop lacks the privilege write on liveinsight-*", outcome.Out);
        }

        cluster.Faults.Lacks = [];
        Assert.Contains(await sandbox.Rows("doctor"), row =>
            row.Text("detail")!.Contains("9.5.2, green", StringComparison.Ordinal));
    }

    private static async Task DelaysDailyRevenueOnly(TestServer server, ElasticsearchCluster cluster, string complaint)
    {
        await server.Sell(Trade.Lines(8, 10), customer: "B");
        await server.Complains("elasticsearch", complaint);
        await server.Sell(Trade.Lines(9, 10), customer: "C");
        await server.Mirrors("buyers", () => cluster.Documents("buyers"));
    }

    private static async Task Mirrored(TestServer server, ElasticsearchCluster cluster)
    {
        await server.Mirrors("daily-revenue", () => cluster.Documents("daily-revenue"));
        await server.Mirrors("buyers", () => cluster.Documents("buyers"));
        await server.Works("elasticsearch");
    }
}

using System.Diagnostics.Metrics;

namespace LiveInsight.Tests.Publishing;

public sealed class PublishingFaultTests
{
    // One view that follows revisions, and one that is compared with what was sent.
    private const string TwoViews =
        "elasticsearch:\n  views: [kpis-by-country, buyers]\nviews:\n  buyers: { by: [customer, "
        + "store], window: day }\n";

    [Fact]
    public async Task Elasticsearch_catches_up_after_each_kind_of_trouble()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = new Sandbox();
        cluster.Join(sandbox);
        sandbox.Configure(TwoViews);
        await using var server = await sandbox.Serve();
        var (faults, seed) = (cluster.Faults, 0);
        Task<long> Sell() => server.Sell(Trade.Lines(++seed, 30), customer: $"C{seed}");
        async Task CatchesUp()
        {
            await server.Mirrors("kpis-by-country", () => cluster.Documents("kpis-by-country"));
            await server.Mirrors("buyers", () => cluster.Documents("buyers"));
            await server.Works("elasticsearch");
        }

        var first = await Sell();
        await CatchesUp();

        await cluster.DownAsync();
        await Sell();
        await sandbox.Json("undo", $"{first}");
        await server.Complains("elasticsearch", "cannot be reached");
        Assert.Equal("degraded", (await server.Json("/readyz")).Text("status"));
        Assert.True(Delay(server) > 0);
        await cluster.UpAsync();
        await CatchesUp();
        await Eventually.True(() => Delay(server) == 0);

        faults.RejectsRequests = true;
        await Sell();
        await server.Complains("elasticsearch", "circuit_breaking_exception");
        (faults.RejectsItems, faults.RejectsRequests, faults.LargestBody) = (true, false, 4_000);
        await CatchesUp();
        Assert.True(faults.Answered(429) > 30 && faults.Answered(413) > 0);

        faults.RejectsItems = false;
        faults.DeleteIndex("liveinsight-buyers");
        faults.DeleteIndex("liveinsight-kpis-by-country");
        await Sell();
        await CatchesUp();
    }

    [Fact]
    public async Task A_resent_request_is_harmless_and_a_refused_document_is_kept_and_shown()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = new Sandbox();
        cluster.Join(sandbox);
        sandbox.Configure("elasticsearch:\n  views: [revenue-by-store]");

        // With a second node, the client sends a request again when its reply is lost.
        sandbox.Variables["LIVEINSIGHT_ELASTICSEARCH__URL"] =
            $"{cluster.Url},{cluster.Url.Replace("127.0.0.1", "localhost")}";
        cluster.Faults.Unparsable = "Odd shop";
        cluster.Faults.AfterBulk = http =>
        {
            cluster.Faults.AfterBulk = null;
            http.Abort();
            return Task.CompletedTask;
        };
        await using var server = await sandbox.Serve();
        await server.Sell([new Line(Trade.Start, 7) { Store = "Harbour" }]);
        await Eventually.True(() => cluster.Faults.Answered(409) == 1);

        var odd = await server.Sell(
            [new Line(Trade.Start, 1) { Store = "Odd shop" }, new Line(Trade.Start, 2) { Store = "Harbour" }]);
        await server.Complains(
            "elasticsearch",
            "refused 1 document(s), the latest of the view revenue-by-store: document_parsing_exception");
        Assert.Equal(9, await cluster.Sum("revenue-by-store", "revenue"));
        Assert.Contains("Odd shop", Assert.Single(await server.Rows("/api/v1/publishing/refused")).Text("document"));
        Assert.Contains("refused 1 document", (await sandbox.Run("doctor")).Out);

        await sandbox.Json("undo", $"{odd}");
        await server.Works("elasticsearch");
        Assert.Empty(await server.Rows("/api/v1/publishing/refused"));
    }

    [Theory]
    [InlineData(StoreKind.Embedded, "kpis-by-country")]
    [InlineData(StoreKind.Postgres, "buyers")]
    public async Task Rows_that_were_sent_just_before_a_kill_and_then_undone_do_not_stay(StoreKind store, string view)
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = Sandbox.On(store);
        var (kept, wrong) = (Trade.Lines(1, 60), Trade.Lines(2, 200, days: 60));
        long mistake;
        await using (var loading = await sandbox.Serve())
        {
            await loading.Sell(kept, customer: "Kept");
            mistake = await loading.Sell(wrong, customer: "Undone");
        }

        cluster.Join(sandbox);
        sandbox.Configure(
            $"{TwoViews.Replace("kpis-by-country, buyers", view)}archive: {{ to: lake, views: [{view}], "
            + $"interval: 50ms }}");
        cluster.Faults.AfterBulk = http => Task.Delay(Timeout.Infinite, http.RequestAborted);
        using (var doomed = await ServerProcess.Serve(sandbox))
        {
            // Elasticsearch has the rows and has not said so; the archive has begun.
            await Eventually.True(async () =>
                (await cluster.Documents(view)).Count > 0 && Directory.Exists(sandbox.PathOf("lake/sales")));
            doomed.Kill();
        }

        Assert.Equal(kept.Concat(wrong).Sum(line => line.Amount), await cluster.Sum(view, "revenue"));
        cluster.Faults.AfterBulk = null;
        await sandbox.Json("undo", $"{mistake}");
        await using var server = await sandbox.Serve();
        await server.Mirrors(view, () => cluster.Documents(view));
        await server.Mirrors(
            view, () => Task.FromResult(ArchiveReader.JsonLines(sandbox.PathOf($"lake/views/{view}"))));
        await Eventually.Equal(
            (kept.Count, kept.Sum(line => line.Amount)),
            () => Task.FromResult(ArchiveReader.Sales(sandbox.PathOf("lake"))));
    }

    [Fact]
    public async Task One_of_two_workers_publishes_and_the_other_takes_over()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = Sandbox.On(StoreKind.Postgres);
        cluster.Join(sandbox);
        sandbox.Configure(TwoViews);
        await using var first = await sandbox.Serve();
        await first.Works("elasticsearch");
        await using var second = await sandbox.Serve();
        var undone = await second.Sell(Trade.Lines(1, 30), customer: "A");
        await second.Mirrors("buyers", () => cluster.Documents("buyers"));
        Assert.Null(second.StatusOf("elasticsearch"));

        await first.StopAsync();
        await second.Sell(Trade.Lines(2, 30), customer: "B");
        await sandbox.Json("undo", $"{undone}");
        await second.Mirrors("buyers", () => cluster.Documents("buyers"));
        await second.Mirrors("kpis-by-country", () => cluster.Documents("kpis-by-country"));

        // A process that was frozen, and still believes that the target is its own.
        var stale = new LiveInsight.Publishing.Cursors("test", second.Get<IStore>(), TimeProvider.System);
        var heir = new LiveInsight.Publishing.Cursors("test", second.Get<IStore>(), TimeProvider.System);
        Assert.True(heir.Version > stale.Version);
        Assert.Throws<RefusalException>(stale.Save);
    }

    private static double Delay(TestServer server)
    {
        var seconds = double.NaN;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument is { Name: "liveinsight.publish.delay", Meter.Name: "LiveInsight.Publishing" }
                && instrument.Meter.Scope == server.Get<IMeterFactory>())
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((_, value, _, _) => seconds = value);
        listener.Start();
        listener.RecordObservableInstruments();
        return seconds;
    }
}

using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Publishing;

public sealed class ServiceCommandTests
{
    [Fact]
    public async Task Doctor_tries_every_service_though_one_fails_and_prints_no_password()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox =
            new Sandbox { Adjust = services => services.AddSingleton<IOutsideService, TalkativeService>() };
        sandbox.Configure("archive: { to: lake }");

        var outcome = await sandbox.Run("doctor", "--elasticsearch", cluster.Url, "--format", "csv");

        Assert.Equal(1, outcome.Exit);
        var lines = outcome.Out.Split('\n').Select(line => string.Join(' ', line.Split(',').Take(2))).ToHashSet();
        Assert.Superset(
            new HashSet<string> { "store ok", "settings ok", "elasticsearch ok", "archive ok", "talkative failed" },
            lines);
        Assert.Contains("Cannot reach amqp://queue:5672/", outcome.Out);
        Assert.DoesNotContain("hunter", outcome.Out);
    }

    [Fact]
    public async Task Doctor_reports_a_store_that_is_away_a_wrong_view_and_a_server_that_is_not_Elasticsearch()
    {
        await using var other = new LoopbackServer(_ => Task.CompletedTask);
        await other.UpAsync();
        using var sandbox = new Sandbox();

        var away = await sandbox.Run(
            "doctor", "--database", $"postgres://test:hunter2@127.0.0.1:{Machine.FreePort()}/sales", "--format", "csv");
        Assert.Equal(1, away.Exit);
        Assert.Contains("store,failed", away.Out);
        Assert.DoesNotContain("hunter2", away.Out + away.Error);

        Assert.Contains("is not Elasticsearch", (await sandbox.Run("doctor", "--elasticsearch", other.Url)).Out);

        sandbox.Configure("views:\n  mine:\n    by: [stor]");
        Assert.Contains("settings,failed", (await sandbox.Run("doctor", "--format", "csv")).Out);
    }

    [Fact]
    public async Task Beside_a_running_server_setup_uses_its_settings_and_says_so()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        using var sandbox = new Sandbox();
        Assert.Contains("Nothing needs setting up", (await sandbox.Run("setup")).Error);
        await using var server = await sandbox.Serve("--elasticsearch", cluster.Url);

        Assert.Equal("elasticsearch", Assert.Single(await sandbox.Rows("setup")).Text("service"));
        Assert.Equal(server.Get<IQueries>().Views.Select(view => $"liveinsight-{view.Name}").Order(),
            cluster.Faults.Templates().Order());
        var refused = await sandbox.Run("setup", "--elasticsearch", cluster.Url);
        Assert.Equal(2, refused.Exit);
        Assert.Contains("Leave out --elasticsearch", refused.Error);
    }

    [Theory]
    [InlineData("elasticsearch: { url: 'me:hunter2@127.0.0.1:9' }", "elasticsearch.url is not a web address")]
    [InlineData("elasticsearch: { prefix: Shop-1 }", "elasticsearch.prefix")]
    [InlineData("elasticsearch: { views: [kpi] }", "elasticsearch.views")]
    [InlineData("archive: { to: lake, interval: 0 }", "archive.interval")]
    [InlineData("archive: { to: 'ftp://me:hunter2@127.0.0.1/x' }", "s3://bucket/path")]
    [InlineData("archive: { to: 's3://lake', endpoint: 'http://127.0.0.1:9', access_key: test }", "archive.secret_key")]
    [InlineData("kafka_views: { kpis: }", "kafka.brokers")]
    [InlineData("kafka_views: { kpis: { topic: 'a b' } }", "cannot name a topic")]
    [InlineData("kafka_views: { kpis: { topic: t }, products: { topic: t } }", "share the topic")]
    public async Task A_wrong_setting_stops_the_server_at_its_start(string settings, string cause)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure(settings);

        var outcome = await sandbox.Run("serve", "--port", "0");

        Assert.Equal(2, outcome.Exit);
        Assert.Contains(cause, outcome.Error);
        Assert.DoesNotContain("hunter2", outcome.Error);
    }

    private sealed class TalkativeService : IOutsideService
    {
        public string Name => "talkative";

        public Task<string> CheckAsync(CancellationToken cancel) =>
            throw new IOException("Cannot reach amqp://me:hunter@2@queue:5672/");
    }
}

using System.Net;
using LiveInsight.Publishing;

namespace LiveInsight.Tests.Publishing;

public sealed class ElasticsearchTests
{
    private const string OwnViews = """
        views:
          best-customers: { by: [customer], window: day }
          takings: { by: [store], measures: [revenue] }
          wide: { by: [store, product, category, payment, country, brand, seller] }
        """;

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Every_view_is_mirrored_through_late_sales_undo_and_erasure(StoreKind store)
    {
        await using var cluster = await ElasticsearchCluster.AnyAsync();
        using var sandbox = Sandbox.On(store);
        cluster.Join(sandbox);
        sandbox.Configure(OwnViews);
        if (store == StoreKind.Postgres)
        {
            // Which views there are does not depend on the store, so one of each kind will do.
            sandbox.Variables["LIVEINSIGHT_ELASTICSEARCH__VIEWS"] =
                "best-customers,takings,wide,kpis-by-country,daily-revenue";
        }

        await using var server = await sandbox.Serve();
        var published = ElasticsearchTarget
            .ViewsOf(server.Get<ElasticsearchSettings>(), server.Get<IQueries>())
            .FindAll(view => view.Dataset.Name == "sales");
        async Task AllMirrored()
        {
            foreach (var view in published)
            {
                await server.Mirrors(view.Name, () => cluster.Documents(view.Name));
            }
        }

        Trade.SpreadOverZones(server);
        await server.Sell(Trade.Lines(1, 80), customer: "C-17850");
        await server.Sell([new Line(Trade.Start, 0) { Store = "Gives it away" }]);
        var mistake = await server.Sell(
            [.. Trade.Lines(2, 40, days: 9),
                new Line(Trade.Start.AddDays(-40), 5) { Store = "Paris", Currency = "EUR" }]);
        await AllMirrored();
        Assert.Contains(await cluster.Documents("best-customers"), document => document.Text("customer") == "C-17850");
        Assert.Contains(await cluster.Documents("takings"), document => document.Text("currency") == "EUR");

        await sandbox.Json("undo", $"{mistake}");
        await sandbox.Json("erase", "--customer", "C-17850");
        await AllMirrored();
        Assert.All(await cluster.Documents("best-customers"), document => Assert.Null(document.Text("customer")));
        Assert.Equal(Trade.Lines(1, 80).Sum(line => line.Amount), await cluster.Sum("kpis-by-country", "revenue"));
        Assert.Equal(
            0, (await cluster.Documents("takings")).Single(document => document.Text("store") == "Gives it away")
                .Number("revenue"));
        await server.Works("elasticsearch");
    }

    [Fact]
    public async Task A_changed_view_is_indexed_afresh_and_another_stores_index_is_left_alone()
    {
        await using var cluster = await ElasticsearchCluster.AnyAsync();
        using var sandbox = new Sandbox();
        cluster.Join(sandbox);
        foreach (var by in new[] { "store", "payment" })
        {
            sandbox.Configure($"elasticsearch:\n  views: [mine]\nviews:\n  mine:\n    by: [{by}]");
            await using var server = await sandbox.Serve();
            await server.Sell(Trade.Lines(1, 20));
            await server.Mirrors("mine", () => cluster.Documents("mine"));
        }

        await using var stranger = await sandbox.Serve("--data", "another");
        await stranger.Sell(Trade.Lines(2, 20));
        await stranger.Complains("elasticsearch", "was not made from this store");
        Assert.Equal(Trade.Lines(1, 20).Sum(line => line.Amount), await cluster.Sum("mine", "revenue"));
    }

    [Theory]
    [InlineData("api_key: aWQ6c2VjcmV0", "ApiKey aWQ6c2VjcmV0")]
    [InlineData("api_key: 'id:secret'", "ApiKey aWQ6c2VjcmV0")]
    [InlineData("username: id, password: secret", "Basic aWQ6c2VjcmV0")]
    public async Task Credentials_and_an_own_authority_are_honoured(string credentials, string header)
    {
        using var sandbox = new Sandbox();
        await using var cluster = await ElasticsearchCluster.StandInAsync(
            Certificates.Issue(sandbox, IPAddress.Loopback));
        cluster.Faults.Authorization = header;
        sandbox.Configure($"elasticsearch: {{ url: '{cluster.Url}', views: [kpis], ca_file: ca.pem, {credentials} }}");

        Assert.Equal("1 index templates for liveinsight-*", Assert.Single(await sandbox.Rows("setup")).Text("detail"));
        Assert.Equal(["liveinsight-kpis"], cluster.Faults.Templates());
    }

    [Fact]
    public async Task An_untrusted_server_and_wrong_credentials_are_explained_without_the_secret()
    {
        using var sandbox = new Sandbox();
        await using var misnamed = await ElasticsearchCluster.StandInAsync(
            Certificates.Issue(sandbox, IPAddress.Parse("127.0.0.2")));
        async Task Fails(string settings, string cause)
        {
            sandbox.Configure($"elasticsearch: {{ {settings} }}");
            var outcome = await sandbox.Run("doctor");
            Assert.Equal(1, outcome.Exit);
            Assert.Contains(cause, outcome.Out);
            Assert.DoesNotContain("hunter2", outcome.Out + outcome.Error);
        }

        await Fails($"url: '{misnamed.Url}', ca_file: ca.pem", "certificate is not trusted");
        await using var cluster = await ElasticsearchCluster.StandInAsync(
            Certificates.Issue(sandbox, IPAddress.Loopback));
        cluster.Faults.Authorization = "Basic aWQ6c2VjcmV0";
        await Fails($"url: '{cluster.Url}'", "certificate is not trusted");
        await Fails($"url: '{cluster.Url}', ca_file: liveinsight.yaml", "holds no certificate");
        await Fails(
            $"url: '{cluster.Url.Replace("://", "://id:hunter2@")}', ca_file: ca.pem",
            "the user name or the password is wrong");
        await Fails($"url: '{cluster.Url}', ca_file: ca.pem", "asks for credentials, and none are set");

        sandbox.Configure(
            $"elasticsearch: {{ url: '{cluster.Url.Replace("://", "://id:secret@")}', ca_file: ca.pem }}");
        Assert.Contains(await sandbox.Rows("doctor"), row =>
            row.Text("detail")!.StartsWith($"Elasticsearch at {cluster.Url}, version 9", StringComparison.Ordinal));
    }
}

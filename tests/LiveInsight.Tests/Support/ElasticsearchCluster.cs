using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Tests.Support;

/// <summary>Elasticsearch for one test: the stand-in, or the real one that <c>LIVEINSIGHT_TEST_ELASTICSEARCH</c> names.</summary>
internal sealed class ElasticsearchCluster : IAsyncDisposable
{
    private readonly ElasticsearchStandIn? standIn;

    private ElasticsearchCluster(ElasticsearchStandIn? standIn, string url) => (this.standIn, Url) = (standIn, url);

    public string Url { get; }

    /// <summary>A real cluster is shared with other tests and earlier runs.</summary>
    public string Prefix { get; private init; } = "liveinsight";

    public bool IsStandIn => standIn is not null;

    /// <summary>In a cluster from <see cref="StandInAsync"/>.</summary>
    public ElasticsearchStandIn Faults => standIn!;

    /// <summary>For a test that injects faults.</summary>
    public static async Task<ElasticsearchCluster> StandInAsync(X509Certificate2? certificate = null)
    {
        var standIn = new ElasticsearchStandIn(certificate);
        await standIn.Server.UpAsync();
        return new ElasticsearchCluster(standIn, standIn.Server.Url);
    }

    public static async Task<ElasticsearchCluster> AnyAsync() =>
        Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_ELASTICSEARCH") is { } url
        ? new ElasticsearchCluster(null, url.TrimEnd('/')) { Prefix = $"liveinsight_test_{Guid.NewGuid():N}" }
        : await StandInAsync();

    /// <summary>Makes this the sandbox's Elasticsearch.</summary>
    public void Join(Sandbox sandbox)
    {
        sandbox.Variables["LIVEINSIGHT_ELASTICSEARCH__URL"] = Url;
        sandbox.Variables["LIVEINSIGHT_ELASTICSEARCH__PREFIX"] = Prefix;
        sandbox.Variables["LIVEINSIGHT_ELASTICSEARCH__INTERVAL"] = "50ms";
    }

    public Task DownAsync() => Faults.Server.DownAsync();

    public Task UpAsync() => Faults.Server.UpAsync();

    /// <summary>The documents of a view; from a real cluster, the first 10,000.</summary>
    public async Task<List<JsonElement>> Documents(string view)
    {
        if (standIn is not null)
        {
            return standIn.Documents($"{Prefix}-{view}");
        }

        using var http = RealClient();
        using var response = await http.GetAsync($"{Url}/{Prefix}-{view}/_search?size=10000");
        return response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.ServiceUnavailable ? [] :
        [
            .. JsonElement.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync())
                .GetProperty("hits").GetProperty("hits").EnumerateArray().Select(hit => hit.GetProperty("_source")),
        ];
    }

    public async Task<decimal> Sum(string view, string measure) => (await Documents(view)).Sum(document => document.Number(measure));

    public async ValueTask DisposeAsync()
    {
        if (standIn is not null)
        {
            await standIn.DisposeAsync();
            return;
        }

        using var http = RealClient();
        foreach (var index in JsonElement.Parse(
            await http.GetStringAsync($"{Url}/{Prefix}-*/_alias?expand_wildcards=all")).EnumerateObject())
        {
            await http.DeleteAsync($"{Url}/{index.Name}");
        }

        await http.DeleteAsync($"{Url}/_index_template/{Prefix}-*");
    }

    private HttpClient RealClient()
    {
        var http = new HttpClient();
        if (new Uri(Url).UserInfo is { Length: > 0 } user)
        {
            http.DefaultRequestHeaders.Authorization = new("Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(user))));
        }

        return http;
    }
}

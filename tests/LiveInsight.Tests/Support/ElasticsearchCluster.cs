using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace LiveInsight.Tests.Support;

/// <summary>
/// Elasticsearch for one test: the stand-in, or the real one that <c>LIVEINSIGHT_TEST_ELASTICSEARCH</c> names.
/// </summary>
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

    public async Task<decimal> Sum(string view, string measure) =>
        (await Documents(view)).Sum(document => document.Number(measure));

    /// <summary>Deletes every index and template, as when another cluster takes over the address.</summary>
    public async Task WipeAsync()
    {
        if (standIn is not null)
        {
            standIn.Wipe();
            return;
        }

        using var http = RealClient();
        var indices = JsonElement.Parse(await http.GetStringAsync($"{Url}/{Prefix}-*/_alias?expand_wildcards=all"));
        await http.DeleteAsync($"{Url}/_index_template/{Prefix}-*");
        foreach (var index in indices.EnumerateObject())
        {
            await http.DeleteAsync($"{Url}/{index.Name}");
        }
    }

    /// <summary>As when an index is restored from a snapshot without them.</summary>
    public async Task RemoveAliasesAsync(string view)
    {
        standIn?.Indices()[$"{Prefix}-{view}"].Aliases.Clear();
        await AskRealAsync(HttpMethod.Delete, $"{Prefix}-{view}/_alias/{Prefix}-{view}.WRITE");
    }

    public async Task SetClosedAsync(string view, bool isClosed)
    {
        standIn?.Indices()[$"{Prefix}-{view}"].IsClosed = isClosed;
        await AskRealAsync(HttpMethod.Post, $"{Prefix}-{view}/{(isClosed ? "_close" : "_open")}");
    }

    /// <summary>Whether every index has the mapping that it was given, and a single node is enough for it.</summary>
    public async Task<bool> IsStrictAndGreenAsync()
    {
        if (standIn is not null)
        {
            return standIn.Indices().Values.All(index => index.IsStrict && index.FitsOneNode);
        }

        var mappings = await AskRealAsync(HttpMethod.Get, $"{Prefix}-*/_mapping?expand_wildcards=all");
        var health = await AskRealAsync(HttpMethod.Get, $"_cluster/health/{Prefix}-*");
        return health.Text("status") == "green"
            && mappings.EnumerateObject().All(index => index.Value.GetProperty("mappings").Text("dynamic") == "strict");
    }

    public async ValueTask DisposeAsync() => await (standIn?.DisposeAsync().AsTask() ?? WipeAsync());

    private async Task<JsonElement> AskRealAsync(HttpMethod method, string path)
    {
        if (standIn is not null)
        {
            return default;
        }

        using var http = RealClient();
        using var response = await http.SendAsync(new HttpRequestMessage(method, $"{Url}/{path}"));
        return JsonElement.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
    }

    private HttpClient RealClient() =>
        new() { DefaultRequestHeaders = { Authorization = Credentials.In(new Uri(Url))?.BasicHeader } };
}

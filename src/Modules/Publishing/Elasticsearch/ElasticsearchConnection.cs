using System.Net.Http.Headers;
using System.Text.Json;
using Elastic.Clients.Elasticsearch;
using Elastic.Transport;
using Elastic.Transport.Products.Elasticsearch;

namespace LiveInsight.Publishing;

/// <param name="Body">Undefined when the reply is not JSON.</param>
internal readonly record struct ElasticReply(int Status, JsonElement Body)
{
    public static string ErrorOf(JsonElement holder) =>
        holder.Find("error") is { ValueKind: JsonValueKind.Object } error
            ? $"{error.Find("type")}: {error.Find("reason")}"
            : holder.Find("error").ToString();
}

/// <summary>
/// The official client, with its failures put into words. Only bulk requests bypass its typed API, to keep decimals
/// exact.
/// </summary>
internal sealed class ElasticsearchConnection : IDisposable
{
    // By default an index with no shard to write to would hold the request for longer than the client waits.
    private static readonly EndpointPath BulkPath =
        new(Elastic.Transport.HttpMethod.POST, "_bulk?require_alias=true&timeout=5s");
    private static readonly RequestConfiguration BulkRequest =
        new() { ContentType = "application/x-ndjson", Accept = "application/json" };

    private readonly AuthenticationHeaderValue? authorization;
    private readonly ElasticsearchClientSettings configuration;
    private readonly ElasticsearchClient client;

    public ElasticsearchConnection(ElasticsearchSettings settings, GeneralSettings general)
    {
        var nodes = settings.Url.ConvertAll(url => WebAddress.Parse(url, "elasticsearch.url"));
        Place = $"Elasticsearch at {string.Join(", ", nodes)}";
        NodePool pool = nodes is [var only]
            ? new SingleNodePool(only.Uri)
            : new StaticNodePool(nodes.Select(node => node.Uri));
        configuration = new ElasticsearchClientSettings(pool).RequestTimeout(TimeSpan.FromSeconds(30)).DisablePing();
        authorization = ElasticSecurity.Authorization(settings, nodes[0]);
        if (authorization is not null)
        {
            configuration.GlobalHeaders(new() { ["Authorization"] = authorization.ToString() });
        }

        if (settings.CaFile is { } caFile)
        {
            configuration.ServerCertificateValidationCallback(Authorities.Trusting(general.FullPath(caFile)).Invoke);
        }

        client = new ElasticsearchClient(configuration);
    }

    /// <summary>For messages; it holds no secret.</summary>
    public string Place { get; }

    /// <summary>Gives a valid response, or throws.</summary>
    public async Task<T> AskAsync<T>(Func<ElasticsearchClient, Task<T>> request, CancellationToken cancel)
        where T : ElasticsearchResponse
    {
        var response = await ReachAsync(() => request(client), cancel);
        var (call, error) = (response.ApiCallDetails, response.ElasticsearchServerError?.Error);
        return call.HttpStatusCode == 200 && response.IsValidResponse ? response : throw Refusal(
            $"{call.HttpMethod} {call.Uri?.AbsolutePath}", call.HttpStatusCode!.Value,
            error is null ? "" : $"{error.Type}: {error.Reason}");
    }

    public async Task<ElasticReply> BulkAsync(ReadOnlyMemory<byte> lines, CancellationToken cancel)
    {
        var response = await ReachAsync(
            () => client.Transport.RequestAsync<BytesResponse>(
                BulkPath, PostData.ReadOnlyMemory(lines), null, BulkRequest, cancel),
            cancel);
        return new ElasticReply(response.ApiCallDetails.HttpStatusCode!.Value, JsonReplies.Parse(response.Body));
    }

    /// <summary>
    /// An error that Elasticsearch itself words is about one request, and need not stop the other views.
    /// </summary>
    public RefusalException Refusal(string request, int status, string error) =>
        status == 401
            ? new RefusalException($"{Place} {ElasticSecurity.ExplainUnauthorized(authorization, "elasticsearch")}")
        : error.Length > 0 ? new ViewFailedException($"{Place} answered {status} to {request}: {error}")
        : new RefusalException(
            $"{Place} answered {status} to {request}. Check that elasticsearch.url names Elasticsearch 9.");

    public void Dispose() => ((IDisposable)configuration).Dispose();

    private async Task<T> ReachAsync<T>(Func<Task<T>> request, CancellationToken cancel)
        where T : TransportResponse
    {
        try
        {
            var response = await request();
            cancel.ThrowIfCancellationRequested();
            return response.ApiCallDetails.HttpStatusCode is null
                ? throw response.ApiCallDetails.OriginalException ?? new IOException("No reply came")
                : response;
        }
        catch (Exception error) when (error is UnsupportedProductException || error.GetBaseException() is JsonException)
        {
            throw new RefusalException($"{Place} answers, but is not Elasticsearch 9. Check elasticsearch.url.", error);
        }
        catch (Exception error)
        {
            cancel.ThrowIfCancellationRequested();
            throw new RefusalException(
                $"{Place} cannot be reached: {ElasticSecurity.Explain(error, "elasticsearch")}", error);
        }
    }
}

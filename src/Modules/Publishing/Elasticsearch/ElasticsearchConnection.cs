using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Elastic.Clients.Elasticsearch;
using Elastic.Transport;
using Verb = Elastic.Transport.HttpMethod;

namespace LiveInsight.Publishing;

/// <param name="Body">Undefined when the reply is not JSON.</param>
internal readonly record struct ElasticReply(int Status, JsonElement Body)
{
    public static string ErrorOf(JsonElement holder) =>
        holder.Find("error") is { ValueKind: JsonValueKind.Object } error
            ? $"{error.Find("type")}: {error.Find("reason")}"
            : holder.Find("error").ToString();
}

/// <summary>The official client's transport, with its node pool, carrying JSON that we write ourselves to keep decimals exact.</summary>
internal sealed class ElasticsearchConnection : IDisposable
{
    private static readonly RequestConfiguration BulkRequest = new() { ContentType = "application/x-ndjson", Accept = "application/json" };

    private readonly ElasticsearchClientSettings configuration;
    private readonly ElasticsearchClient client;

    public ElasticsearchConnection(ElasticsearchSettings settings, GeneralSettings general)
    {
        var nodes = settings.Url.ConvertAll(url => WebAddress.Parse(url, "elasticsearch.url"));
        Place = $"Elasticsearch at {string.Join(", ", nodes)}";
        NodePool pool = nodes is [var only] ? new SingleNodePool(only.Uri) : new StaticNodePool(nodes.Select(node => node.Uri));
        configuration = new ElasticsearchClientSettings(pool).RequestTimeout(TimeSpan.FromSeconds(30)).DisablePing().ParseAllHeaders(true);
        if (ElasticSecurity.Authorization(settings, nodes[0]) is { } header)
        {
            configuration.GlobalHeaders(new() { ["Authorization"] = header.ToString() });
        }

        if (settings.CaFile is { } caFile)
        {
            configuration.ServerCertificateValidationCallback(ElasticSecurity.Trusting(general.FullPath(caFile)).Invoke);
        }

        client = new ElasticsearchClient(configuration);
    }

    /// <summary>For messages; it holds no secret.</summary>
    public string Place { get; }

    public Task<JsonElement> GetAsync(string path, CancellationToken cancel) => RequireAsync(Verb.GET, path, null, cancel);

    public Task PutAsync(string path, JsonNode body, CancellationToken cancel) => RequireAsync(Verb.PUT, path, body, cancel);

    public Task DeleteAsync(string path, CancellationToken cancel) => RequireAsync(Verb.DELETE, path, null, cancel);

    public Task<ElasticReply> BulkAsync(ReadOnlyMemory<byte> lines, CancellationToken cancel) =>
        SendAsync(Verb.POST, "_bulk", PostData.ReadOnlyMemory(lines), BulkRequest, cancel);

    public RefusalException Refusal(string request, ElasticReply reply) => new(reply.Status switch
    {
        401 => $"{Place} does not accept the credentials. Set elasticsearch.api_key, or elasticsearch.username and elasticsearch.password.",
        _ when ElasticReply.ErrorOf(reply.Body) is { Length: > 0 } error => $"{Place} answered {reply.Status} to {request}: {error}",
        _ => $"{Place} answered {reply.Status} to {request}. Check that elasticsearch.url names Elasticsearch 9.",
    });

    public void Dispose() => ((IDisposable)configuration).Dispose();

    private async Task<JsonElement> RequireAsync(Verb verb, string path, JsonNode? body, CancellationToken cancel)
    {
        var reply = await SendAsync(
            verb, path, body is null ? null : PostData.Bytes(Encoding.UTF8.GetBytes(body.ToJsonString())), null, cancel);
        return reply is { Status: 200, Body.ValueKind: JsonValueKind.Object } ? reply.Body : throw Refusal($"{verb} /{path}", reply);
    }

    private async Task<ElasticReply> SendAsync(
        Verb verb, string path, PostData? body, RequestConfiguration? request, CancellationToken cancel)
    {
        try
        {
            var response = await client.Transport.RequestAsync<BytesResponse>(new EndpointPath(verb, path), body, null, request, cancel);
            cancel.ThrowIfCancellationRequested();
            var call = response.ApiCallDetails;
            if (call.HttpStatusCode is not { } status)
            {
                throw call.OriginalException ?? new IOException("No reply came");
            }

            return status < 300 && !(call.TryGetHeader("X-Elastic-Product", out var product) && product.Contains("Elasticsearch"))
                ? throw new RefusalException($"{Place} answers, but is not Elasticsearch. Check elasticsearch.url.")
                : new ElasticReply(status, JsonReplies.Parse(response.Body));
        }
        catch (Exception error) when (error is not RefusalException)
        {
            cancel.ThrowIfCancellationRequested();
            throw new RefusalException($"{Place} cannot be reached: {ElasticSecurity.Explain(error, "elasticsearch")}", error);
        }
    }
}

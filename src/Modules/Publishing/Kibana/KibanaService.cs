using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Publishing;

internal sealed class Kibanas(KibanaSettings settings, ElasticsearchSettings elasticsearch, GeneralSettings general)
    : IKibana
{
    public IOutsideService At(string url)
    {
        // Kibana signs people in through Elasticsearch, so the same credentials usually do.
        var address = WebAddress.Parse(url, "kibana.url");
        var authorization = ElasticSecurity.Authorization(settings, address) ?? ElasticSecurity.Authorization(
            elasticsearch,
            elasticsearch.Url is [var first, ..] ? WebAddress.Parse(first, "elasticsearch.url") : address);
        var caFile = (settings.CaFile ?? elasticsearch.CaFile) is { } path ? general.FullPath(path) : null;
        return new KibanaService(
            address, authorization, caFile, elasticsearch.Prefix, settings.SetTimeZone ? general.TimeZone : null);
    }
}

/// <summary>Imports the dashboards.</summary>
internal sealed class KibanaService(
    WebAddress address, AuthenticationHeaderValue? authorization, string? caFile, string prefix, Zone? zone)
    : IOutsideService
{
    private const string TimeZoneSetting = "dateFormat:tz";

    public string Name => "kibana";

    private string Place => $"Kibana at {address}";

    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        var status = await SendAsync(HttpMethod.Get, "api/status", null, cancel);
        var level = status.Find("status", "overall", "level").ToString();
        return level == "available"
            ? $"{Place} is available"
            : throw new RefusalException(level.Length > 0
                ? $"{Place} is {level}. Its log has the cause."
                : $"{Place} answers, but is not Kibana. Check kibana.url.");
    }

    public async Task<string?> SetUpAsync(CancellationToken cancel)
    {
        var objects = SavedObjects.All(prefix);
        var file = new StringContent(SavedObjects.Ndjson(objects), Encoding.UTF8, "application/ndjson");

        // As a browser writes it. .NET would add a filename* parameter, which Kibana's web server prefers.
        file.Headers.ContentDisposition = new("form-data") { Name = "\"file\"", FileName = "\"liveinsight.ndjson\"" };
        using var form = new MultipartFormDataContent { file };
        var reply = await SendAsync(HttpMethod.Post, "api/saved_objects/_import?overwrite=true", form, cancel);

        // Kibana answers 200 even when it imported nothing.
        var imported = reply.Find("successCount") is { ValueKind: JsonValueKind.Number } count ? count.GetInt32() : 0;
        if (reply.Find("success").ValueKind != JsonValueKind.True || imported != objects.Count)
        {
            var causes = reply.Find("errors") is { ValueKind: JsonValueKind.Array } errors
                ? errors.EnumerateArray().Take(3).Select(Describe)
                : [];
            throw new RefusalException(
                $"{Place} imported {imported} of {objects.Count} objects.{string.Concat(causes)} "
                + "It must be Kibana 9 or later.");
        }

        return $"{Dashboards.All.Count} dashboards and {objects.Count - Dashboards.All.Count} data views, "
            + $"at {address}/app/dashboards"
            + (zone is null
                ? $"; unless its {TimeZoneSetting} is the stores' zone, days may be drawn a day early"
                : await SetTimeZoneAsync(zone.Id, cancel));
    }

    private static string Describe(JsonElement error) =>
        $" {error.Find("id")}: {error.Find("error", "type")} {error.Find("error", "message")}".TrimEnd() + ".";

    /// <summary>
    /// Kibana cuts days by the browser's clock, so west of the stores each day's row would fall on the day before.
    /// </summary>
    private async Task<string> SetTimeZoneAsync(string id, CancellationToken cancel)
    {
        const string Route = "api/kibana/settings";
        try
        {
            var chosen = (await SendAsync(HttpMethod.Get, Route, null, cancel))
                .Find("settings", TimeZoneSetting, "userValue").ToString();
            if (chosen.Length > 0 && chosen != id)
            {
                return $"; its {TimeZoneSetting} stays {chosen}, though the stores' zone is {id}";
            }

            if (chosen.Length == 0)
            {
                using var change = JsonContent.Create(
                    new { changes = new Dictionary<string, string> { [TimeZoneSetting] = id } });
                await SendAsync(HttpMethod.Post, Route, change, cancel);
            }

            return $"; days are drawn in {id}";
        }
        catch (RefusalException error)
        {
            return $"; set {TimeZoneSetting} to {id} in its Advanced Settings. {error.Message}";
        }
    }

    private async Task<JsonElement> SendAsync(
        HttpMethod method, string path, HttpContent? content, CancellationToken cancel)
    {
        using var handler = new SocketsHttpHandler { AllowAutoRedirect = false };
        handler.SslOptions.RemoteCertificateValidationCallback = caFile is null ? null : Authorities.Trusting(caFile);
        using var http = new HttpClient(handler) { Timeout = TimeSpan.FromMinutes(2) };
        using var request = new HttpRequestMessage(method, new Uri(address.Uri, path)) { Content = content };
        request.Headers.Authorization = authorization;
        request.Headers.Add("kbn-xsrf", "true");

        // Kibana 9 has no public route for its settings, and opens the others to callers that name themselves.
        request.Headers.Add("x-elastic-internal-origin", "liveinsight");
        try
        {
            using var response = await http.SendAsync(request, cancel);
            var body = JsonReplies.Parse(await response.Content.ReadAsByteArrayAsync(cancel));
            return response.StatusCode switch
            {
                HttpStatusCode.OK => body,
                HttpStatusCode.Unauthorized => throw new RefusalException(
                    $"{Place} {ElasticSecurity.ExplainUnauthorized(authorization, "kibana")}"),
                var status =>
                    throw new RefusalException(
                        $"{Place} answered {(int)status} to {method} /{path}. {body.Find("message")}".TrimEnd()),
            };
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            throw new RefusalException($"{Place} cannot be reached: {ElasticSecurity.Explain(error, "kibana")}", error);
        }
    }
}

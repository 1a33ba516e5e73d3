using System.Text.Json;
using LiveInsight.Publishing;

namespace LiveInsight.Tests.Publishing;

/// <summary>
/// The requests of <c>elasticsearch-replies.json</c> were sent to Elasticsearch 9.5.2. The stand-in must answer alike.
/// </summary>
public sealed class RecordedReplyTests
{
    private const string Versioned = "application/vnd.elasticsearch+json;compatible-with=9";
    private const string Index = "x-kpis";

    [Fact]
    public async Task The_stand_in_answers_as_the_real_server_did()
    {
        await using var cluster = await ElasticsearchCluster.StandInAsync();
        var faults = cluster.Faults;
        using var http = new HttpClient { BaseAddress = new Uri(cluster.Url) };
        var path = Path.Combine(
            Machine.Repository, "tests", "LiveInsight.Tests", "Publishing", "elasticsearch-replies.json");
        var recorded = new Queue<JsonElement>(JsonElement.Parse(File.ReadAllText(path)).EnumerateArray());
        async Task Replay(int count = 1)
        {
            for (; count > 0; count--)
            {
                var exchange = recorded.Dequeue();
                using var response = await Send(
                    http, exchange.Text("method")!, exchange.Text("path")!, exchange.Find("request").ToString());
                Assert.Equal(
                    $"{exchange.Text("shows")}: {exchange.Number("status")} {Gist(exchange.Find("body"))}",
                    $"{exchange.Text("shows")}: {(int)response.StatusCode} "
                    + $"{Gist(JsonElement.Parse(await response.Content.ReadAsStringAsync()))}");
                if (exchange.Find("headers") is { ValueKind: JsonValueKind.Object } headers)
                {
                    var names = response.Headers.Select(header => header.Key);
                    Assert.Contains(headers.EnumerateObject().First().Name, names, StringComparer.Ordinal);
                }
            }
        }

        await Replay(2);
        await Send(http, "PUT", $"/{Index}", """{"mappings": {"_meta": {"liveinsight": {"installation": "i"}}}}""");
        await Replay();
        faults.Indices()[Index].Block = 429;
        await Replay();
        faults.Indices()[Index].Block = 403;
        await Replay();
        faults.Indices()[Index].IsClosed = true;
        await Replay(4);
        faults.Wipe();
        faults.MostIndices = 0;
        await Replay();
        faults.MostIndices = 1;
        await Replay(2);
        faults.Authorization = "Basic another";
        await Replay();
        (faults.Authorization, faults.Lacks) = (null, ["write", "manage"]);
        await Replay(2);
        Assert.Empty(recorded);
    }

    private static Task<HttpResponseMessage> Send(HttpClient http, string method, string path, string body)
    {
        var request = new HttpRequestMessage(new HttpMethod(method), path) { Content = new StringContent(body) };
        request.Headers.Add("Accept", path == "/_bulk" ? "application/json" : Versioned);
        request.Content.Headers.ContentType = System.Net.Http.Headers.MediaTypeHeaderValue.Parse(
            path == "/_bulk" ? "application/x-ndjson" : Versioned);
        return http.SendAsync(request);
    }

    /// <summary>All but wording, timings and the server's own numbering, in a fixed order.</summary>
    private static string Gist(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Array => $"[{string.Join(", ", json.EnumerateArray().Select(Gist))}]",
        JsonValueKind.Object => $"({string.Join(", ", json.EnumerateObject()
            .Where(entry => entry.Name is not ("took" or "_shards" or "_seq_no" or "_primary_term"))
            .Select(entry => $"{entry.Name} {(entry.Name == "error" ? entry.Value.Text("type") : Gist(entry.Value))}")
            .Order(StringComparer.Ordinal))})",
        _ => json.ToString(),
    };
}

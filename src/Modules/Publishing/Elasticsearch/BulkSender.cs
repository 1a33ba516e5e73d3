using System.Buffers;
using System.Buffers.Text;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Publishing;

/// <param name="Json">Null deletes it.</param>
internal sealed record Document(string Id, byte[]? Json)
{
    public static string IdOf(string key) => Base64Url.EncodeToString(XxHash128.Hash(Encoding.UTF8.GetBytes(key)));
}

internal sealed record RefusedDocument(Document Document, string Reason);

/// <summary>Sends documents in bulk, and looks at what became of each.</summary>
/// <param name="waiting">Told the cause when Elasticsearch keeps pushing back.</param>
internal sealed class BulkSender(ElasticsearchConnection connection, Action<string> waiting)
{
    private const int DocumentsAtOnce = 2_000;

    private static readonly Backoff Retries = new(TimeSpan.FromMilliseconds(100), TimeSpan.FromSeconds(10));
    private static readonly TimeSpan WorthTelling = TimeSpan.FromMilliseconds(800);

    /// <summary>Writes an empty document. False when it is there at a later version.</summary>
    public async Task<bool> RaiseAsync(string index, string id, long version, CancellationToken cancel)
    {
        Document[] document = [new(id, "{}"u8.ToArray())];
        var reply = await connection.BulkAsync(Body(index, document, version, "external_gte"), cancel);
        if (reply.Body.Find("items") is not { ValueKind: JsonValueKind.Array } items)
        {
            throw Refusal(index, reply);
        }

        var outcome = items.EnumerateArray().FirstOrDefault().Find("index");
        return outcome.Find("status").ToString() switch
        {
            "200" or "201" => true,
            "409" => false,
            _ => throw IndexFault(index, ElasticReply.ErrorOf(outcome)),
        };
    }

    /// <summary>
    /// Gives the documents that Elasticsearch will never take. All others are there, at this version or a later one.
    /// </summary>
    public async Task<List<RefusedDocument>> SendAsync(
        string index, IEnumerable<Document> documents, long version, CancellationToken cancel)
    {
        var refused = new List<RefusedDocument>();
        foreach (var chunk in documents.Chunk(DocumentsAtOnce))
        {
            await OutlastOverloadAsync(index, chunk, version, refused, cancel);
        }

        return refused;
    }

    private static bool IsAboutIndex(string error) =>
        error.Split(':')[0] is "index_closed_exception" or "invalid_index_name_exception" or "cluster_block_exception";

    private static ReadOnlyMemory<byte> Body(string index, Document[] documents, long version, string versionType)
    {
        // Index names and ids hold nothing that JSON would escape.
        var alias = Indices.WriteAliasOf(index);
        var versioning = FormattableString.Invariant($"\"version\":{version},\"version_type\":\"{versionType}\"");
        var body = new ArrayBufferWriter<byte>(documents.Length * 320);
        foreach (var (id, json) in documents)
        {
            var action = json is null ? "delete" : "index";
            var line = $$"""{"{{action}}":{"_index":"{{alias}}","_id":"{{id}}",{{versioning}} } }""";
            Encoding.UTF8.GetBytes(line, body);
            body.Write("\n"u8);
            if (json is not null)
            {
                body.Write(json);
                body.Write("\n"u8);
            }
        }

        return body.WrittenMemory;
    }

    private async Task OutlastOverloadAsync(
        string index, Document[] documents, long version, List<RefusedDocument> refused, CancellationToken cancel)
    {
        for (var fruitlessTries = 0; ;)
        {
            var (again, cause) = await TryAsync(index, documents, version, refused, cancel);
            if (again.Length == 0)
            {
                return;
            }

            fruitlessTries = again.Length < documents.Length ? 0 : fruitlessTries + 1;
            if (Retries.PauseAfter(fruitlessTries) >= WorthTelling)
            {
                waiting($"{connection.Place} is overloaded, and is being waited for. {cause}");
            }

            await Retries.WaitAsync(fruitlessTries, cancel);
            documents = again;
        }
    }

    private async Task<(Document[] Again, string Cause)> TryAsync(
        string index, Document[] documents, long version, List<RefusedDocument> refused, CancellationToken cancel)
    {
        var reply = await connection.BulkAsync(Body(index, documents, version, "external"), cancel);
        switch (reply.Status)
        {
            case 429:
                return (documents, ElasticReply.ErrorOf(reply.Body));
            case 413 when documents.Length == 1:
                refused.Add(new RefusedDocument(documents[0], "It is larger than a request may be."));
                return ([], "");
            case 413:
                // A proxy may allow far less than Elasticsearch does.
                var first = await TryAsync(index, documents[..(documents.Length / 2)], version, refused, cancel);
                var second = await TryAsync(index, documents[(documents.Length / 2)..], version, refused, cancel);
                return ([.. first.Again, .. second.Again], first.Again.Length > 0 ? first.Cause : second.Cause);
            case 200 when reply.Body.Find("items") is { ValueKind: JsonValueKind.Array } items
                && items.GetArrayLength() == documents.Length:
                return Classify(index, documents, items, refused);
            default:
                throw Refusal(index, reply);
        }
    }

    private (Document[] Again, string Cause) Classify(
        string index, Document[] documents, JsonElement items, List<RefusedDocument> refused)
    {
        var (again, cause) = (new List<Document>(), "");
        foreach (var (document, item) in documents.Zip(items.EnumerateArray()))
        {
            var outcome = item.GetProperty(document.Json is null ? "delete" : "index");
            var (status, error) = (outcome.GetProperty("status").GetInt32(), ElasticReply.ErrorOf(outcome));
            switch (status)
            {
                // 409: it holds this version or a later one. 404 with no error: there was nothing to delete.
                case 200 or 201 or 409:
                case 404 when error.Length == 0:
                    break;
                case 429 when !IsAboutIndex(error):
                    again.Add(document);
                    cause = error;
                    break;
                case 400 when !IsAboutIndex(error):
                    refused.Add(new RefusedDocument(document, error));
                    break;
                default:
                    throw IndexFault(index, error);
            }
        }

        return ([.. again], cause);
    }

    private ViewFailedException IndexFault(string index, string error) => new(error.Split(':')[0] switch
    {
        "index_closed_exception" => $"The index {index} is closed. Open it, or delete it to have it filled again.",
        "index_not_found_exception" or "invalid_index_name_exception" =>
            $"The index {index} is gone, and is made again.",
        _ => $"{connection.Place} takes nothing for the index {index}: {error}",
    });

    private RefusalException Refusal(string index, ElasticReply reply) =>
        connection.Refusal($"a write to {index}", reply.Status, ElasticReply.ErrorOf(reply.Body));
}

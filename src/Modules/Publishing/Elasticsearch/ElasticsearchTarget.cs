using System.Buffers;
using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>Keeps a document for each row of each view: a stable id, absolute values and a rising external version.</summary>
internal sealed class ElasticsearchTarget : ITarget
{
    public const string Name = "elasticsearch";

    private readonly ElasticsearchSettings settings;
    private readonly string installation;
    private readonly RefusedDocuments refused;
    private readonly ElasticsearchConnection connection;
    private readonly Indices indices;
    private readonly BulkSender bulk;

    public ElasticsearchTarget(
        ElasticsearchSettings settings, GeneralSettings general, IQueries queries, IStore store, StatusBoard status, TimeProvider time)
    {
        var views = ViewsOf(settings, queries);
        this.settings = settings;
        installation = Installation.Of(store);
        refused = new RefusedDocuments(store, time);
        connection = new ElasticsearchConnection(settings, general);
        indices = new Indices(connection, settings, views);
        bulk = new BulkSender(connection, cause => status.Report(Name, Condition.Degraded, cause));
        Outlets = views.ConvertAll(view =>
            new ViewOutlet(
                new ViewReader(view, queries), store, (changes, cursors, cancel) => SendAsync(view, changes, cursors.Version, cancel)));
    }

    public IReadOnlyList<IOutlet> Outlets { get; }

    public string? Problem => refused.Summary;

    public static List<PublishedView> ViewsOf(ElasticsearchSettings settings, IQueries queries) =>
        PublishedView.Choose(queries, settings.Views, "elasticsearch.views");

    public Task<Dictionary<string, string>> PrepareAsync(CancellationToken cancel) =>
        indices.PrepareAsync(installation, view => refused.Forget(view.Name), cancel);

    public void Dispose() => connection.Dispose();

    private static List<Document> Documents(PublishedView view, RowChanges changes)
    {
        var columns = view.WithCurrency(changes.Columns);
        var places = columns.Select(name => changes.Columns.ToList().IndexOf(name)).ToArray();
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer, JsonText.Options);
        byte[] Source(object?[] cells)
        {
            buffer.ResetWrittenCount();
            json.Reset();
            ResultFormats.WriteObject(json, columns, Array.ConvertAll(places, cells.ElementAtOrDefault));
            json.Flush();
            return buffer.WrittenSpan.ToArray();
        }

        return [.. changes.Rows.Select(row => new Document(Document.IdOf(row.Key), row.Cells is null ? null : Source(row.Cells)))];
    }

    private async Task SendAsync(PublishedView view, RowChanges changes, long version, CancellationToken cancel)
    {
        var documents = Documents(view, changes);
        refused.Record(view.Name, documents, await bulk.SendAsync(settings.IndexOf(view.Name), documents, version, cancel));
    }
}

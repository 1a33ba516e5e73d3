using System.Buffers;
using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>
/// Keeps a document for each row of each view: a stable id, absolute values and a rising external version.
/// </summary>
internal sealed class ElasticsearchTarget : ITarget
{
    public const string Name = "elasticsearch";

    private readonly ElasticsearchSettings settings;
    private readonly string installation;
    private readonly IFloorPlans? plans;
    private readonly Dictionary<string, PublishedView> views;
    private readonly RefusedDocuments refused;
    private readonly ElasticsearchConnection connection;
    private readonly Indices indices;
    private readonly BulkSender bulk;

    public ElasticsearchTarget(
        ElasticsearchSettings settings, GeneralSettings general, IQueries queries, IStore store, StatusBoard status,
        TimeProvider time, IFloorPlans? plans = null)
    {
        var chosen = ViewsOf(settings, queries);
        (this.settings, this.plans) = (settings, plans);
        views = chosen.ToDictionary(view => view.Name);
        installation = Installation.Of(store);
        refused = new RefusedDocuments(store, time);
        connection = new ElasticsearchConnection(settings, general);
        indices = new Indices(connection, settings, installation);
        bulk = new BulkSender(connection, cause => status.Report(Name, Condition.Degraded, cause));
        Outlets = chosen.ConvertAll(view =>
            new ViewOutlet(
                new ViewReader(view, queries), store,
                (changes, cursors, cancel) => SendAsync(view, changes, cursors.Version, cancel)));
    }

    public IReadOnlyList<IOutlet> Outlets { get; }

    public string? Problem => refused.Summary;

    public static List<PublishedView> ViewsOf(ElasticsearchSettings settings, IQueries queries) =>
        PublishedView.Choose(queries, settings.Views, "elasticsearch.views");

    public Task InspectAsync(CancellationToken cancel) => indices.InspectAsync(cancel);

    public Task<string> PrepareAsync(IOutlet outlet, Cursors cursors, CancellationToken cancel) =>
        indices.PrepareAsync(views[outlet.Name], cursors.Lineage, () => refused.Forget(outlet.Name), cancel);

    public async Task<bool> MarkAsync(long version, CancellationToken cancel)
    {
        var index = await indices.PrepareMarksAsync(cancel);
        return await WriteAsync(index, () => bulk.RaiseAsync(index, installation, version, cancel));
    }

    public void Dispose() => connection.Dispose();

    private List<Document> Documents(PublishedView view, RowChanges changes)
    {
        var columns = view.WithCurrency(changes.Columns);
        var places = columns.Select(name => changes.Columns.ToList().IndexOf(name)).ToArray();
        var (venue, area) =
            (columns.ToList().IndexOf(Sighting.Venue.Name), columns.ToList().IndexOf(Sighting.Area.Name));
        IReadOnlyList<string> located = [.. columns, IndexTemplate.Location];
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer, JsonText.Options);
        byte[] Source(object?[] cells)
        {
            buffer.ResetWrittenCount();
            json.Reset();
            var row = Array.ConvertAll(places, cells.ElementAtOrDefault);
            var location = venue >= 0 && area >= 0 ? LocationOf(row[venue] as string, row[area] as string) : null;
            ResultFormats.WriteObject(
                json, location is null ? columns : located, location is null ? row : [.. row, location]);
            json.Flush();
            return buffer.WrittenSpan.ToArray();
        }

        return [.. changes.Rows.Select(row =>
            new Document(Document.IdOf(row.Key), row.Cells is null ? null : Source(row.Cells)))];
    }

    private string? LocationOf(string? venue, string? area) => plans?.CentreOf(venue, area) is var (latitude, longitude)
        ? FormattableString.Invariant($"{latitude:F6},{longitude:F6}")
        : null;

    private async Task SendAsync(PublishedView view, RowChanges changes, long version, CancellationToken cancel)
    {
        var (index, documents) = (settings.IndexOf(view.Name), Documents(view, changes));
        var notTaken = await WriteAsync(index, () => bulk.SendAsync(index, documents, version, cancel));
        refused.Record(view.Name, documents, notTaken);
    }

    private async Task<T> WriteAsync<T>(string index, Func<Task<T>> write)
    {
        try
        {
            return await write();
        }
        catch (ViewFailedException)
        {
            indices.DoubtAlias(index);
            throw;
        }
    }
}

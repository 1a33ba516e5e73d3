using System.Text;

namespace LiveInsight.Publishing;

/// <summary>The documents that Elasticsearch would not take. Each is kept until its row is taken or gone.</summary>
internal sealed class RefusedDocuments(IStore store, TimeProvider time)
{
    public const string Route = "/api/v1/publishing/refused";

    private const int MostListed = 1_000;

    private readonly HashSet<(string View, string Id)> known =
        [.. store.Read(reader =>
            reader.Query("SELECT view_name, id FROM refused_documents", row => (row.Text(0)!, row.Text(1)!)))];

    /// <summary>For the status board and <c>doctor</c>; null when there are none.</summary>
    public string? Summary => known.Count == 0 ? null : store.Read(reader => reader.Query(
        "SELECT view_name, reason FROM refused_documents ORDER BY refused_at DESC LIMIT 1",
        row => $"Elasticsearch refused {known.Count} document(s), the latest of the view {row.Text(0)}: "
            + $"{row.Text(1)} See {Route}."))
            .FirstOrDefault();

    public static ResultTable List(IStore store) => new(
        ["view", "id", "refused_at", "reason", "document"],
        store.Read(reader => reader.Query(
            "SELECT view_name, id, refused_at, reason, content FROM refused_documents "
            + "ORDER BY refused_at DESC, id LIMIT $1",
            row => new object?[] { row.Text(0), row.Text(1), EventTime.At(row.Whole(2)), row.Text(3), row.Text(4) },
            (long)MostListed)));

    public void Record(string view, IEnumerable<Document> sent, IReadOnlyList<RefusedDocument> refused)
    {
        var superseded = sent.Select(document => document.Id).Where(id => known.Contains((view, id))).ToList();
        foreach (var ids in superseded.Chunk(200))
        {
            var places = string.Join(", ", Enumerable.Range(2, ids.Length).Select(number => $"${number}"));
            store.Write(writer =>
                writer.Execute(
                    $"DELETE FROM refused_documents WHERE view_name = $1 AND id IN ({places})", [view, .. ids]));
            known.ExceptWith(ids.Select(id => (view, id)));
        }

        if (refused.Count > 0)
        {
            store.Write(writer => writer.Append(Entries(view, refused)));
            known.UnionWith(refused.Select(refusal => (view, refusal.Document.Id)));
        }
    }

    public void Forget(string view)
    {
        if (known.RemoveWhere(entry => entry.View == view) > 0)
        {
            store.Write(writer => writer.Execute("DELETE FROM refused_documents WHERE view_name = $1", view));
        }
    }

    private ColumnBatch Entries(string view, IReadOnlyList<RefusedDocument> refused)
    {
        var columns = new ColumnList();
        var (name, id, at) = (columns.Text("view_name"), columns.Text("id"), columns.Whole("refused_at"));
        var (reason, content) = (columns.Text("reason"), columns.Text("content"));
        var entries = new ColumnBatch(new TableSchema("refused_documents", columns.All), refused.Count);
        foreach (var (document, cause) in refused)
        {
            var row = entries.AddRows();
            entries[at, row] = EventTime.Micros(time.GetUtcNow());
            (entries.Texts(name)[row], entries.Texts(id)[row], entries.Texts(reason)[row]) = (view, document.Id, cause);
            entries.Texts(content)[row] = document.Json is null ? null : Encoding.UTF8.GetString(document.Json);
        }

        return entries;
    }
}

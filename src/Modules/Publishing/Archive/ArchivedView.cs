using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>Writes again each file of a view in which a row has changed, or a window has become final.</summary>
internal sealed class ArchivedView : IOutlet
{
    private readonly ArchiveContext archive;
    private readonly ViewFiles files;
    private readonly ViewOutlet changes;

    // The partitions that wait for a window to close, and until when.
    private readonly Dictionary<long, DateTimeOffset> open;
    private string saved;

    public ArchivedView(ViewReader reader, ArchiveContext archive, FileFormat format)
    {
        this.archive = archive;
        files = new ViewFiles(reader, archive, format);
        changes = new ViewOutlet(
            reader, archive.Store,
            (changed, cursors, cancel) => WriteAsync(
                changed.Rows.Select(row => files.PartitionOf(row.Position)), cursors, cancel));
        saved = archive.Store.Read(store => store.GetState(OpenEntry)) ?? "{}";
        open = JsonSerializer.Deserialize<Dictionary<long, DateTimeOffset>>(saved)!;
    }

    public string Name => changes.Name;

    public string Topic => changes.Topic;

    public DateTimeOffset? DueAt => open.Values.Min(due => (DateTimeOffset?)due);

    private string OpenEntry => $"publishing.archive.open.{Name}";

    public async Task<bool> PublishAsync(long? after, Cursors cursors, CancellationToken cancel)
    {
        if (after is null)
        {
            open.Clear();
            await WriteAsync(await files.SurveyAsync(cancel), cursors, cancel);
        }

        var isComplete = await changes.PublishAsync(after, cursors, cancel);
        var now = archive.Time.GetUtcNow();
        await WriteAsync([.. open.Where(entry => entry.Value <= now).Select(entry => entry.Key)], cursors, cancel);
        return isComplete;
    }

    private async Task WriteAsync(IEnumerable<long> partitions, Cursors cursors, CancellationToken cancel)
    {
        await files.WriteAsync(partitions, Note, cancel);
        if (JsonSerializer.Serialize(open) is var text && text != saved)
        {
            cursors.Write(store => store.SetState(OpenEntry, text));
            saved = text;
        }
    }

    private void Note(long partition, DateTimeOffset? dueAt)
    {
        open.Remove(partition);
        if (dueAt is { } due)
        {
            open[partition] = due;
        }
    }
}

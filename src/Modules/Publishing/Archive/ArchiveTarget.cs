namespace LiveInsight.Publishing;

/// <summary>The continuous archive: history as Parquet, and the views' final windows.</summary>
internal sealed class ArchiveTarget : ITarget
{
    public const string Name = "archive";

    private readonly ArchiveContext archive;
    private readonly Dictionary<string, string> shapes;
    private string generation = "";

    public ArchiveTarget(Archives archives, ArchiveSettings settings, IQueries queries)
    {
        var views = PublishedView.Choose(queries, settings.Views, "archive.views");
        archive = archives.OpenConfigured();
        shapes = views.ToDictionary(view => view.Name, view => $"{view.Shape} {settings.ViewFormat}");
        Outlets =
        [
            .. HistoryFiles.Kinds.Select(kind => new HistoryFiles(kind, archive, FileFormat.Parquet)),
            .. views.Select(view => new ArchivedView(new ViewReader(view, queries), archive, settings.ViewFormat)),
        ];
    }

    public IReadOnlyList<IOutlet> Outlets { get; }

    public async Task InspectAsync(CancellationToken cancel) =>
        generation = (await ArchiveMarker.ClaimAsync(archive.Place, Installation.Of(archive.Store), cancel)).Generation;

    public Task<string> PrepareAsync(IOutlet outlet, Cursors cursors, CancellationToken cancel) =>
        Task.FromResult($"{generation}{cursors.Lineage} {shapes.GetValueOrDefault(outlet.Name)}");

    public Task<bool> MarkAsync(long version, CancellationToken cancel) =>
        ArchiveMarker.MarkAsync(archive.Place, Installation.Of(archive.Store), version, cancel);

    public void Dispose() => archive.Place.Dispose();
}

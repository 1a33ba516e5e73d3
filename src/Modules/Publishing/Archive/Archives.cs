namespace LiveInsight.Publishing;

/// <summary>Opens the configured archive, or the place of one export.</summary>
/// <param name="contextOf">Opens the store, which <c>doctor</c> must be able to list the archive without.</param>
internal sealed class Archives(
    ArchiveSettings settings, GeneralSettings general, Func<IQueries> openQueries,
    Func<IFilePlace, ArchiveContext> contextOf)
    : IExporter, IOutsideService
{
    public string Name => ArchiveTarget.Name;

    public ArchiveContext OpenConfigured() => Open(settings.To!, general.BaseFolder);

    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        var archive = OpenConfigured();
        using var place = archive.Place;
        await ArchiveMarker.ProbeAsync(place, Installation.Of(archive.Store), cancel);
        return $"{place.Address} can be listed, read and written";
    }

    public async Task<ResultTable> ExportAsync(Export export, CancellationToken cancel)
    {
        var queries = openQueries();
        var kinds = HistoryFiles.Kinds.ToDictionary(kind => kind.Kind);
        var known = kinds.Keys.Union(queries.Views.Select(view => view.Name)).ToList();
        var names = export.Only.Count > 0 ? [.. export.Only.Select(name => name.ToLowerInvariant()).Distinct()] : known;
        if (names.Find(name => !known.Contains(name)) is { } unknown)
        {
            throw new UsageException(unknown == Sighting.Schema.Kind
                ? "Sightings follow single devices, and are never exported. Export the views of traffic instead."
                : Nearest.Unknown("history or view", unknown, known));
        }

        var archive = Open(export.Address, export.WorkingFolder);
        using var place = archive.Place;
        using var configured = settings.To is null ? null : OpenConfigured().Place;
        if (place.Address == configured?.Address)
        {
            throw new RefusalException(
                $"{place.Address} is the archive that 'serve' keeps up to date. Export to another place.");
        }

        await ArchiveMarker.ClaimAsync(place, Installation.Of(archive.Store), cancel);
        var rows = new List<object?[]>();
        foreach (var name in names)
        {
            var (files, count) = await (kinds.TryGetValue(name, out var kind)
                ? new HistoryFiles(kind, archive, export.Format).WriteAsync(export.Days, turn: null, cancel)
                : new ViewFiles(
                    new ViewReader(PublishedView.Choose(queries, [name])[0], queries), archive, export.Format)
                    .WriteAsync(export.Days, cancel));
            rows.Add([kind is null ? $"views/{name}" : name, files, count]);
        }

        return new ResultTable(["folder", "files", "rows"], rows);
    }

    private ArchiveContext Open(string address, string baseFolder) =>
        contextOf(FilePlaces.Open(address, baseFolder, settings));
}

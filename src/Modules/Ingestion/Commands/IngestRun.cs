namespace LiveInsight.Ingestion;

/// <summary>Loads the files of one <c>ingest</c>. A refused file stores nothing, and the others go on.</summary>
internal sealed class IngestRun(CommandContext context, Zone? zone) : IDisposable
{
    private const string StandardInput = "-";

    /// <summary>
    /// A larger file of which every record is rejected was misread, and is not just a few bad records.
    /// </summary>
    private const int MostStrayRecords = 10;

    private readonly IFileReader reader = context.Get<IFileReader>();
    private readonly ProgressBar bar = new(context.Terminal);
    private readonly HashSet<string> told = [];

    public int Loaded { get; private set; }

    public int Refused { get; private set; }

    public async Task<FileLoader> LoadAsync(
        IEnumerable<string> paths, IEnumerable<string> references, ReadOptions options,
        CancellationToken cancel)
    {
        // What maps the sales would misread the tables beside them; only a stock count takes its time and store from
        // there.
        var forReference = new ReadOptions
        {
            IsReference = true,
            DateOrder = options.DateOrder,
            Map = paths.Any() ? new Dictionary<string, string>() : options.Map,
            Set = options.Set.Where(pair => !paths.Any() || pair.Key is "time" or "encoding" or "decimal_mark")
                .ToDictionary(),
        };
        List<(string Path, ReadOptions Options)> files =
        [
            .. references.SelectMany(FilesAt).Select(path => (path, forReference)),
            .. paths.SelectMany(path => path == StandardInput ? [path] : FilesAt(context.Terminal.FullPath(path)))
                .Select(path => (path, options)),
        ];
        files = [.. files.DistinctBy(file => file.Path)];
        files = files.Count == 1
            ? files
            : [.. files.OrderBy(file => !file.Options.IsReference && !reader.HoldsReference(file.Path, file.Options))];

        // A running server was started with other settings than this command's.
        if (zone is not null)
        {
            context.Get<IReferenceData>().ApplySettings(zone);
        }

        var loader = new FileLoader(context.Get<IPipeline>(), zone: null, options.ReplacesDates);
        var sizes = files.Select(file => file.Path == StandardInput ? 1 : Math.Max(1.0, new FileInfo(file.Path).Length))
            .ToList();
        double total = sizes.Sum(), done = 0;
        foreach (var ((path, how), size) in files.Zip(sizes))
        {
            cancel.ThrowIfCancellationRequested();
            using var file = Open(path, how);
            if (file is null && how.IsReference)
            {
                // Sales read without their stores' time zones would land in the wrong windows.
                break;
            }

            if (file is not null)
            {
                await loader.SubmitAsync(file, new Delivery("file", NameOf(path)),
                    part => bar.Show((done + (part * size)) / total, loader.Ledger.Received), cancel);
                TellWarnings(path, file);
            }

            done += size;
        }

        await loader.FinishAsync();
        bar.Clear();
        loader.Files.ForEach(Report);
        return loader;
    }

    public void Dispose() => bar.Dispose();

    private static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    private IReadOnlyList<string> FilesAt(string path) => reader.FilesAt(path) is { Count: > 0 } files
        ? files
        : throw new RefusalException(
            $"{path} holds no CSV, JSON, xlsx, Parquet, Avro, gzip or zip file. A file with another ending can be "
                + "named by itself.");

    /// <summary>Also stores the file's reference data. Null when it is refused.</summary>
    private IOpenFile? Open(string path, ReadOptions options)
    {
        IOpenFile file;
        try
        {
            file = path == StandardInput
                ? reader.Open(context.Terminal.OpenInput(), NameOf(path), options)
                : reader.Open(path, options);
        }
        catch (RefusalException refusal) when (refusal is not UsageException)
        {
            Refused++;
            Tell($"error: {refusal.Message}");
            return null;
        }

        Loaded++;
        TellWarnings(path, file);
        foreach (var table in file.References)
        {
            context.Get<IReferenceData>().Replace(table);
            Tell($"{NameOf(path)}: reference data, "
                + $"{table.Rows.Count:N0} rows of {table.Kind.ToString().ToLowerInvariant()}.");
        }

        return file;
    }

    /// <summary>Each is told once. Some are known only when the file has been read to its end.</summary>
    private void TellWarnings(string path, IOpenFile file)
    {
        foreach (var warning in file.Warnings.Where(told.Add))
        {
            Tell($"warning: {NameOf(path)}: {warning}");
        }
    }

    private void Report(LoadedFile file)
    {
        if (file.Effect.Refusal is { } refusal)
        {
            (Loaded, Refused) = (Loaded - 1, Refused + 1);
            Tell($"error: {file.Delivery.Source}: {refusal}");
        }
        else if (file.Effect.Ledger is { Rejected: > MostStrayRecords } ledger && ledger.Rejected == ledger.Received)
        {
            Refused++;
            Tell($"error: {file.Delivery.Source}: Nothing of it counts, as every record was rejected.");
        }
        else if (file.Effect.Notes.Count > 0 || file.Effect.Ledger.Replaced > 0)
        {
            Tell($"{file.Delivery.Source}: {string.Join(' ', file.Effect.Notes.Append(file.Effect.Summary))}");
        }
    }

    private void Tell(string message)
    {
        bar.Clear();
        context.Tell(message);
    }
}

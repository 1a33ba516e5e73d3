using Microsoft.Extensions.Logging;

namespace LiveInsight.Sources;

/// <summary>
/// Loads the files under the followed paths, and then whatever changes in them. It goes by the real clock, as file
/// times do.
/// </summary>
internal sealed class FileFollower(
    IReadOnlyList<FollowedPath> paths,
    IFileReader reader,
    IPipeline pipeline,
    IDeliveries deliveries,
    IReferenceData reference,
    SourceSettings settings,
    GeneralSettings general,
    StatusBoard status,
    ILogger<FileFollower> log) : IWorker
{
    private const int MostRefusalsShown = 50;

    // Scanning a large folder takes at most this share of the time.
    private const int RestPerScan = 10;

    private static readonly TimeSpan Debounce = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan CopyGap = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LockedPause = TimeSpan.FromSeconds(3);

    private HashSet<string> shown = [];

    public string Name => "followed files";

    private static DateTime Now => TimeProvider.System.GetUtcNow().UtcDateTime;

    public async Task RunAsync(CancellationToken cancel)
    {
        using var signal = new FileSignal(paths, general.DataFolder);
        while (true)
        {
            try
            {
                await FollowAsync(signal, cancel);
            }
            catch (PositionConflictException)
            {
                // Another process follows the same files and was quicker. Go on from where it got to.
                await Task.Delay(signal.Pause, TimeProvider.System, cancel);
            }
        }
    }

    private async Task FollowAsync(FileSignal signal, CancellationToken cancel)
    {
        var (records, commits) = (LoadRecords(), new Commits(pipeline));
        var scanner = new FileScanner(paths, reader, records, general.DataFolder);
        var catchUp = new FileCatchUp(reader, reference, deliveries, records, commits, settings.Settle, log);
        for (var isFirst = true; ; isFirst = false)
        {
            var started = Now;
            scanner.Scan(started);
            var rest = (Now - started) * RestPerScan;
            var due = InOrder([.. scanner.Files.Where(file => file.DueAt <= started)], records);
            foreach (var (index, file) in due.Index())
            {
                cancel.ThrowIfCancellationRequested();
                status.Report(Name, Condition.Working,
                    FormattableString.Invariant($"Reading file {index + 1:N0} of {due.Count:N0}."));
                await LoadAsync(file, catchUp, records, scanner.Stirred, cancel);
            }

            await commits.DrainAsync(cancel);
            Report(scanner);
            if (isFirst && commits.Ledger is { Received: > 0 } ledger)
            {
                log.LogInformation(
                    "Files loaded: {Accepted:N0} accepted, {Duplicates:N0} duplicates, {Rejected:N0} rejected. "
                    + "Following them for more.",
                    ledger.Accepted, ledger.Duplicates, ledger.Rejected);
            }

            // A large file is hashed at every append, so the pause grows with the work.
            var worked = Now - started;
            await Task.Delay(Debounce + (worked < CopyGap ? worked : CopyGap), TimeProvider.System, cancel);
            var next = scanner.Files.Select(file => file.DueAt).Append(Now + signal.Pause + rest).Min()!.Value;
            await signal.WaitAsync(next - Now, cancel);
        }
    }

    /// <summary>
    /// Reference data comes first, because a store's time zone cannot be applied afterwards; then what was rotated
    /// away.
    /// </summary>
    private List<SeenFile> InOrder(List<SeenFile> due, FileRecords records) => due.Count < 2 ? due :
    [
        .. due.OrderByDescending(
            file => file.Source.Options.IsReference
                || (records[file.Path] is null && reader.HoldsReference(file.Path, file.Source.Options)))
            .ThenBy(file => file.RotatedFrom is null),
    ];

    private async Task LoadAsync(
        SeenFile file, FileCatchUp catchUp, FileRecords records, IReadOnlyList<KnownFile> stirred,
        CancellationToken cancel)
    {
        var now = Now;

        // A layout is best judged from the whole file, so a new one gets time to arrive. One that never pauses is a
        // log.
        if (records[file.Path] is null && file.RotatedFrom is null && now < file.QuietSince + CopyGap
            && now < file.FoundAt + settings.Settle)
        {
            file.DueAt = file.QuietSince + CopyGap;
            return;
        }

        try
        {
            file.Source.Bounds?.Check(file.Path);
            file.DueAt = file.Stamp.Length == 0 ? null : await catchUp.LoadAsync(file, stirred, now, cancel);
            file.Refusal = null;
        }
        catch (Exception error)
            when (error is not (StoreUnavailableException or PositionConflictException or OperationCanceledException))
        {
            // While it is still being copied, a file may well look broken.
            var finishedAt = file.QuietSince + settings.Settle;
            file.Refusal = now < finishedAt ? file.Refusal : error.Message;
            file.DueAt = now < finishedAt ? finishedAt
                : error.GetBaseException() is IOException or UnauthorizedAccessException ? now + LockedPause
                : null;
        }
    }

    /// <summary>
    /// A file whose delivery was undone stays out, unless the user has since said to read it another way.
    /// </summary>
    private FileRecords LoadRecords()
    {
        var records = new FileRecords(deliveries);
        var readOtherwise = records.All.Where(
            file => paths.FirstOrDefault(path => path.Covers(file.Path)) is { } source
                && source.Reading != file.Record.Reading).ToList();
        if (readOtherwise.Count > 0)
        {
            var all = deliveries.List(int.MaxValue);
            var undone = all.Rows.Where(row => all.Cell(row, "state") is "undone")
                .Select(row => (long)all.Cell(row, "id")!).ToHashSet();
            readOtherwise.FindAll(file => undone.Contains(file.Delivery.Id)).ForEach(records.Restart);
        }

        return records;
    }

    private void Report(FileScanner scanner)
    {
        var refused = scanner.Unlisted.Concat(
            scanner.Files.Where(file => file.Refusal is not null).Select(file => (file.Path, Cause: file.Refusal!)))
            .ToList();
        var components = new HashSet<string>();
        foreach (var (path, cause) in refused.Take(MostRefusalsShown))
        {
            components.Add(path);
            status.Report(
                path, Condition.Degraded,
                cause.StartsWith($"{path}: ", StringComparison.Ordinal) ? cause[(path.Length + 2)..] : cause);
        }

        foreach (var mended in shown.Except(components))
        {
            status.Remove(mended);
        }

        shown = components;
        status.Report(
            Name, Condition.Working,
            FormattableString.Invariant($"{scanner.Files.Count:N0} followed, {refused.Count:N0} refused."));
    }
}

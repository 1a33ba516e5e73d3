using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace LiveInsight.Setup;

/// <param name="Path">A data folder that <c>--data</c> can open.</param>
internal sealed record LastBackup(DateTimeOffset MadeAt, string Path, long Bytes);

/// <summary>
/// Writes a backup each day, or at the next start if the server was off at that time, and removes the oldest.
/// </summary>
internal sealed partial class DailyBackups(
    BackupSettings settings, GeneralSettings general, IStore store, IStoreCopier copier, IReferenceData reference,
    StatusBoard status, TimeProvider time) : IWorker
{
    private const string LastState = "setup.last_backup";

    private static readonly TimeSpan CheckEvery = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(30);

    public string Name => "daily backup";

    public bool RunsOnce => true;

    public static LastBackup? Last(IStore store) =>
        store.Read(reader => reader.GetState(LastState)) is { } json
            ? JsonSerializer.Deserialize<LastBackup>(json)
            : null;

    public async Task RunAsync(CancellationToken cancel)
    {
        var folder = Path.TrimEndingDirectorySeparator(general.FullPath(settings.Folder!));
        while (true)
        {
            var pause = CheckEvery;
            try
            {
                if (HasRecords(cancel) && IsDue(folder))
                {
                    await Task.Run(() => Write(folder, cancel), cancel);
                }

                status.Report(Name, Condition.Working);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or RefusalException)
            {
                // A full disk is not helped by trying again at once.
                status.Report(Name, Condition.Degraded, $"No backup could be written to {folder}: {error.Message}");
                pause = RetryAfter;
            }

            await Task.Delay(pause, time, cancel);
        }
    }

    [GeneratedRegex(@"^liveinsight-\d{4}-\d\d-\d\d-\d{6}Z(?<draft>\.partial-[0-9a-f]{32})?$")]
    private static partial Regex BackupName();

    /// <summary>Only what this class names is ever removed. The drafts are of backups that a crash cut short.</summary>
    private static void RemoveOld(string folder, int keep)
    {
        var own = new DirectoryInfo(folder).EnumerateDirectories()
            .Where(backup => BackupName().IsMatch(backup.Name) && backup.LinkTarget is null)
            .OrderByDescending(backup => backup.Name, StringComparer.Ordinal)
            .ToLookup(backup => BackupName().Match(backup.Name).Groups["draft"].Success);
        foreach (var old in own[false].Skip(keep).Concat(own[true]))
        {
            old.Delete(recursive: true);
        }
    }

    /// <summary>A server that started on an unmounted disk must not replace good backups by empty ones.</summary>
    private bool HasRecords(CancellationToken cancel) =>
        store.Read(reader => reader.RevisionOf(Topics.Ledger), cancel) > 0;

    private bool IsDue(string folder) => Last(store) is not { } last
        || Path.GetDirectoryName(last.Path) != folder
        || last.MadeAt < Schedule.LatestDaily(settings.At, reference.Current.DefaultZone, time.GetUtcNow());

    private void Write(string folder, CancellationToken cancel)
    {
        var now = time.GetUtcNow();
        var path =
            Path.Combine(folder, string.Create(CultureInfo.InvariantCulture, $"liveinsight-{now:yyyy-MM-dd-HHmmss}Z"));
        Directory.CreateDirectory(folder);
        copier.CopyToFolder(path, cancel);
        var made = new LastBackup(now, path, new DirectoryInfo(path).EnumerateFiles().Sum(file => file.Length));
        store.Write(writer =>
        {
            writer.SetState(LastState, JsonSerializer.Serialize(made));
            writer.Announce("backups");
        });
        RemoveOld(folder, settings.Keep);
    }
}

using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace LiveInsight.Storage;

/// <summary>
/// The last committed revision, in a file of its own. DuckDB takes a write-ahead log that was cut short for one whose
/// last commit never ended, and drops the rest in silence. The mark is written after the commit and is not flushed, so
/// it can be behind the database but never ahead of a whole one.
/// </summary>
internal sealed class CommitMark(string folder) : IDisposable
{
    private readonly string path = Path.Combine(folder, DataFiles.LastCommit);
    private SafeFileHandle? file;

    /// <summary>Says what is missing from a database that ends at a revision; null for nothing.</summary>
    public string? DescribeLoss(long revision)
    {
        var fields = File.Exists(path) ? File.ReadAllText(path).Split(' ', 2, StringSplitOptions.TrimEntries) : [];
        if (fields is not [var number, var time]
            || !long.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var marked)
            || marked <= revision)
        {
            return null;
        }

        return FormattableString.Invariant($"The store in {folder} lacks its last {marked - revision:N0} commits, ")
            + $"up to {time}, which were acknowledged: {DataFiles.WriteAheadLog} is missing or was cut short, or "
            + $"{DataFiles.Database} is an older copy. Put the whole files back, or restore a backup. "
            + $"To go on without them, delete {path}, and send again what 'liveinsight deliveries' does not list.";
    }

    /// <summary>Used by one writer at a time.</summary>
    public void Write(long revision)
    {
        try
        {
            // The text has a fixed length, so it is overwritten in place and needs no new room on a full disk.
            var text = FormattableString.Invariant($"{revision:D19} {TimeProvider.System.GetUtcNow():u}\n");
            file ??= File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            RandomAccess.Write(file, Encoding.ASCII.GetBytes(text), fileOffset: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The commit stands, and a mark that is behind is harmless.
        }
    }

    public void Dispose() => file?.Dispose();
}

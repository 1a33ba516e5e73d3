using System.Text.RegularExpressions;

namespace LiveInsight.Sources;

/// <summary>A file as a scan last found it. Its times follow the real clock, as the file system's do.</summary>
internal sealed class SeenFile(string path, FollowedPath source, FileStamp stamp, DateTime now)
{
    public string Path { get; } = path;

    public FollowedPath Source { get; } = source;

    public DateTime FoundAt { get; } = now;

    public FileStamp Stamp { get; private set; } = stamp;

    /// <summary>Never later than when the stamp was seen, in case the file server's clock is ahead.</summary>
    public DateTime QuietSince { get; private set; } = stamp.Modified < now ? stamp.Modified : now;

    /// <summary>When to read it next; null while there is nothing to read.</summary>
    public DateTime? DueAt { get; set; } = now;

    public string? RotatedFrom { get; init; }

    /// <summary>Why it cannot be read as it is now.</summary>
    public string? Refusal { get; set; }

    public void Changed(FileStamp stamp, DateTime now) => (Stamp, QuietSince, DueAt) = (stamp, now, now);
}

/// <summary>
/// Keeps the list of files under the followed paths, among them those that rotation has given a new name.
/// </summary>
internal sealed partial class FileScanner(
    IReadOnlyList<FollowedPath> paths, IFileReader reader, FileRecords records, string dataFolder)
{
    private const int StirredKept = 256;

    private Dictionary<string, SeenFile>? files;

    public IReadOnlyCollection<SeenFile> Files => files?.Values ?? (IReadOnlyCollection<SeenFile>)[];

    /// <summary>
    /// What was known of the files that were lately found changed or gone. Any of them may now have another name.
    /// </summary>
    public IReadOnlyList<KnownFile> Stirred { get; private set; } = [];

    /// <summary>The followed paths that the last scan could not list.</summary>
    public List<(string Path, string Cause)> Unlisted { get; } = [];

    public void Scan(DateTime now)
    {
        var before = files;
        var stirred = new List<string>();
        files = [];
        Unlisted.Clear();

        void Find(string path, FollowedPath source, string? rotatedFrom)
        {
            if (files.ContainsKey(path) || FileStamp.Of(path) is not { } stamp)
            {
                return;
            }

            var file = files[path] = Stamped(
                before?.GetValueOrDefault(path) ?? NewlySeen(path, source, stamp, now, rotatedFrom), stamp, now);
            if (file.DueAt <= now)
            {
                stirred.Add(path);
            }
        }

        foreach (var source in paths)
        {
            foreach (var path in List(source).Where(path => !source.PassesOver(path, dataFolder)))
            {
                Find(path, source, null);
            }
        }

        foreach (var (path, rotatedFrom) in KnownFiles(before?.Values).Where(file => !files.ContainsKey(file.Path)))
        {
            if (rotatedFrom is not null && SourceOf(rotatedFrom) is { } source)
            {
                Find(path, source, rotatedFrom);
            }

            if (!files.ContainsKey(path) && SourceOf(rotatedFrom ?? path) is not null)
            {
                stirred.Add(path);
            }
        }

        foreach (var (path, original) in RotatedCopies(
            [.. stirred, .. before is null ? files.Keys : Enumerable.Empty<string>()]))
        {
            Find(path, SourceOf(original)!, original);
        }

        Stirred =
        [
            .. stirred.Select(path => records[path]).OfType<KnownFile>().Concat(Stirred.Take(StirredKept))
                .Where(file => file is { IsSpent: false, Record.Mark.Bytes: > 0 })
                .Distinct(),
        ];
    }

    /// <param name="seen">Null at the first scan, which goes by the store.</param>
    private IEnumerable<(string Path, string? RotatedFrom)> KnownFiles(IEnumerable<SeenFile>? seen) =>
        seen?.Select(file => (file.Path, file.RotatedFrom))
            ?? records.All.Select(file => (file.Path, file.Record.RotatedFrom));

    private SeenFile NewlySeen(string path, FollowedPath source, FileStamp stamp, DateTime now, string? rotatedFrom)
    {
        var isRead = records[path]?.Record is { IsDone: true } record && record.Stamp == stamp;
        return new SeenFile(path, source, stamp, now) { RotatedFrom = rotatedFrom, DueAt = isRead ? null : now };
    }

    private static SeenFile Stamped(SeenFile file, FileStamp stamp, DateTime now)
    {
        if (file.Stamp != stamp)
        {
            file.Changed(stamp, now);
        }

        return file;
    }

    /// <summary><c>sales.csv.1</c>, <c>sales.csv-20250301.gz</c>, <c>sales.csv.old</c>.</summary>
    [GeneratedRegex(@"^(?<stem>.+\.[a-zA-Z]\w*)[-._](\d[-\d._T]*|old)(\.gz)?$")]
    private static partial Regex WithSuffix();

    /// <summary><c>sales-2025-03-01.csv</c>, <c>sales.1.csv.gz</c>.</summary>
    [GeneratedRegex(@"^[-._]\d[-\d._T]*(?<type>\.[a-zA-Z]\w*)(\.gz)?$")]
    private static partial Regex Numbering();

    private FollowedPath? SourceOf(string file) => paths.FirstOrDefault(path => path.Covers(file));

    private IReadOnlyList<string> List(FollowedPath source)
    {
        try
        {
            return source.IsFolder ? reader.FilesAt(source.Path) : [source.Path];
        }
        catch (Exception error) when (error is RefusalException or IOException or UnauthorizedAccessException)
        {
            Unlisted.Add((source.Path, error.Message));
            return [];
        }
    }

    /// <summary>
    /// Files that are named after one that has just changed or gone. They may hold lines that it got before it was
    /// rotated.
    /// </summary>
    private IEnumerable<(string Path, string Original)> RotatedCopies(HashSet<string> stirred)
    {
        stirred.RemoveWhere(path => SourceOf(path) is not { Options.IsReference: false });
        var singles =
            paths.Where(path => !path.IsFolder && stirred.Contains(path.Path)).Select(path => path.Path).ToList();
        return
            from folder in stirred.Select(Path.GetDirectoryName).Distinct().Where(Directory.Exists)
            from path in Directory.GetFiles(folder)
            where !files!.ContainsKey(path)
            let original = WithSuffix().Match(path).Groups["stem"].Value is var stem && stirred.Contains(stem)
                ? stem
                : singles.FirstOrDefault(single =>
                    IsNumbered(path, single) && !(records[single] is { } known && FileContent.Continues(known)))
            where original is not null && FileStamp.Of(path)?.Modified >= SourceOf(original)!.Since
            select (path, original);
    }

    private static bool IsNumbered(string path, string original) =>
        Path.ChangeExtension(original, null) is var stem && path.StartsWith(stem, StringComparison.Ordinal)
        && Numbering().Match(path[stem.Length..]) is { Success: true } match
            && match.Groups["type"].Value == Path.GetExtension(original);
}

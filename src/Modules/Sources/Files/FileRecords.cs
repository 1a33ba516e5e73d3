using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>A file's size and time of last change. While they stay the same, the file is not opened.</summary>
internal readonly record struct FileStamp(long Length, DateTime Modified)
{
    /// <summary>Null when the file is gone.</summary>
    public static FileStamp? Of(string path)
    {
        var file = new FileInfo(path);
        if (file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint)
            && file.ResolveLinkTarget(returnFinalTarget: true) is FileInfo target)
        {
            file = target;
        }

        return file.Exists ? new FileStamp(file.Length, file.LastWriteTimeUtc) : null;
    }
}

/// <summary>
/// How far a file has been read. It is the file's position, so it moves in the same commit as the records.
/// </summary>
/// <param name="Mark">Null once the file has gone on under another name.</param>
/// <param name="Hash">Of the bytes before the mark. A file that no longer starts with them is another file.</param>
/// <param name="Reading">The <see cref="FollowedPath.Reading"/> that it was read with.</param>
internal sealed record FileRecord(FileMark? Mark, ulong Hash, FileStamp Stamp, long Reading)
{
    /// <summary>All of the file, as of <see cref="Stamp"/>, has been read.</summary>
    public bool IsDone { get; init; }

    /// <summary>The last line was taken although it had no line end.</summary>
    public bool IsOpenEnded { get; init; }

    /// <summary>Such a line turned out to be half-written: this file's writer pauses in the middle of lines.</summary>
    public bool PausesMidLine { get; init; }

    /// <summary>
    /// Its first reading, which states whole transactions, has not reached the end. Lines after that only add.
    /// </summary>
    public bool IsUnsettled { get; init; }

    /// <summary>See <see cref="FilePart.IsInSort"/>.</summary>
    public bool IsInSort { get; init; }

    /// <summary>The followed file that this one was rotated from.</summary>
    public string? RotatedFrom { get; init; }
}

/// <param name="Position">The record as it is stored.</param>
internal sealed record KnownFile(string Path, FileRecord Record, string Position, Delivery Delivery)
{
    /// <summary>
    /// Its delivery has gone on past this record, or was undone. Going on from here would count lines twice.
    /// </summary>
    public bool IsSpent { get; set; }
}

/// <summary>The records of all followed files, as they stand once everything submitted is committed.</summary>
internal sealed class FileRecords
{
    private const string Prefix = "file:";

    private readonly Dictionary<string, KnownFile> files = [];

    public FileRecords(IDeliveries deliveries)
    {
        foreach (var (source, (position, delivery)) in deliveries.Positions(Prefix))
        {
            var path = source[Prefix.Length..];
            files[path] = new KnownFile(
                path, JsonSerializer.Deserialize<FileRecord>(position)!, position, DeliveryOf(path, delivery));
        }
    }

    public IEnumerable<KnownFile> All => files.Values;

    public KnownFile? this[string path] => files.GetValueOrDefault(path);

    public static Delivery DeliveryOf(string path, long id = 0) => new("file", path, id);

    /// <summary>
    /// Gives the submission that stores a file's new record, with the records read since the old one.
    /// </summary>
    public Submission Move(string path, FileRecord record, Delivery delivery, Parcel parcel)
    {
        var before = this[path];
        before?.IsSpent |= before.Delivery == delivery;
        var move = new PositionMove(Prefix + path, before?.Position, JsonSerializer.Serialize(record));
        files[path] = new KnownFile(path, record, move.Next, delivery);
        return new Submission(delivery, parcel) { Position = move, GivesUpParcel = true };
    }

    /// <summary>Has the file read from its start.</summary>
    public void Restart(KnownFile file) =>
        files[file.Path] = file with { Record = file.Record with { Mark = null, IsDone = false } };
}

namespace LiveInsight.Publishing;

/// <summary>
/// A folder or a bucket. Paths are relative, with forward slashes. Failures are <see cref="RefusalException"/>s.
/// </summary>
internal interface IFilePlace : IDisposable
{
    /// <summary>For messages, and the same for the same place.</summary>
    string Address { get; }

    /// <summary>The files below a folder, at any depth.</summary>
    Task<List<string>> ListAsync(string folder, CancellationToken cancel);

    /// <summary>Null when there is no such file.</summary>
    Task<byte[]?> ReadAsync(string path, CancellationToken cancel);

    /// <summary>
    /// A reader sees the old file or the new one, whole. A file that already has this content is left alone.
    /// </summary>
    Task WriteAsync(string path, ReadOnlyMemory<byte> content, CancellationToken cancel);

    Task DeleteAsync(string path, CancellationToken cancel);
}

internal static class FilePlaces
{
    /// <param name="baseFolder">What a relative folder starts from.</param>
    public static IFilePlace Open(string address, string baseFolder, ArchiveSettings settings) =>
        Bucket.Parse(address, settings) is { } bucket
            ? new BucketPlace(bucket, settings)
            : new FolderPlace(Path.GetFullPath(address, baseFolder));
}

namespace LiveInsight.Publishing;

internal sealed class FolderPlace(string root) : IFilePlace
{
    public string Address { get; } = Path.TrimEndingDirectorySeparator(root);

    public Task<List<string>> ListAsync(string folder, CancellationToken cancel) =>
        Guarded(folder, full => Task.FromResult<List<string>>(
        Directory.Exists(full)
            ? [.. Directory.EnumerateFiles(full, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(root, file).Replace('\\', '/'))]
            : []));

    public Task<byte[]?> ReadAsync(string path, CancellationToken cancel) =>
        Guarded(path, async full => File.Exists(full) ? await File.ReadAllBytesAsync(full, cancel) : null);

    public Task WriteAsync(string path, ReadOnlyMemory<byte> content, CancellationToken cancel) =>
        Guarded(path, async full =>
    {
        if (new FileInfo(full) is { Exists: true } old && old.Length == content.Length
            && (await File.ReadAllBytesAsync(full, cancel)).AsSpan().SequenceEqual(content.Span))
        {
            return false;
        }

        var draft = DraftOf(full);
        Directory.CreateDirectory(Path.GetDirectoryName(full)!);
        await using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.None))
        {
            await file.WriteAsync(content, cancel);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, full, overwrite: true);
        return true;
    });

    public Task DeleteAsync(string path, CancellationToken cancel) => Guarded(path, full =>
    {
        if (Path.GetDirectoryName(full) is { } folder && Directory.Exists(folder))
        {
            File.Delete(DraftOf(full));
            File.Delete(full);
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }

        return Task.FromResult(true);
    });

    public void Dispose()
    {
    }

    /// <summary>
    /// Readers skip a name that starts with a dot. The next write of the same file takes over what a crash left.
    /// </summary>
    private static string DraftOf(string file) =>
        Path.Combine(Path.GetDirectoryName(file)!, $".{Path.GetFileNameWithoutExtension(file)}.draft");

    private async Task<T> Guarded<T>(string path, Func<string, Task<T>> work)
    {
        try
        {
            return await work(Path.Combine(root, path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(
                $"The folder {Address} cannot be used: {error.Message} Check its permissions and free space.", error);
        }
    }
}

namespace LiveInsight.Host;

/// <summary>
/// A temporary copy of a data folder that cannot be written to. Even a query may have to write: to bring an older
/// backup's tables up to date, or to fill a new view.
/// </summary>
internal sealed class ReadOnlyFolder : IDisposable
{
    private const int ReadOnlyFileSystem = 30;
    private const int WriteProtected = unchecked((int)0x80070013);

    public ReadOnlyFolder(string original)
    {
        try
        {
            foreach (var file in DataFiles.In(original))
            {
                new FileInfo(file).CopyTo(Path.Combine(Copy, Path.GetFileName(file))).IsReadOnly = false;
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Copy { get; } = Directory.CreateTempSubdirectory("liveinsight-read-").FullName;

    public static bool IsDenial(Exception error) =>
        error is UnauthorizedAccessException or IOException { HResult: ReadOnlyFileSystem or WriteProtected };

    /// <summary>The folder itself or a file of the store that cannot be written to; null for none.</summary>
    public static string? FindUnwritable(string folder) =>
        IsDenied(Path.Combine(folder, $"probe-{Guid.NewGuid():N}"), FileMode.CreateNew, FileOptions.DeleteOnClose)
            ? folder
            : DataFiles.In(folder).Find(file =>
                Path.GetFileName(file) != DataFiles.Format && IsDenied(file, FileMode.Open, FileOptions.None));

    public void Dispose() => Directory.Delete(Copy, recursive: true);

    private static bool IsDenied(string path, FileMode mode, FileOptions options)
    {
        try
        {
            File.OpenHandle(path, mode, FileAccess.Write, FileShare.ReadWrite, options).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Any other trouble, such as a full disk, is for the store to report.
            return IsDenial(error);
        }
    }
}

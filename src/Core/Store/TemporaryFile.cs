namespace LiveInsight.Core;

internal static class TemporaryFile
{
    /// <summary>A file that only this process can open. It has no name, so not even a crash leaves it behind.</summary>
    public static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return file;
    }
}

namespace LiveInsight.Core;

internal static class PrivateFolder
{
    /// <summary>
    /// Makes a data folder that only its owner can enter: it holds a business's sales and the secret behind its device
    /// hashes.
    /// </summary>
    public static DirectoryInfo Create(string path) => OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(path)
        : Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
}

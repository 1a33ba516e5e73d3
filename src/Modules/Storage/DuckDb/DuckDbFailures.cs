using DuckDB.NET.Data;

namespace LiveInsight.Storage;

/// <summary>Tells the causes of DuckDB's failures apart, which differ only in their words.</summary>
internal static class DuckDbFailures
{
    private static readonly (string[] Signs, string Advice)[] Causes =
    [
        (["No space left", "not enough space", "quota exceeded"], "The disk is full. Make room on it."),
        (["Permission denied", "Access is denied", "Read-only file system"],
            "It is read-only. Check the owner and permissions of the folder and its files, and how it is mounted."),
        (["Corrupt", "not a valid DuckDB", "Could not read enough bytes", "Serialization Error", "replaying WAL"],
            $"The file is damaged. {DataFolder.RestoreAdvice}"),
        (["Could not set lock"], "Another program has the file open. Close that one."),
        (["IO Error", "has been invalidated", "Could not write file", "FATAL"], "Check the disk."),
    ];

    public static bool IsOutOfMemory(Exception failure) => Shows(failure, "Out of Memory");

    /// <summary>The cause and the mend; null when the file and the disk are not at fault.</summary>
    public static string? Explain(Exception failure) =>
        Array.Find(Causes, cause => cause.Signs.Any(sign => Shows(failure, sign))).Advice is { } advice
            ? $"{failure.Message.Split('\n')[0].TrimEnd('.', '!')}. {advice}"
            : null;

    private static bool Shows(Exception failure, string sign) =>
        failure is DuckDBException or DuckDbCallException && failure.Message.Contains(sign, StringComparison.Ordinal);
}

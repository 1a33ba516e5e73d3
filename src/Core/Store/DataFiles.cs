namespace LiveInsight.Core;

/// <summary>The files of the embedded store, by their names in the data folder.</summary>
internal static class DataFiles
{
    public const string Format = "format";
    public const string Database = "liveinsight.duckdb";
    public const string WriteAheadLog = Database + ".wal";
    public const string LastCommit = "committed";

    public static readonly IReadOnlyList<string> All = [Format, Database, WriteAheadLog, LastCommit];

    /// <summary>Those that a folder has, as full paths.</summary>
    public static List<string> In(string folder) =>
        [.. All.Select(name => Path.Combine(folder, name)).Where(File.Exists)];
}

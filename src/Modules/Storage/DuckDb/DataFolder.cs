using System.Globalization;

namespace LiveInsight.Storage;

/// <summary>The folder of the embedded store. Its format number is checked before anything in it is opened.</summary>
internal static class DataFolder
{
    public const int Format = 2;
    public const string DatabaseFile = "liveinsight.duckdb";

    private const string FormatFile = "format";

    /// <summary>Creates or checks the folder, and gives the database's path.</summary>
    public static string Prepare(string folder)
    {
        var formatPath = Path.Combine(folder, FormatFile);
        var database = Path.Combine(folder, DatabaseFile);
        if (!File.Exists(formatPath))
        {
            PrivateFolder.Create(folder);
            WriteFormat(formatPath);
        }
        else if (!int.TryParse(File.ReadAllText(formatPath).Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var format))
        {
            throw new RefusalException($"{formatPath} does not hold a format number. Check that --data names a LiveInsight data folder.");
        }
        else if (format > Format)
        {
            throw new RefusalException(
                $"{folder} has format {format}, from a newer LiveInsight; this one reads up to format {Format}. "
                + "It is left as it is. Upgrade LiveInsight to open it.");
        }

        return database;
    }

    /// <summary>Call it once the migrations are committed, so that a failed upgrade leaves a folder that the old version opens.</summary>
    public static void MarkUpgraded(string folder)
    {
        var formatPath = Path.Combine(folder, FormatFile);
        if (int.Parse(File.ReadAllText(formatPath).Trim(), CultureInfo.InvariantCulture) < Format)
        {
            WriteFormat(formatPath);
        }
    }

    private static void WriteFormat(string path)
    {
        using (var draft = File.Create(path + ".new"))
        {
            draft.Write(System.Text.Encoding.ASCII.GetBytes(FormattableString.Invariant($"{Format}\n")));
            draft.Flush(flushToDisk: true);
        }

        File.Move(path + ".new", path, overwrite: true);
    }
}

using System.Globalization;

namespace LiveInsight.Storage;

/// <summary>The folder of the embedded store. Its format number is checked before anything in it is opened.</summary>
internal static class DataFolder
{
    public const int Format = 2;

    public const string RestoreAdvice =
        "Restore a backup, or move the folder away to start empty and load the sales again.";

    /// <summary>Creates or checks the folder, and gives the database's path.</summary>
    public static string Prepare(string folder)
    {
        var database = new FileInfo(Path.Combine(folder, DataFiles.Database));
        if (FormatOf(folder) is not { } format)
        {
            PrivateFolder.Create(folder);

            // A first start that was cut short can leave an empty file, which DuckDB would refuse.
            if (database is { Exists: true, Length: 0 })
            {
                database.Delete();
            }
        }
        else if (format > Format)
        {
            throw new RefusalException(
                $"{folder} has format {format}, from a newer LiveInsight; this one reads up to format {Format}. "
                + "It is left as it is. Upgrade LiveInsight to open it.");
        }
        else if (database is not { Exists: true, Length: > 0 })
        {
            var state = database.Exists ? "empty" : "missing";
            throw new RefusalException($"{database.FullName}, which held all the data, is {state}. {RestoreAdvice}");
        }

        return database.FullName;
    }

    /// <summary>
    /// Call it once the migrations are committed. A folder with a format then always has a database, and a failed
    /// upgrade leaves a folder that the old version opens.
    /// </summary>
    public static void MarkOpened(string folder)
    {
        if (FormatOf(folder) is null or < Format)
        {
            WriteFormat(Path.Combine(folder, DataFiles.Format));
        }
    }

    private static int? FormatOf(string folder)
    {
        var path = Path.Combine(folder, DataFiles.Format);
        if (!File.Exists(path))
        {
            return null;
        }

        var text = File.ReadAllText(path).Trim();
        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var format)
            ? format
            : throw new RefusalException(
                $"{path} does not hold a format number. Check that --data names a LiveInsight data folder.");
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

using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>A file or folder to follow, and how to read what is in it.</summary>
internal sealed record FollowedPath(string Path, ReadOptions Options, Zone? Zone = null)
{
    private static readonly char Separator = System.IO.Path.DirectorySeparatorChar;

    public bool IsFolder { get; } = Directory.Exists(Path);

    /// <summary>
    /// For a single file, its time when it was first followed. Rotated copies from before that were not asked for.
    /// </summary>
    public DateTime Since { get; set; }

    /// <summary>For a path that a browser named: a link in it must not lead out of these.</summary>
    public AllowedFolders? Bounds { get; init; }

    /// <summary>Differs once the user asks for the files to be read another way.</summary>
    public long Reading { get; } = KeyHash.Of(JsonSerializer.Serialize(
        new object?[] { Options.Layout, Options.Map, Options.Set, Options.DateOrder, Options.Kind?.Kind, Zone?.Id }));

    public static bool IsWithin(string path, string folder) =>
        path == folder || path.StartsWith(folder.TrimEnd(Separator) + Separator, StringComparison.Ordinal);

    /// <summary>The paths of the command line and of the settings, reference data first.</summary>
    /// <param name="bounds">Null where the settings file lists the paths.</param>
    public static List<FollowedPath> All(
        ServedFiles served, SourceSettings settings, GeneralSettings general, AllowedFolders? bounds)
    {
        var reference = new ReadOptions { IsReference = true };
        List<FollowedPath> paths =
        [
            .. served.References.Concat(settings.References).Select(path => new FollowedPath(Full(path), reference)),
            .. settings.Files.Select(source =>
                new FollowedPath(Full(source.Path), source.Options, source.Timezone) { Bounds = bounds }),
            .. served.Paths.Select(path => new FollowedPath(Full(path), served.Options)),
        ];
        return [.. paths.OrderBy(path => !path.Options.IsReference)];

        string Full(string path) => System.IO.Path.TrimEndingDirectorySeparator(general.FullPath(path));
    }

    public bool Covers(string file) => IsWithin(file, Path);

    /// <summary>The data folder's files are no exports, unless it is a folder inside it that is followed.</summary>
    public bool PassesOver(string file, string dataFolder) =>
        IsWithin(file, dataFolder) && (Path == dataFolder || !IsWithin(Path, dataFolder));
}

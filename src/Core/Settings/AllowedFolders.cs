namespace LiveInsight.Core;

/// <summary>
/// The folders under which a browser may name a path: <c>allowed_folders</c>, or two in the data folder.
/// </summary>
internal sealed class AllowedFolders
{
    private const int MostLinks = 40;

    // Not the data folder itself, whose files hold the store and the token for commands.
    private static readonly string[] OwnFolders = ["inbox", "backups"];

    private static readonly StringComparison PathComparison =
        OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    public AllowedFolders(List<string>? given, GeneralSettings general) => All =
    [
        .. (given?.Select(general.FullPath) ?? OwnFolders.Select(name => Path.Combine(general.DataFolder, name)))
            .Select(Path.TrimEndingDirectorySeparator),
    ];

    public IReadOnlyList<string> All { get; }

    /// <exception cref="UsageException">
    /// It is not a full path in an allowed folder, once links are followed.
    /// </exception>
    public void Check(string path)
    {
        var isPlain = !path.Any(char.IsControl) && Path.IsPathFullyQualified(path)
            && !path.Split('/', '\\').Contains("..");
        if (!isPlain || Resolve(path) is not { } real || !All.Select(Resolve).Any(folder => Holds(folder, real)))
        {
            var allowed = All.Count > 0 ? $"Give a full path in {string.Join(" or ", All)}" : "No folder is allowed";
            throw new UsageException(
                $"'{path}' is outside the folders that the browser may use. {allowed}. "
                + "To allow another, add it to allowed_folders in the settings file.");
        }
    }

    private static bool Holds(string? folder, string path) => folder is not null
        && (path.Equals(folder, PathComparison)
            || path.StartsWith(
                folder.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar, PathComparison));

    /// <summary>
    /// The path with every link in it followed, also one that leads nowhere yet. Null when links form a loop.
    /// </summary>
    private static string? Resolve(string path)
    {
        var real = Path.GetPathRoot(path)!;
        var steps = new Stack<string>(StepsOf(path).Reverse());
        for (var links = 0; steps.TryPop(out var step);)
        {
            var next = Path.TrimEndingDirectorySeparator(Path.GetFullPath(step, real));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
                continue;
            }

            if (++links > MostLinks)
            {
                return null;
            }

            real = Path.IsPathRooted(target) ? Path.GetFullPath(Path.GetPathRoot(target)!, real) : real;
            foreach (var linked in StepsOf(target).Reverse())
            {
                steps.Push(linked);
            }
        }

        return real;
    }

    private static string[] StepsOf(string path) => path[Path.GetPathRoot(path)!.Length..]
        .Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
}

namespace LiveInsight.Mall;

/// <summary>The opt-out, staff and opt-in lists. Not for use inside a transaction.</summary>
internal sealed class DeviceLists(
    MallSettings settings, GeneralSettings general, DeviceHasher hasher, StatusBoard status)
{
    public DeviceList OptOut { get; } = new("mall.opt_out", settings.OptOut, general, hasher, status);

    public DeviceList Staff { get; } = new("mall.staff", settings.Staff, general, hasher, status);

    public DeviceList OptIn { get; } = new("mall.opt_in", settings.OptIn, general, hasher, status);

    /// <summary>The devices that are not counted as people.</summary>
    public HashSet<long> Uncounted() => [.. OptOut.Current().Keys, .. Staff.Current().Keys];
}

/// <summary>
/// Device ids from the settings and from the <c>.txt</c> files that they name. A file is read again when it changes.
/// </summary>
internal sealed class DeviceList
{
    private readonly string setting;
    private readonly List<string> written;
    private readonly List<string> files;
    private readonly DeviceHasher hasher;
    private readonly StatusBoard status;
    private readonly Lock gate = new();
    private List<(DateTime Changed, long Bytes)> versions = [];
    private List<string> entries = [];
    private Dictionary<long, string>? hashed;

    public DeviceList(
        string setting, List<string> items, GeneralSettings general, DeviceHasher hasher, StatusBoard status)
    {
        (this.setting, this.hasher, this.status) = (setting, hasher, status);
        files = [.. items.Where(IsFile).Select(general.FullPath)];
        entries = written = [.. items.Where(item => !IsFile(item))];
        if (ReadFiles() is { } problem)
        {
            throw new UsageException(problem);
        }
    }

    /// <summary>Each device's key, with what its entry says after <c>=</c>.</summary>
    public IReadOnlyDictionary<long, string> Current()
    {
        lock (gate)
        {
            if (files.Count > 0)
            {
                var problem = ReadFiles();
                status.Report(setting, problem is null ? Condition.Working : Condition.Degraded, problem ?? "");
            }

            return hashed ??= Hashed(id => hasher.KeyOf(id));
        }
    }

    /// <summary>The same as last read, for use inside a transaction.</summary>
    public Dictionary<long, string> Hashed(Func<string, long> keyOf) => entries
        .Select(entry => entry.Split('=', 2, StringSplitOptions.TrimEntries))
        .Select(parts => (Key: keyOf(parts[0]), Name: parts.ElementAtOrDefault(1) ?? ""))
        .Where(entry => entry.Key != 0)
        .DistinctBy(entry => entry.Key)
        .ToDictionary();

    private static bool IsFile(string item) => item.EndsWith(".txt", StringComparison.OrdinalIgnoreCase);

    /// <summary>Gives the problem, if any; the list then stays as it was.</summary>
    private string? ReadFiles()
    {
        try
        {
            var now =
                files.Select(file => new FileInfo(file)).Select(file => (file.LastWriteTimeUtc, file.Length)).ToList();
            if (!now.SequenceEqual(versions))
            {
                entries = [.. written, .. files.SelectMany(File.ReadAllLines).Select(line => line.Split('#')[0])];
                (versions, hashed) = (now, null);
            }

            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return $"{setting}: {error.Message} Create the file, with one device a line, or take it off the list.";
        }
    }
}

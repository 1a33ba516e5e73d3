namespace LiveInsight.Ingestion;

/// <summary>A layout under <c>layouts</c> in the settings.</summary>
internal sealed class LayoutSettings
{
    public Dictionary<string, string> Map { get; set; } = [];

    public Dictionary<string, string> Set { get; set; } = [];

    public DateOrder? DateOrder { get; set; }

    /// <summary>The columns in order, for files and streams with no header.</summary>
    public List<string> Columns { get; set; } = [];
}

/// <summary>A known way of writing records.</summary>
/// <param name="Signature">The columns that it is recognised by. Here and in the map, <c>a|b</c> is whichever of the two is there.</param>
internal sealed record Layout(string Name, IReadOnlyList<string> Signature, Instructions Instructions)
{
    private readonly string[][] signatureKeys =
        [.. Signature.Select(names => names.Split('|').Select(name => Letters.Key(name)).ToArray())];

    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>No column beyond its map is looked at.</summary>
    public bool IsComplete { get; init; }

    /// <summary>How it orders a date written with dashes, where the file does not show it.</summary>
    public DayOrder DashedDates { get; init; }

    public static int Find(Header header, string names) =>
        header.IndexOf(names) is >= 0 and var whole
            ? whole
            : names.Split('|').Select(header.Find).FirstOrDefault(column => column >= 0, -1);

    public bool Fits(Header header) =>
        Signature.Count > 0 && (header.LinesPrefix is null
            ? signatureKeys.All(keys => keys.Any(header.Keys.Contains))
            : Signature.All(names => Find(header, names) >= 0));
}

/// <summary>The user's layouts, then the built-in ones.</summary>
internal sealed class Layouts
{
    private readonly Lazy<List<Layout>> all;
    private readonly Lazy<HashSet<string>> columnKeys;

    public Layouts(IReadOnlyDictionary<string, LayoutSettings> saved, OwnFields? fields = null)
    {
        Own = fields ?? OwnFields.None;
        var own = saved.Select(pair => Saved(pair.Key, pair.Value)).ToList();
        all = new(() => [.. own.Select(OverBuiltIn).OrderByDescending(layout => layout.Signature.Count),
            .. BuiltInLayouts.All.Where(layout => !saved.ContainsKey(layout.Name))]);
        columnKeys = new(() =>
            [.. All.SelectMany(layout => layout.Signature).SelectMany(names => names.Split('|')).Select(name => Letters.Key(name))]);
    }

    public OwnFields Own { get; }

    /// <summary>The words that the settings add for every layout.</summary>
    public StatusSettings Statuses { get; init; } = new();

    public IReadOnlyList<Layout> All => all.Value;

    public bool NamesColumn(string key) => columnKeys.Value.Contains(key);

    public Layout Named(string name) =>
        All.FirstOrDefault(layout => layout.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(Nearest.Unknown("layout", name, All.Select(layout => layout.Name)));

    private Layout Saved(string name, LayoutSettings settings)
    {
        try
        {
            var instructions = Instructions.From(Own.Translate(settings.Map), Own.Translate(settings.Set), settings.DateOrder);
            string[] columns = [.. instructions.Map.Values.Where(column => column.Length > 0)];

            // A column or two would be found in unrelated files too, so such a layout applies only when it is named.
            return new Layout(name, columns.Length >= 3 ? columns : [], instructions) { Columns = settings.Columns };
        }
        catch (UsageException error)
        {
            throw new UsageException($"In layouts.{name}: {error.Message}");
        }
    }

    /// <summary>A saved layout with a built-in one's name adjusts that one.</summary>
    private static Layout OverBuiltIn(Layout saved) =>
        BuiltInLayouts.All.FirstOrDefault(layout => layout.Name.Equals(saved.Name, StringComparison.OrdinalIgnoreCase)) is { } builtIn
            ? builtIn with { Instructions = saved.Instructions.Over(builtIn.Instructions) }
            : saved;
}

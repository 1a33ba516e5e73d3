using System.Collections.Concurrent;

namespace LiveInsight.Ingestion;

/// <summary>The user's layouts, then the catalogue's.</summary>
internal sealed class Layouts
{
    private const int MostRemembered = 500, LongestRemembered = 10_000;

    private readonly ConcurrentDictionary<string, Layout?> recognised = new();
    private readonly List<Layout> own;
    private readonly Lazy<List<Layout>> all;
    private readonly Lazy<HashSet<string>> columnKeys;

    public Layouts(IReadOnlyDictionary<string, LayoutSettings> saved, OwnFields? fields = null)
    {
        Own = fields ?? OwnFields.None;
        own = [.. saved.Select(pair => Saved(pair.Key, pair.Value))];
        all = new(() => [.. own.Select(OverCatalogue).OrderByDescending(layout => layout.Signature.Count),
            .. Catalogue.Layouts.Where(layout => !saved.ContainsKey(layout.Name))]);
        columnKeys = new(() => [.. All.SelectMany(layout => layout.SignatureKeys)]);
    }

    public OwnFields Own { get; }

    /// <summary>The words that the settings add for every layout.</summary>
    public StatusSettings Statuses { get; init; } = new();

    public IReadOnlyList<Layout> All => all.Value;

    public bool NamesColumn(string key) => columnKeys.Value.Contains(key);

    public Layout Named(string name) =>
        All.FirstOrDefault(layout => layout.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(Nearest.Unknown("layout", name, All.Select(layout => layout.Name)));

    /// <summary>The user's layout that fits best, else the catalogue's.</summary>
    public Layout? Recognise(Header header)
    {
        // A stream asks again for each request, and for each message whose reading is provisional.
        if (recognised.Count > MostRemembered)
        {
            recognised.Clear();
        }

        var names = $"{header.LinesPrefix}\0{string.Join('\0', header.Names)}";
        return names.Length > LongestRemembered ? BestFit(header) : recognised.GetOrAdd(names, _ => BestFit(header));
    }

    private Layout? BestFit(Header header)
    {
        HashSet<string> keys = [.. header.Keys, .. Layout.KeysWithoutCurrency(header)];
        return All.Select(layout => (Layout: layout, Columns: layout.Fit(header, keys)))
            .Where(fit => fit.Columns > 0)
            .OrderByDescending(fit => (own.Contains(fit.Layout), fit.Columns))
            .FirstOrDefault().Layout;
    }

    public ResultTable List() => new(
        ["name", "report", "row", "basis", "languages", "export"],
        [
            .. All.OrderBy(layout => layout.Name, StringComparer.OrdinalIgnoreCase).Select(layout => new object?[]
            {
                layout.Name,
                layout.Settings.Title,
                layout.Instructions.Grain is { } grain ? Fields.Spell(grain) : null,
                layout.Settings.Basis is { } basis ? Fields.Spell(basis) : null,
                layout.Settings.Languages.Count > 0 ? string.Join(' ', layout.Settings.Languages.Keys) : null,
                layout.Settings.Export,
            }),
        ]);

    /// <summary>The catalogue's file for a layout, which can be copied into the settings.</summary>
    public string Definition(string name) => Catalogue.TextOf(Named(name).Name)
        ?? throw new UsageException(
        $"Layout {name} is not in the catalogue. It is defined under layouts in your settings.");

    private Layout Saved(string name, LayoutSettings settings)
    {
        try
        {
            return new Layout(name, settings, Own);
        }
        catch (UsageException error)
        {
            throw new UsageException($"In layouts.{name}: {error.Message}");
        }
    }

    /// <summary>
    /// A saved layout with the name of one in the catalogue adjusts it, or with a signature of its own replaces it.
    /// </summary>
    private static Layout OverCatalogue(Layout saved)
    {
        var listed = Catalogue.Layouts.FirstOrDefault(
            layout => layout.Name.Equals(saved.Name, StringComparison.OrdinalIgnoreCase));
        return listed is null || saved.Settings.Signature.Count > 0
            ? saved
            : listed with
            {
                Instructions = saved.Instructions.Over(listed.Instructions),
                Rows = saved.Rows
            ?? listed.Rows
            };
    }
}

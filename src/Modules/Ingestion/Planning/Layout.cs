namespace LiveInsight.Ingestion;

/// <summary>
/// A known way of writing records. Wherever it names a column, <c>a|b</c> is whichever of the two is there.
/// </summary>
internal sealed record Layout
{
    /// <summary>
    /// A complete layout is recognised by half of its signature, but never by fewer columns than this.
    /// </summary>
    private const int FewestColumns = 4;

    private readonly ILookup<string, string> translations;
    private readonly string[][] signatureKeys;

    /// <exception cref="UsageException">The settings name a field or a value that does not exist.</exception>
    public Layout(string name, LayoutSettings settings, OwnFields own)
    {
        (Name, Settings, Rows) = (name, settings, settings.Rows);
        translations = settings.Languages.Values.SelectMany(language => language)
            .ToLookup(pair => pair.Key, pair => pair.Value, StringComparer.OrdinalIgnoreCase);
        var map = settings.Map.ToDictionary(
            pair => pair.Key, pair => MapText.WithNames(pair.Value, Translate), StringComparer.OrdinalIgnoreCase);
        RowRules.AddLabelColumns(Rows, map);
        Instructions = Instructions.From(own.Translate(map), own.Translate(settings.Set), settings.DateOrder);

        // A column or two would be found in unrelated files too, so such a layout applies only when it is named.
        string[] mapped = [.. settings.Map.Values.Where(column => column.Length > 0)
            .Select(column => $"{column}|{MapText.Leading(column)}")];
        IEnumerable<string> signature = settings.Signature.Count > 0 ? settings.Signature : mapped.Length >= 3
            ? mapped : [];
        Signature = [.. signature.Select(Translate)];
        signatureKeys =
            [.. Signature.Select(names => names.Split('|').Select(column => Letters.Key(column)).ToArray())];
    }

    public string Name { get; }

    public LayoutSettings Settings { get; }

    /// <summary>The columns that it is recognised by.</summary>
    public IReadOnlyList<string> Signature { get; }

    public IEnumerable<string> SignatureKeys => signatureKeys.SelectMany(keys => keys);

    public Instructions Instructions { get; init; }

    public RowSettings? Rows { get; init; }

    public IReadOnlyList<string> Columns => Settings.Columns;

    /// <summary>No column beyond its map is looked at.</summary>
    public bool IsComplete => Settings.Complete;

    /// <summary>Without its rules for rows, it would count rows that are no sales.</summary>
    public bool NeedsShaping => Rows is { } rows
        && (rows.Sales.Count + rows.Refunds.Count + rows.Neither.Count + rows.Repeats.Count > 0
            || (rows.Voids.Count > 0 && !Settings.Map.ContainsKey(Field.Status.Name())));

    public DayOrder DashedDates => Settings.DashedDates;

    public DayOrder SlashedDates => Settings.SlashedDates;

    /// <summary>
    /// The column of one of these names; -1 when there is none. <c>Price</c> also finds <c>Price (DKK)</c>.
    /// </summary>
    public static int Find(Header header, string names)
    {
        if (header.IndexOf(names) is >= 0 and var whole)
        {
            return whole;
        }

        var choices = MapText.Parts(names).Length > 1 || MapText.Fallbacks(names).Length > 1
            ? [names] : names.Split('|');
        return choices.Select(header.Find)
            .Concat(choices.Select(name => Array.IndexOf(KeysWithoutCurrency(header), Letters.Key(name)))
            .Where(_ => names.Length > 0))
            .FirstOrDefault(column => column >= 0, -1);
    }

    /// <summary>The names, and what they are in the layout's other languages.</summary>
    public string Translate(string names) =>
        string.Join('|', names.Split('|').SelectMany(name => translations[name].Prepend(name)));

    /// <summary>How many columns of the signature the header has; 0 if it is not this layout's.</summary>
    public int Fit(Header header, HashSet<string> keys)
    {
        var found = header.LinesPrefix is null
            ? signatureKeys.Count(names => names.Any(keys.Contains))
            : Signature.Count(names => Find(header, names) >= 0);
        if (!IsComplete)
        {
            return found == Signature.Count ? found : 0;
        }

        var needed = Math.Min(Signature.Count, Math.Max(FewestColumns, (Signature.Count + 1) / 2));

        // The columns of a summary are so usual that even all of them prove little.
        var isUnmistakable = found * 3 >= Signature.Count * 2 && Instructions.Grain != Grain.Period;
        var fits = found >= needed && HasEssentials(header) && (isUnmistakable || !HasFinerColumn(header));
        return fits && (found * 4 >= Signature.Count * 3 || HasTelltale(keys)) ? found : 0;
    }

    public static string[] KeysWithoutCurrency(Header header) =>
    [
        .. header.Names.Select((name, column) =>
            name is [_, .., '(', >= 'A' and <= 'Z', >= 'A' and <= 'Z', >= 'A' and <= 'Z', ')']
                ? header.Keys[column][..^3] : header.Keys[column]),
    ];

    /// <summary>
    /// The header has the columns that give the time and the money, and that tell sales from other rows.
    /// </summary>
    private bool HasEssentials(Header header)
    {
        var map = Instructions.Map;
        List<Field> essential = [map.ContainsKey(Field.Date) ? Field.Date : Field.Time];
        essential.AddRange(map.ContainsKey(Field.Amount) ? [Field.Amount] : [Field.UnitPrice, Field.Quantity]);
        if (map.ContainsKey(Field.OrderTotal) || map.ContainsKey(Field.OrderDiscount))
        {
            essential.Add(Field.Transaction);
        }

        return essential.Select(field => map.GetValueOrDefault(field, "")).Select(MapText.Leading)
            .Concat(Rows?.Sales.SelectMany(condition => condition.Keys.Take(1)) ?? [])
            .All(names => names.Length == 0 || Find(header, Translate(names)) >= 0);
    }

    /// <summary>Columns that any shop's table may have do not show whose report it is, but for a summary.</summary>
    private bool HasTelltale(HashSet<string> keys) =>
        Instructions.Grain == Grain.Period || SignatureKeys.Any(key => keys.Contains(key) && !Vocabulary.Knows(key));

    /// <summary>A table that names products is no report of orders or days, if it only resembles one.</summary>
    private bool HasFinerColumn(Header header)
    {
        Field[] finer = Instructions.Grain switch
        {
            null or Grain.Line => [],
            Grain.Period => [Field.Product, Field.Sku, Field.Category, Field.Transaction, Field.Store],
            _ => [Field.Product, Field.Sku],
        };
        var mapped = Instructions.Map.Values.Select(names => Find(header, names)).ToHashSet();
        return header.Keys.Where((key, column) => !mapped.Contains(column) && !SignatureKeys.Contains(key))
            .Any(key => Vocabulary.Of(key).Any(meaning => finer.Contains(meaning.Field)));
    }
}

namespace LiveInsight.Core;

/// <summary>A value that reference data gives to one of a sale line's columns.</summary>
/// <param name="Key">A name's key, or a scaled number.</param>
internal readonly record struct ReferenceValue(Column Column, long Key, string Text);

/// <param name="Day">The first local day that it holds for.</param>
/// <param name="Values">The holiday flag and the features.</param>
internal sealed record DatedFeatures(long Day, ReferenceValue[] Values);

/// <param name="Features">By rising day.</param>
internal sealed record StoreReference(Zone? Zone, ReferenceValue[] Values, DatedFeatures[] Features)
{
    /// <summary>The latest row at or before a day.</summary>
    public DatedFeatures? FeaturesOn(long day)
    {
        int low = 0, high = Features.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Features[middle].Day <= day ? (middle + 1, high) : (low, middle);
        }

        return low == 0 ? null : Features[low - 1];
    }
}

/// <summary>All reference data at one moment, by <see cref="NameKey"/>. It never changes.</summary>
internal sealed record ReferenceSnapshot(Zone DefaultZone)
{
    /// <summary>False while <see cref="DefaultZone"/> is UTC only because nobody has named one.</summary>
    public bool IsZoneSet { get; init; }

    public BusinessCalendar Calendar { get; init; } = BusinessCalendar.Default;

    /// <summary>That of sales which state none.</summary>
    public ReferenceValue? Currency { get; init; }

    /// <summary>
    /// Stores and products that are another spelling of one, by their keys. A walk-in customer is nobody.
    /// </summary>
    public IReadOnlyDictionary<long, ReferenceValue> SameAs { get; init; } = new Dictionary<long, ReferenceValue>();

    /// <summary>
    /// The customers who were erased, by their keys, and when. Their sales up to then never get them back.
    /// </summary>
    public IReadOnlyDictionary<long, long> Erased { get; init; } = new Dictionary<long, long>();

    public IReadOnlyList<ReferenceTable> Tables { get; init; } = [];

    public IReadOnlyDictionary<long, StoreReference> Stores { get; init; } = new Dictionary<long, StoreReference>();

    /// <summary>By the key of the sku, and by that of the product name.</summary>
    public IReadOnlyDictionary<long, ReferenceValue[]> Products { get; init; } =
        new Dictionary<long, ReferenceValue[]>();

    public IReadOnlyDictionary<long, ReferenceValue[]> Customers { get; init; } =
        new Dictionary<long, ReferenceValue[]>();

    /// <summary>What a store is called now, after any renaming or merging.</summary>
    public string CurrentName(string store) =>
        SameAs.TryGetValue(NameKey.Of(SaleLine.Store, store), out var same) ? same.Text : store;

    public List<string> CurrentNames(IEnumerable<string> stores) => [.. stores.Select(CurrentName)];

    /// <summary>The keys of every name that these stores go by.</summary>
    public HashSet<long> Spellings(IEnumerable<string> stores) =>
        WithOtherSpellings(stores.Select(store => NameKey.Of(SaleLine.Store, CurrentName(store))));

    /// <summary>These keys of stores or products, and those of the names that were merged into them.</summary>
    public HashSet<long> WithOtherSpellings(IEnumerable<long> keys)
    {
        var current = keys.ToHashSet();
        return [.. current, .. SameAs.Where(other => current.Contains(other.Value.Key)).Select(other => other.Key)];
    }

    public Zone ZoneOf(long store) => Stores.GetValueOrDefault(store)?.Zone ?? DefaultZone;
}

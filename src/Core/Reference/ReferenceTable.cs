namespace LiveInsight.Core;

internal enum ReferenceKind
{
    /// <summary>store; any of store_type, size, city, country, time_zone, currency.</summary>
    Stores,

    /// <summary>store, date (yyyy-MM-dd); holiday (true or false) and any numeric columns.</summary>
    Features,

    /// <summary>sku or product; any of product, category, brand.</summary>
    Products,

    /// <summary>customer; any of segment, loyalty, city, country.</summary>
    Customers,

    /// <summary>store, date (yyyy-MM-dd), target; period (day, week or month) if known.</summary>
    Targets,

    /// <summary>
    /// date, sku or product, promotion (true, false or a name); any of until (the last date), store, unit_price.
    /// </summary>
    Promotions,
}

/// <summary>
/// Reference data under the column names of its <see cref="ReferenceKind"/>. Numbers are invariant text; a blank is
/// null.
/// </summary>
/// <param name="Source">The file or table. Loading it again replaces what it gave before.</param>
internal sealed record ReferenceTable(
    ReferenceKind Kind, string Source, IReadOnlyList<string> Columns, IReadOnlyList<string?[]> Rows);

/// <summary>The reference data and time zone that stay with the data folder.</summary>
internal interface IReferenceData
{
    ReferenceSnapshot Current { get; }

    /// <summary>The same, made certain for a writer: another process may have just changed it.</summary>
    ReferenceSnapshot AsOf(IStoreWriter writer);

    /// <summary>Stores the table and swaps the snapshot. False when it was stored already, unchanged.</summary>
    bool Replace(ReferenceTable table);

    /// <summary>
    /// Stores the zone, the calendar and the currency that the settings name, and moves the stored sales if they are
    /// new.
    /// </summary>
    /// <param name="zone">Stands in for that of the settings.</param>
    void ApplySettings(Zone? zone = null);
}

internal interface IReferenceObserver
{
    /// <summary>Runs in the transaction that stores new reference data, a zone, a calendar or a currency.</summary>
    /// <param name="before">Null when nothing is known of what the stored sales were enriched with.</param>
    void Changed(IStoreWriter store, ReferenceSnapshot? before, ReferenceSnapshot after);
}

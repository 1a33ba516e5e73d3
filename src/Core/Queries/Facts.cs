namespace LiveInsight.Core;

/// <summary>Makes a dataset, with stored views, out of a table of facts.</summary>
internal interface IViewEngine
{
    IFactViews For(Facts facts);
}

internal interface IFactViews : IDataset
{
    /// <summary>The view deltas of new rows.</summary>
    IPendingChanges Aggregate(ColumnBatch rows);

    /// <summary>Takes rows out of the views and puts others in. Both hold their groups whole.</summary>
    void Replace(IStoreWriter store, ColumnBatch before, ColumnBatch after);

    /// <summary>Computes the views of these days again from the table.</summary>
    void Rebuild(IStoreWriter store, DayRange days);

    /// <summary>Drops the views of the days before the start of a month, without marking them as changed.</summary>
    void Forget(IStoreWriter store, long firstKeptDay);
}

/// <summary>
/// Declares a dataset over a table that starts with the <see cref="EventColumns"/>.
/// It also gets the dimensions <c>time_slot</c>, <c>hour</c> and <c>weekday</c>.
/// </summary>
internal sealed record Facts(string Dataset, TableSchema Table)
{
    /// <summary>Name columns.</summary>
    public required IReadOnlyList<Column> Dimensions { get; init; }

    /// <summary>A dimension that results are always split by, as money is by currency.</summary>
    public Column? SplitBy { get; init; }

    /// <summary>
    /// The dimensions that are part of the group key, so that a count of groups can be added across them.
    /// </summary>
    public IReadOnlyList<Column> GroupDimensions { get; init; } = [];

    /// <summary>What to add up. When the list changes, the stored views are filled again.</summary>
    public required IReadOnlyList<Term> Sums { get; init; }

    public Term? Maximum { get; init; }

    /// <summary>Up to two. A group has a flag when its term is 1 on any of the group's rows.</summary>
    public IReadOnlyList<Term> Flags { get; init; } = [];

    public required IReadOnlyList<Measure> Measures { get; init; }

    /// <summary>Stored only to make common queries quick. They have no name for users, and are not published.</summary>
    public IReadOnlyList<ViewDefinition> UnlistedViews { get; init; } = [];

    /// <summary>Unlisted too, and stored even where a finer view covers them.</summary>
    public IReadOnlyList<ViewDefinition> SmallViews { get; init; } = [];
}


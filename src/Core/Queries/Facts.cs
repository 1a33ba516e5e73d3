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

    /// <summary>The dimension that is part of the group key, so that a count of groups can be added across it.</summary>
    public Column? GroupDimension { get; init; }

    /// <summary>Up to four columns to add up.</summary>
    public required IReadOnlyList<Column> Sums { get; init; }

    public Column? Maximum { get; init; }

    /// <summary>A group is flagged when this is 1 on any of its rows.</summary>
    public Column? Flag { get; init; }

    public required IReadOnlyList<Measure> Measures { get; init; }

    /// <summary>Stored only to make common queries quick. They have no name for users, and are not published.</summary>
    public IReadOnlyList<ViewDefinition> UnlistedViews { get; init; } = [];
}

/// <summary>The mergeable state behind one result row. Sums are as stored, so scaled for exact columns.</summary>
/// <param name="Groups">Distinct groups, each counted in the window of its first row.</param>
internal readonly record struct Totals(decimal[] Sums, long Rows, long Groups, long FlaggedGroups, long? Maximum);

/// <param name="Compute">Null when it has no value, as an average of nothing.</param>
internal sealed record Measure(string Name, Func<Totals, decimal?> Compute)
{
    /// <summary>It reads <see cref="Totals.Groups"/> or <see cref="Totals.FlaggedGroups"/>, which fewer views can answer.</summary>
    public bool CountsGroups { get; init; }

    /// <summary>Gives the relative change since the window before, in place of the value. Shown only when asked for.</summary>
    public bool IsGrowth { get; init; }

    public static decimal? Ratio(decimal dividend, decimal divisor) =>
        divisor == 0
            ? null
            : Exact.ToDecimal(decimal.Truncate(Math.Round(dividend / divisor * Exact.Scale, MidpointRounding.AwayFromZero)));
}

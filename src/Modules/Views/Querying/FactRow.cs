namespace LiveInsight.Views;

/// <summary>A result row before names and measures.</summary>
/// <param name="Start">Wall-clock seconds since 1970.</param>
/// <param name="Clock">The zone's key for a calendar window; else the offset from UTC.</param>
/// <param name="Keys">A name key, or a time dimension's number, for each dimension.</param>
internal sealed record FactRow(long Start, long Clock, long[] Keys, Totals Totals, long Revision)
{
    /// <summary>A hash of its window and dimensions.</summary>
    public long Key => Keys.Aggregate(KeyHash.Combine(0, Start), KeyHash.Combine);

    /// <summary>The row that had the maximum may have been taken out since, so only history can give it.</summary>
    public bool IsMaximumInDoubt { get; init; }
}

/// <summary>What to read for a query, from a view or from history.</summary>
/// <param name="Query">With its bounds on the wall clock.</param>
/// <param name="Dimensions">Those of the result.</param>
/// <param name="Sums">The terms that its measures add up.</param>
/// <param name="DayStart">See <see cref="BusinessCalendar.DayStart"/>.</param>
internal sealed record FactRead(Facts Facts, Query Query, IReadOnlyList<string> Dimensions, Term[] Sums, long DayStart);

namespace LiveInsight.Core;

/// <summary>
/// A number of each row of facts: a column, or something worked out from columns, in SQL and in a batch alike.
/// </summary>
/// <param name="Source">A batch with no values in this column has only zeros for the term.</param>
/// <param name="Compute">Writes the term for every row; null for the column itself.</param>
internal sealed record Term(string Name, string Sql, Column Source, Action<ColumnBatch, Span<long>>? Compute)
{
    public static Term Of(Column column) => new(column.Name, column.Name, column, null);

    public bool Equals(Term? other) => Name == other?.Name;

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}

/// <summary>The mergeable state behind one result row. Sums are as stored, so scaled for exact columns.</summary>
/// <param name="Terms">Those that the query's measures add up, in the order of <paramref name="Sums"/>.</param>
/// <param name="Groups">Distinct groups, each counted in the window of its first row.</param>
/// <param name="Flagged">The groups that have each of <see cref="Facts.Flags"/>.</param>
internal readonly record struct Totals(
    Term[] Terms, decimal[] Sums, long Rows, long Groups, long[] Flagged, long? Maximum)
{
    public decimal this[Term term] => Sums[Array.IndexOf(Terms, term)];
}

/// <param name="Sums">The terms that it reads.</param>
/// <param name="Compute">Null when it has no value, as an average of nothing.</param>
internal sealed record Measure(string Name, Term[] Sums, Func<Totals, decimal?> Compute)
{
    /// <summary>Shown when a query names no measures.</summary>
    public bool IsUsual { get; init; } = true;

    /// <summary>
    /// It reads <see cref="Totals.Groups"/> or <see cref="Totals.Flagged"/>, which fewer views can answer.
    /// </summary>
    public bool CountsGroups { get; init; }

    public bool ReadsMaximum { get; init; }

    /// <summary>Gives the relative change since the window before, in place of the value.</summary>
    public bool IsGrowth { get; init; }

    public static Measure Sum(string name, Term term) => new(name, [term], totals => Exact.ToDecimal(totals[term]));

    public static decimal? Ratio(decimal dividend, decimal divisor) => divisor == 0
        ? null
        : Exact.ToDecimal(
            decimal.Truncate(Math.Round(dividend / divisor * Exact.Scale, MidpointRounding.AwayFromZero)));
}

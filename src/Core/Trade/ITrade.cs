namespace LiveInsight.Core;

/// <summary>
/// The answers of a trade meeting. A scope is a query on <c>sales</c>, of which only the period, the comparison and
/// the filters count.
/// </summary>
internal interface ITrade
{
    Headline Headline(Query scope, CancellationToken cancel);

    /// <summary>
    /// For the scope's busiest currency. Null when there is no earlier period, or no sale in either. A scope that is by
    /// other dimensions than items gets a split by item with no steps.
    /// </summary>
    Why? Why(Query scope, CancellationToken cancel);

    /// <summary>The league table.</summary>
    ResultTable Stores(Query scope, CancellationToken cancel);

    /// <summary>All goods that were sold in either period, with ABC classes and slow movers.</summary>
    ResultTable Products(Query scope, CancellationToken cancel);

    /// <summary>Each seller beside the others of the same store.</summary>
    ResultTable Staff(Query scope, CancellationToken cancel);

    /// <summary>Revenue against the target to date, and the projected finish. It may be by store.</summary>
    ResultTable Pace(Query scope, CancellationToken cancel);
}

/// <param name="Figures">A row for each currency.</param>
internal sealed record Headline(Comparison Period, ResultTable Figures);

/// <summary>A change in revenue, taken apart. The steps of each split add up to exactly <see cref="Change"/>.</summary>
/// <param name="Before">Scaled to as many weeks as now, where <see cref="Comparison.Weeks"/> differ.</param>
internal sealed record Why(
    string? Currency, decimal Now, decimal Before, IReadOnlyList<Split> Splits, IReadOnlyList<Phrase> Phrases)
{
    public decimal Change => Now - Before;

    public string Text => string.Concat(Phrases.Select(phrase => phrase.Text));
}

/// <param name="By">A dimension, <c>basket</c> (baskets, items and price) or <c>estate</c> (new and closed
/// stores).</param>
internal sealed record Split(string By, IReadOnlyList<Step> Steps);

/// <param name="Value">The dimension's value; empty for unknown, and null for a step that is not one value.</param>
/// <param name="Rate">The change as a fraction of that value's own earlier revenue.</param>
internal sealed record Step(string Name, decimal Change, string? Value = null, decimal? Rate = null);

/// <summary>A piece of a sentence. A page spells an amount in its reader's language, and makes a name a link.</summary>
internal sealed record Phrase(string Text, decimal? Amount = null, IReadOnlyList<Filter>? Where = null);

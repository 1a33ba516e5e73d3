namespace LiveInsight.Trade;

/// <summary>
/// The sales that a question is about. Its periods are worked out once, so that all its answers agree.
/// </summary>
internal sealed class Scope(IQueries queries, Query asked, CancellationToken cancel)
{
    public Comparison Period { get; } = asked.Periods ?? queries.Compare(asked, cancel);

    /// <summary>The current period alone, with like for like as a filter.</summary>
    public Query Bounded => new(asked.Name)
    {
        From = Period.From,
        To = Period.To,
        Where = Period.Kept is null ? asked.Where : [.. asked.Where, Period.Kept],
    };

    /// <summary>Visitors, stock and targets belong to whole stores, and not to a category or a seller.</summary>
    public bool IsOfWholeStores => asked.Where.All(filter => filter.Dimension is "store" or "currency");

    public Scope Narrowed(string dimension, params IReadOnlyList<string> values) =>
        new(queries, asked with { Periods = Period, Where = [.. asked.Where, new Filter(dimension, values)] }, cancel);

    public ResultTable Compared(IReadOnlyList<string> by, params IReadOnlyList<string> measures) =>
        Run(new Query(asked.Name) { Periods = Period, By = by, Measures = measures, Where = asked.Where });

    public ResultTable Run(Query query) => queries.Run(query with { MaxRows = asked.MaxRows }, cancel);

    /// <summary>Another dataset's rows for the same stores; null when there is no such dataset.</summary>
    public ResultTable? Beside(Query query) => queries.Datasets.Any(dataset => dataset.Name == query.Name)
        ? Run(query with { Where = [.. Bounded.Where.Where(filter => filter.Dimension == "store")] })
        : null;

    /// <summary>The stores that are not like for like, whether or not the question leaves them out.</summary>
    public IReadOnlyList<LeftOutStore> NotLikeForLike() => Period.Kept is not null || Period.Baseline == Baseline.None
        ? Period.LeftOut
        : queries.Compare(asked with { Periods = null, Compare = Period.Baseline, LikeForLike = true }, cancel).LeftOut;
}

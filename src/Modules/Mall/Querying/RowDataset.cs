namespace LiveInsight.Mall;

/// <param name="Text">Gives the value of a dimension.</param>
internal sealed record ResultRow<T>(DateTimeOffset? Start, Func<string, string?> Text, T Figures);

/// <param name="IsUsual">False for one that is shown only when asked for.</param>
internal sealed record Figure<T>(string Name, Func<T, decimal?> Of, bool IsUsual = true);

/// <summary>
/// A dataset that works out its own rows. This chooses their measures, and orders and limits them as <c>sales</c> does.
/// </summary>
internal abstract class RowDataset<T>(string name, IReadOnlyList<string> dimensions, params Figure<T>[] figures)
    : IDataset
{
    public string Name => name;

    public IReadOnlyList<string> Dimensions => dimensions;

    public IReadOnlyList<string> Measures { get; } = [.. figures.Select(figure => figure.Name)];

    public ResultTable Run(Query query, CancellationToken cancel)
    {
        var asked = query.Measures.Count > 0
            ? query.Measures
            : figures.Where(figure => figure.IsUsual).Select(figure => figure.Name).Concat(AlsoUsual(cancel));
        query = Complete(query with { Measures = [.. asked.Union(query.OrderBy is null ? [] : [query.OrderBy])] });
        var rows = Rows(query, cancel);
        if (rows.Count > query.MaxRows)
        {
            throw new UsageException(
                $"The answer has more than {query.MaxRows} rows. Narrow it with from, to or where, "
                + $"or use a longer window.");
        }

        var shown = query.Measures.Select(measure => figures.First(figure => figure.Name == measure)).ToList();
        var rank = shown.First(figure => figure.Name == (query.OrderBy ?? query.Measures[0]));
        var ordered = rows
            .OrderByDescending(row => rank.Of(row.Figures))
            .ThenBy(row => string.Join('\n', query.By.Select(row.Text)), StringComparer.Ordinal);
        if (query is { Top: null, OrderBy: null })
        {
            ordered = ordered.OrderBy(row => row.Start);
            foreach (var dimension in query.By.TakeWhile(dimension => dimension is "hour" or "weekday"))
            {
                ordered = ordered.ThenBy(row =>
                    Array.IndexOf(dimension == "hour" ? Question.Hours : Question.Weekdays, row.Text(dimension)));
            }
        }

        // As in sales, a currency is shown only where there is one.
        var by = query.By.Where(
            dimension => dimension != "currency" || rows.Any(row => row.Text(dimension) is not null)).ToList();
        var skipped = query.Window is null ? 1 : 0;
        return new ResultTable(
            [.. by.Concat(query.Measures).Prepend(ResultTable.WindowStart).Skip(skipped)],
            [
                .. ordered.Take(query.Top ?? int.MaxValue).Select(row =>
                    by.Select<string, object?>(row.Text).Concat(shown.Select(figure => (object?)figure.Of(row.Figures)))
                        .Prepend(row.Start)
                        .Skip(skipped).ToArray()),
            ]);
    }

    /// <summary>Measures that are usual because of what is stored.</summary>
    protected virtual IEnumerable<string> AlsoUsual(CancellationToken cancel) => [];

    /// <summary>Adds the dimensions that rows are always split by.</summary>
    protected virtual Query Complete(Query query) => query;

    protected abstract IReadOnlyList<ResultRow<T>> Rows(Query query, CancellationToken cancel);

    /// <summary>Whether a row meets the query's filters on these dimensions.</summary>
    protected static bool Passes(Query query, Func<string, string?> text, params string[] dimensions) =>
        query.Where.All(filter =>
        !dimensions.Contains(filter.Dimension)
        || filter.Values.Any(
            value => NameKey.Tidy(value).Equals(text(filter.Dimension), StringComparison.OrdinalIgnoreCase)));
}

namespace LiveInsight.Core;

/// <summary>Answers queries for a dataset that is small enough to list in memory.</summary>
/// <param name="measures">Each works on the rows of one group. The first ranks the groups.</param>
internal sealed class ListedFacts<T>(
    IReadOnlyList<(string Name, Func<T, string?> Of)> dimensions,
    IReadOnlyList<(string Name, Func<IReadOnlyList<T>, decimal?> Of)> measures)
{
    public IReadOnlyList<string> Dimensions { get; } = [.. dimensions.Select(dimension => dimension.Name)];

    public IReadOnlyList<string> Measures { get; } = [.. measures.Select(measure => measure.Name)];

    public IEnumerable<T> Where(IEnumerable<T> rows, IEnumerable<Filter> filters) =>
        filters.Aggregate(rows, (kept, filter) =>
    {
        var dimension = Dimension(filter.Dimension);
        var wanted = filter.Values.Select(value => NameKey.Tidy(NameText.Clean(value)).ToString())
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        return kept.Where(row => wanted.Contains(dimension(row) ?? ""));
    });

    /// <param name="windowStart">Null for a query with no window.</param>
    public ResultTable Answer(Query query, IEnumerable<T> rows, Func<T, DateTimeOffset>? windowStart = null)
    {
        var by = query.By.Select(Dimension).ToList();
        var names = (query.Measures.Count > 0 ? query.Measures : Measures)
            .Union(query.OrderBy is null ? [] : [query.OrderBy]).ToList();
        var computed = names.ConvertAll(name => measures.First(measure => measure.Name == name).Of);
        var rank = query.OrderBy is null ? 0 : names.IndexOf(query.OrderBy);
        var groups = Where(rows, query.Where)
            .GroupBy(row =>
                (Start: windowStart?.Invoke(row), Names: string.Join('\0', by.Select(dimension => dimension(row)))))
            .Select(group => (group.Key.Start, group.Key.Names, Rows: group.ToList()))
            .ToList();
        if (groups.Count > query.MaxRows)
        {
            throw new UsageException($"The answer has more than {query.MaxRows} rows. Narrow it with where.");
        }

        if (groups.Count == 0 && by.Count == 0 && windowStart is null)
        {
            groups.Add((null, "", []));
        }

        var ranked = groups
            .Select(group => (Group: group, Values: computed.ConvertAll(measure => measure(group.Rows))))
            .OrderBy(result => query is { Top: null, OrderBy: null } ? result.Group.Start : null)
            .ThenByDescending(result => result.Values[rank])
            .ThenBy(result => result.Group.Names, StringComparer.Ordinal)
            .Take(query.Top ?? int.MaxValue);
        return new ResultTable(
            [.. windowStart is null ? Array.Empty<string>() : [ResultTable.WindowStart], .. query.By, .. names],
            [
                .. ranked.Select(result => (object?[])
                [
                    .. result.Group.Start is { } start ? [start] : Array.Empty<object>(),
                    .. by.Select(dimension => dimension(result.Group.Rows[0])),
                    .. result.Values,
                ]),
            ]);
    }

    private Func<T, string?> Dimension(string name) => dimensions.First(dimension => dimension.Name == name).Of;
}

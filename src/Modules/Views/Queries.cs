namespace LiveInsight.Views;

/// <summary>Finds the dataset behind a name, and checks every name in a query before the dataset sees it.</summary>
internal sealed class Queries : IQueries
{
    private readonly IReadOnlyList<ViewDefinition> declared;
    private readonly IReferenceData reference;
    private readonly ComparisonPlanner planner;
    private readonly BlankValues blankValues = new();

    public Queries(
        IEnumerable<IDataset> datasets, IEnumerable<IDatasetExtension> extensions, IEnumerable<ViewDefinition> views,
        IReferenceData reference, ComparisonPlanner planner)
    {
        this.planner = planner;
        datasets =
            datasets.Select(dataset => extensions.Aggregate(dataset, (inner, extension) => extension.Extend(inner)));
        (Datasets, declared, this.reference) = ([.. datasets], [.. views], reference);
        if (Names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } taken)
        {
            throw new UsageException(
                $"views: '{taken.Key}' is the name of a built-in view or dataset. Choose another.");
        }

        foreach (var view in Views)
        {
            try
            {
                Resolve(new Query(view.Name));
            }
            catch (UsageException error)
            {
                throw new UsageException($"views.{view.Name}: {error.Message}");
            }
        }
    }

    public IReadOnlyList<IDataset> Datasets { get; }

    /// <summary>Their windows follow the calendar as it is now.</summary>
    public IReadOnlyList<ViewDefinition> Views =>
        [.. declared.Select(view => view with { Window = view.Window?.On(reference.Current.Calendar) })];

    private IEnumerable<string> Names =>
        Datasets.Select(dataset => dataset.Name).Concat(declared.Select(view => view.Name));

    public IDataset DatasetOf(string name) => Resolve(new Query(name)).Dataset;

    public ResultTable Run(Query query, CancellationToken cancel = default)
    {
        var (dataset, resolved) = Resolve(query);
        if (!resolved.HasPeriods)
        {
            return dataset.Run(resolved, cancel);
        }

        var periods = resolved.Periods ?? planner.Plan(dataset, resolved, cancel);
        var plain = resolved with { Range = null, Compare = Baseline.None, LikeForLike = false, Periods = null };
        return new ComparedQuery(dataset, plain, periods, planner.ReferenceFor(dataset), blankValues).Run(cancel);
    }

    public Comparison Compare(Query query, CancellationToken cancel = default)
    {
        var (dataset, resolved) = Resolve(query);
        return planner.Plan(dataset, resolved, cancel);
    }

    private static void Check(string what, IEnumerable<string> names, IReadOnlyList<string> valid)
    {
        if (names.FirstOrDefault(name => !valid.Contains(name)) is { } unknown)
        {
            throw new UsageException(Nearest.Unknown(what, unknown, valid));
        }
    }

    private (IDataset Dataset, Query Query) Resolve(Query query)
    {
        var name = query.Name.ToLowerInvariant();
        if (!Names.Contains(name))
        {
            throw new UnknownQueryException(Nearest.Unknown("dataset or view", query.Name, Names));
        }

        if (declared.FirstOrDefault(view => view.Name == name) is { } view)
        {
            name = view.Dataset;
            query = query with
            {
                By = query.By.Count > 0 ? query.By : view.By,
                Window = query.Window ?? view.Window,
                Measures = query.Measures.Count > 0 ? query.Measures : view.Measures,
                Where = [.. view.Where, .. query.Where],
            };
        }

        Check("dataset", [name], [.. Datasets.Select(dataset => dataset.Name)]);
        var dataset = Datasets.First(dataset => dataset.Name == name);
        Check("dimension", query.By.Concat(query.Where.Select(filter => filter.Dimension)), dataset.Dimensions);
        var ranking = query.HasPeriods && query.OrderBy is { } order ? ComparedQuery.MeasureOf(order) : query.OrderBy;
        Check("measure", ranking is null ? query.Measures : query.Measures.Append(ranking), dataset.Measures);
        if (query is { From: { } from, To: { } to } && from.IsWallClock == to.IsWallClock && from.Micros > to.Micros)
        {
            throw new UsageException("from is later than to. Swap them.");
        }

        return (dataset, query with { Name = name, Window = query.Window?.On(reference.Current.Calendar) });
    }
}

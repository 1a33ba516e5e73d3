namespace LiveInsight.Core;

/// <summary>Answers questions about any dataset or view.</summary>
internal interface IQueries
{
    IReadOnlyList<IDataset> Datasets { get; }

    IReadOnlyList<ViewDefinition> Views { get; }

    /// <summary>The dataset of this name, or the one behind the view of this name.</summary>
    IDataset DatasetOf(string name);

    ResultTable Run(Query query, CancellationToken cancel = default);

    /// <summary>The periods and stores that a query covers and compares.</summary>
    Comparison Compare(Query query, CancellationToken cancel = default);
}

/// <summary>Gives a dataset measures that come from other data than its rows. Register it as a singleton.</summary>
internal interface IDatasetExtension
{
    /// <summary>The dataset itself, when it is not the one to extend.</summary>
    IDataset Extend(IDataset dataset);
}

/// <summary>Something to query. Register it as a singleton; its commits announce its <see cref="Name"/>.</summary>
internal interface IDataset
{
    string Name { get; }

    IReadOnlyList<string> Dimensions { get; }

    IReadOnlyList<string> Measures { get; }

    /// <summary>
    /// Whether its views honour <see cref="Query.WithRevisions"/> and <see cref="Query.ChangedAfter"/>.
    /// </summary>
    bool TracksRevisions => false;

    /// <summary>
    /// The query's names have been checked. Columns: <c>window_start</c>, the dimensions, the measures.
    /// </summary>
    ResultTable Run(Query query, CancellationToken cancel);
}

/// <summary>A named query that is kept up to date and published. Register built-in ones as singletons.</summary>
internal sealed record ViewDefinition(string Name, string Dataset, string Description)
{
    public IReadOnlyList<string> By { get; init; } = [];

    public Window? Window { get; init; }

    /// <summary>Empty means the dataset's usual ones. The first ranks the rows.</summary>
    public IReadOnlyList<string> Measures { get; init; } = [];

    public IReadOnlyList<Filter> Where { get; init; } = [];
}

namespace LiveInsight.Views;

/// <summary>The grain at which deltas are stored. One stored view serves every declared view and query that it covers.</summary>
/// <param name="Dimensions">In the dataset's order; they are <c>d1</c>, <c>d2</c>… of its cells.</param>
internal sealed record StoredView(long Id, IReadOnlyList<Column> Dimensions, Window Window)
{
    // Every zone in use is a whole number of quarter hours from UTC.
    private const long OffsetStep = 900;

    public string DimensionNames => string.Join(',', Dimensions);

    /// <summary>A rough size, to choose among views that cover a query.</summary>
    public double Cost => Math.Pow(20, Dimensions.Count) * Window.Month.Seconds / Window.Seconds;

    /// <summary>The fewest stored views that cover the declared ones. A view with too many dimensions is left to history.</summary>
    public static List<StoredView> For(Facts facts, IEnumerable<ViewDefinition> declared)
    {
        var wanted = declared
            .Where(view => view.Dataset == facts.Dataset)
            .Concat(facts.UnlistedViews)
            .Select(view => new Query(facts.Dataset) { By = view.By, Window = view.Window, Where = view.Where })
            .Select(query => (Query: query, View: Finest(facts, query)))
            .Where(pair => pair.View.Dimensions.Count <= ViewCell.MostDimensions)
            .OrderBy(pair => pair.View.Window.Seconds)
            .ThenByDescending(pair => pair.View.Dimensions.Count);

        var stored = new List<StoredView>();
        foreach (var (query, view) in wanted)
        {
            // Minutes could answer for months too, but from far too many rows.
            if (!stored.Any(other => other.IsSameAs(view)
                || (other.Window.IsCalendar == view.Window.IsCalendar && other.Covers(facts, query, countsGroups: true))))
            {
                stored.Add(view);
            }
        }

        return stored;
    }

    public bool IsSameAs(StoredView other) => Window == other.Window && Dimensions.SequenceEqual(other.Dimensions);

    public bool Covers(Facts facts, Query query, bool countsGroups) =>
        Needed(facts, query).All(Dimensions.Contains)
        && Window.Tiles(TimeDimension.WindowFor(query))
        && (query.Window is null || Window.Tiles(query.Window))
        && CanCutAt(query.From)
        && CanCutAt(query.To)
        && (!countsGroups || Dimensions.All(dimension => CountsOncePerRow(facts, query, dimension)));

    private static StoredView Finest(Facts facts, Query query)
    {
        var forDimensions = TimeDimension.WindowFor(query);
        var window = query.Window == Window.Week ? Window.Day : query.Window ?? Window.Month;
        return new StoredView(0, [.. Needed(facts, query)], window.Seconds <= forDimensions.Seconds ? window : forDimensions);
    }

    private static IEnumerable<Column> Needed(Facts facts, Query query) => facts.Dimensions.Where(
        dimension => dimension == facts.SplitBy || query.By.Contains(dimension.Name)
            || query.Where.Any(filter => filter.Dimension == dimension.Name));

    /// <summary>A transaction is counted in each category that it touches, so those counts cannot be added across categories.</summary>
    private static bool CountsOncePerRow(Facts facts, Query query, Column dimension) =>
        dimension == facts.GroupDimension
        || dimension == facts.SplitBy
        || query.By.Contains(dimension.Name)
        || query.Where.Any(filter => filter.Dimension == dimension.Name && filter.Values.Count == 1);

    private bool CanCutAt(TimeBound? bound)
    {
        if (bound is not { } edge)
        {
            return true;
        }

        var (seconds, fraction) = Math.DivRem(edge.Micros, EventTime.MicrosPerSecond);
        return fraction == 0 && seconds >= 0 && Window.Start(seconds) == seconds && (edge.IsWallClock || OffsetStep % Window.Seconds == 0);
    }
}

namespace LiveInsight.Views;

/// <summary>
/// The grain at which deltas are stored. One stored view serves every declared view and query that it covers.
/// </summary>
/// <param name="Dimensions">In the dataset's order; they are <c>d1</c>, <c>d2</c>… of its cells.</param>
internal sealed record StoredView(long Id, IReadOnlyList<Column> Dimensions, Window Window)
{
    // Every zone in use is a whole number of quarter hours from UTC.
    private const long OffsetStep = 900;

    public string DimensionNames => string.Join(',', Dimensions);

    /// <summary>A rough size, to choose among views that cover a query.</summary>
    public double Cost =>
        Dimensions.Aggregate(1.0, (cells, dimension) => cells * UsualValues(dimension))
        * Window.Month.Seconds / Window.Seconds;

    /// <summary>
    /// The fewest stored views that cover the declared ones. A view with too many dimensions is left to history.
    /// </summary>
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
                || (other.Window.IsCalendar == view.Window.IsCalendar
                    && other.Covers(facts, query, countsGroups: true, dayStart: 0))))
            {
                stored.Add(view);
            }
        }

        // A finer view could answer for these too, but being small is what they are for.
        var small = facts.SmallViews
            .Select(view => Finest(facts, new Query(facts.Dataset) { By = view.By, Window = view.Window }));
        return [.. stored, .. small.Where(view => !stored.Exists(view.IsSameAs))];
    }

    public bool IsSameAs(StoredView other) =>
        Window == other.Window && Dimensions.ToHashSet().SetEquals(other.Dimensions);

    /// <param name="query">With its bounds on the wall clock; see <see cref="QueryLimits.OnBusinessDays"/>.</param>
    public bool Covers(Facts facts, Query query, bool countsGroups, long dayStart) =>
        query.StoreEnds.Count == 0
        && Needed(facts, query).All(Dimensions.Contains)
        && Window.Tiles(TimeDimension.WindowFor(query))
        && (query.Window is null || Window.Tiles(query.Window))
        && (Window.IsCalendar || dayStart % Window.Seconds == 0 || !NeedsDays(query))
        && CanCutAt(query.From, dayStart)
        && CanCutAt(query.To, dayStart)
        && (!countsGroups || Dimensions.All(dimension => CountsOncePerRow(facts, query, dimension)));

    private static int UsualValues(Column dimension) =>
        dimension == SaleLine.Product || dimension == SaleLine.Sku || dimension == SaleLine.Customer ? 2_000 : 20;

    private static StoredView Finest(Facts facts, Query query)
    {
        var forDimensions = TimeDimension.WindowFor(query);
        var window = query.Window == Window.Week || query.Window is { IsFiscal: true }
            ? Window.Day
            : query.Window ?? Window.Month;
        return new StoredView(
            0, [.. Needed(facts, query)], window.Seconds <= forDimensions.Seconds ? window : forDimensions);
    }

    private static IEnumerable<Column> Needed(Facts facts, Query query) => facts.Dimensions.Where(
        dimension => dimension == facts.SplitBy || query.By.Contains(dimension.PublicName)
            || query.Where.Any(filter => filter.Dimension == dimension.PublicName));

    private static bool NeedsDays(Query query) =>
        query.Window is { IsCalendar: true } || TimeDimension.Of(query).Any(dimension => dimension.Grain.IsCalendar);

    /// <summary>
    /// A transaction is counted in each category that it touches, so those counts cannot be added across categories.
    /// </summary>
    private static bool CountsOncePerRow(Facts facts, Query query, Column dimension) =>
        facts.GroupDimensions.Contains(dimension)
        || dimension == facts.SplitBy
        || query.By.Contains(dimension.PublicName)
        || query.Where.Any(filter => filter.Dimension == dimension.PublicName && filter.Values.Count == 1);

    private bool CanCutAt(TimeBound? bound, long dayStart)
    {
        if (bound is not { } edge)
        {
            return true;
        }

        var (seconds, fraction) = Math.DivRem(edge.Micros, EventTime.MicrosPerSecond);
        seconds -= Window.IsCalendar ? dayStart : 0;
        return fraction == 0 && seconds >= 0 && Window.Start(seconds) == seconds
            && (edge.IsWallClock || OffsetStep % Window.Seconds == 0);
    }
}

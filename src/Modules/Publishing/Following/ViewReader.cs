namespace LiveInsight.Publishing;

/// <summary>Positions from <see cref="PublishedView.PositionOf"/>, half-open; null is no limit.</summary>
internal readonly record struct PositionRange(long? From, long? To)
{
    public bool Holds(long position) => !(position < From) && !(position >= To);
}

internal sealed record ViewPage(PositionRange Range, ResultTable Table);

/// <summary>One view could not be read or published. The others go on.</summary>
internal sealed class ViewFailedException(string message, Exception? cause = null) : RefusalException(message, cause);

/// <summary>Reads a view a range of time at a time, so that memory does not grow with the history.</summary>
internal sealed class ViewReader(PublishedView view, IQueries queries, int pageRows = 20_000)
{
    private const long Hour = 3600;

    // Lines tell an emptied row from one whose sales came to nothing. The second share of a split payment has only
    // revenue.
    private static readonly string[] Telling = ["lines", "revenue"];

    public PublishedView View => view;

    public IEnumerable<ViewPage> All(CancellationToken cancel) => From(null, cancel);

    /// <summary>Every row from a position on, in pages whose ranges leave no gap.</summary>
    public IEnumerable<ViewPage> From(long? position, CancellationToken cancel) =>
        Pages(new Query(view.Name), position, cancel);

    /// <summary>
    /// The rows of the days or months with these starts, in rising order. No page cuts one, and a page may hold others
    /// between them.
    /// </summary>
    public IEnumerable<ViewPage> Spans(List<long> starts, Window span, CancellationToken cancel) => view.Window is null
        ? All(cancel)
        : Stretches(
            new Query(view.Name), starts.Count,
            (first, end) => new PositionRange(starts[first], span.Next(starts[end - 1])), cancel);

    /// <summary>
    /// The rows changed after a revision, for a view that <see cref="PublishedView.FollowsRevisions"/>.
    /// </summary>
    public IEnumerable<RowChanges> ChangedAfter(long revision, CancellationToken cancel)
    {
        var measures = view.Definition.Measures;
        var telling = view.Dataset.Measures.Contains(Telling[0])
            ? [.. Telling.Intersect(view.Dataset.Measures)]
            : view.Dataset.Measures;
        string[] borrowed = measures.Count > 0 ? [.. Telling.Intersect(telling).Except(measures)] : [];
        var query = new Query(view.Name)
        {
            ChangedAfter = revision,
            Measures = borrowed.Length > 0 ? [.. measures, .. borrowed] : [],
        };
        foreach (var (_, table) in Pages(query, null, cancel))
        {
            int[] Where(Func<string, bool> wanted) =>
                [.. Enumerable.Range(0, table.Columns.Count).Where(index => wanted(table.Columns[index]))];

            var counts = Where(telling.Contains);
            var shown = Where(name => name != PublishedView.Final && !borrowed.Contains(name));
            object?[]? Shown(object?[] cells) =>
                counts.All(index => cells[index] is null or 0m or 0L or 0 or 0d)
                    ? null
                    : Array.ConvertAll(shown, index => cells[index]);

            yield return new RowChanges(
                Array.ConvertAll(shown, index => table.Columns[index]),
                [.. view.Identify(table).Select(row => row with { Cells = Shown(row.Cells!) })]);
        }
    }

    /// <summary>Every row as it is published, and perhaps some that are gone.</summary>
    public IEnumerable<RowChanges> Everything(CancellationToken cancel) => view.FollowsRevisions
        ? ChangedAfter(0, cancel)
        : All(cancel).Select(page => new RowChanges(page.Table.Columns, [.. view.Identify(page.Table)]));

    private static TimeBound? WallClock(long? seconds) =>
        seconds is { } value ? new TimeBound(Math.Max(0, value) * EventTime.MicrosPerSecond, IsWallClock: true) : null;

    private IEnumerable<ViewPage> Pages(Query query, long? from, CancellationToken cancel)
    {
        if (Read(query, new PositionRange(from, null), bounded: view.Window is not null, cancel) is { } whole)
        {
            return [whole];
        }

        var step = view.Window!.IsCalendar ? view.Window : Window.Day;
        var starts = Starts(query, step, cancel).Where(start => !(start <= from)).ToList();
        starts.InsertRange(0, from is not null || starts.Count == 0 ? [from ?? 0] : []);
        PositionRange RangeOf(int first, int end) => query.ChangedAfter is null
            ? new PositionRange(first == 0 ? from : starts[first], end == starts.Count ? null : starts[end])
            : new PositionRange(starts[first], step.Next(starts[end - 1]));

        return Stretches(query, starts.Count, RangeOf, cancel);
    }

    /// <summary>Reads a row of steps, as many at a time as fit a page.</summary>
    /// <param name="rangeOf">From the number of a first step and of the one after the last.</param>
    private IEnumerable<ViewPage> Stretches(
        Query query, int steps, Func<int, int, PositionRange> rangeOf, CancellationToken cancel)
    {
        for (int next = 0, count = 4; next < steps;)
        {
            var end = Math.Min(next + count, steps);
            if (Read(query, rangeOf(next, end), bounded: end - next > 1, cancel) is not { } page)
            {
                count = (end - next) / 2;
                continue;
            }

            yield return page;
            next = end;
            count = page.Table.Rows.Count < pageRows / 4 ? Math.Min(count * 2, steps) : count;
        }
    }

    /// <summary>
    /// The steps that may hold rows: those with events, and their neighbours, for other zones and for growth.
    /// </summary>
    private List<long> Starts(Query query, Window step, CancellationToken cancel)
    {
        var outline = new Query(view.Dataset.Name)
        {
            Window = step,
            Where = view.Definition.Where,
            Measures = [view.Dataset.Measures[0]],
            ChangedAfter = query.ChangedAfter,
        };
        return
        [
            .. Run(outline, cancel)!.Rows
                .Select(
                    row => step.Start(EventTime.Micros(((DateTimeOffset)row[0]!).DateTime) / EventTime.MicrosPerSecond))
                .SelectMany(start => new[] { step.Previous(start), start, step.Next(start) })
                .Distinct()
                .Order(),
        ];
    }

    /// <summary>Null when it is bounded and has too many rows.</summary>
    private ViewPage? Read(Query query, PositionRange range, bool bounded, CancellationToken cancel)
    {
        var (from, to) = view.Window switch
        {
            // Stored views are cut by the wall clock, which runs from 12 hours behind an instant to 14 ahead.
            { IsCalendar: false } => (range.From - (12 * Hour), range.To + (14 * Hour)),

            // The last week that starts in a month ends in the next.
            { } window when range.To is { } end => (range.From, window.Next(window.Start(end - 1))),
            _ => (range.From, range.To),
        };
        from = from is { } start and > 0 ? view.Window!.Start(start) : from;
        var table = Run(
            query with { From = WallClock(from), To = WallClock(to), MaxRows = bounded ? pageRows : null }, cancel);
        return table is null
            ? null
            : new ViewPage(
                range, table with { Rows = [.. table.Rows.Where(row => range.Holds(view.PositionOf(row)))] });
    }

    private ResultTable? Run(Query query, CancellationToken cancel)
    {
        try
        {
            return queries.Run(query, cancel);
        }
        catch (UsageException) when (query.MaxRows is not null)
        {
            // A refusal for another cause comes again once the range is too small to be bounded.
            return null;
        }
        catch (Exception error) when (error is not (OperationCanceledException or StoreUnavailableException))
        {
            throw new ViewFailedException($"The view {view.Name} cannot be read: {error.Message}", error);
        }
    }
}

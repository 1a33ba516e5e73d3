namespace LiveInsight.Views;

/// <summary>Runs a query on both periods of a comparison, and sets the answers side by side.</summary>
internal sealed class ComparedQuery(
    IDataset dataset, Query query, Comparison plan, ReferenceSnapshot reference, BlankValues blankValues)
{
    public const string Before = "_before", Change = "_change";

    private const int MostTopRows = 100;

    /// <summary>Totals that have no value where there is nothing, rather than zero.</summary>
    private static readonly string[] OptionalTotals = ["cost", "gross_profit", "target"];

    private readonly BusinessCalendar calendar = reference.Calendar;
    private readonly Shift shift = Shift.For(plan, plan.Baseline, query.Window, reference.Calendar);

    /// <summary>The measure behind a name such as <c>revenue_change</c>.</summary>
    public static string MeasureOf(string column) =>
        Array.Find([Before, Change], suffix => column.EndsWith(suffix, StringComparison.Ordinal)) is { } suffix
            ? column[..^suffix.Length]
            : column;

    public ResultTable Run(CancellationToken cancel)
    {
        // All time needs no bounds, which lets the coarsest views answer.
        var current = query with
        {
            From = plan.IsUnbounded ? null : plan.From,
            To = plan.IsUnbounded ? query.To : plan.To,
            Where = plan.Kept is null ? query.Where : [.. query.Where, plan.Kept],
        };
        if (plan.Baseline == Baseline.None)
        {
            return dataset.Run(
                current with { OrderBy = query.OrderBy is null ? null : MeasureOf(query.OrderBy) }, cancel);
        }

        var asked = current with { Top = null, OrderBy = query.OrderBy is null ? null : MeasureOf(query.OrderBy) };
        var (now, earlier) = TopRows(asked, cancel)
            ?? (dataset.Run(asked, cancel), dataset.Run(Earlier(asked), cancel));
        var measures = now.Columns.Where(dataset.Measures.Contains).ToList();
        var pairs = new PairedRows(now, earlier, measures, MoveForward);
        return Ranked(Present(pairs, measures, blankValues.Of(dataset, measures, cancel)), measures[0]);
    }

    /// <summary>
    /// Where the current period alone decides the top rows, only their names need an earlier value. That is so when the
    /// last of them is above zero, since a row that only the earlier period has then ranks below it.
    /// </summary>
    private (ResultTable Now, ResultTable Earlier)? TopRows(Query asked, CancellationToken cancel)
    {
        if (query is not { Top: <= MostTopRows, By: [var by], Window: null, OrderBy: { } order }
            || order != asked.OrderBy)
        {
            return null;
        }

        var now = dataset.Run(asked with { Top = query.Top }, cancel);
        if (now.Rows.Count < query.Top || !(now.Number(now.Rows[^1], order) > 0))
        {
            return null;
        }

        var names = new Filter(by, [.. now.Rows.Select(row => now.Text(row, by) ?? "")]);
        return (now, dataset.Run(Earlier(asked with { Where = [.. asked.Where, names] }), cancel));
    }

    private Query Earlier(Query current)
    {
        var end = plan.CutAt is not null ? Cut(plan.Extent.CutAt!.Value)
            : plan.Known.Last < plan.Days.Last ? TimeBound.Local(plan.Known.Last.AddDays(1))
            : plan.To;
        return current with
        {
            From = Back(plan.From),
            To = Back(end),
            StoreEnds = plan.Kept is null
                ? [.. plan.Stopped.Select(store => store with { End = shift.Back(store.End) })]
                : [],
        };
    }

    /// <summary>Stores on different clocks all stop at one instant.</summary>
    private TimeBound Cut(DateTimeOffset end) =>
        reference.Stores.Values.Select(store => store.Zone ?? reference.DefaultZone).Distinct().Skip(1).Any()
            ? TimeBound.At(end)
            : TimeBound.Local(end.DateTime);

    private TimeBound Back(TimeBound bound)
    {
        var earlier = shift.Back(reference.WallClockOf(bound));
        return bound.IsDate ? TimeBound.Local(calendar.DateOf(earlier))
            : bound.IsWallClock ? TimeBound.Local(earlier)
            : TimeBound.At(reference.DefaultZone.ToInstant(earlier));
    }

    private DateTimeOffset MoveForward(DateTimeOffset start)
    {
        var (zone, later) = (reference.DefaultZone, shift.MoveStart(start.DateTime, forward: true));
        return zone.ToLocal(start).Offset == start.Offset
            ? zone.ToInstant(later)
            : new DateTimeOffset(later, start.Offset);
    }

    private ResultTable Present(PairedRows pairs, List<string> measures, decimal?[] blanks)
    {
        var periods = new Dictionary<DateTimeOffset, (bool IsCovered, int Weeks, int WeeksBefore)>();
        (bool IsCovered, int Weeks, int WeeksBefore) PeriodOf(PairedRow row) =>
            row.Start is not { } start ? (true, plan.Weeks?.Now ?? 0, plan.Weeks?.Before ?? 0)
            : periods.TryGetValue(start, out var known) ? known
            : periods[start] = WindowAt(start);

        var showsWeeks = pairs.Rows.Select(PeriodOf).Any(period => period.Weeks != period.WeeksBefore);
        string[] columns =
        [
            .. query.Window is null ? [] : new[] { ResultTable.WindowStart, ResultTable.WindowStart + Before },
            .. pairs.Dimensions,
            .. measures.SelectMany(measure => new[] { measure, measure + Before, measure + Change }),
            .. showsWeeks ? ["weeks", "weeks" + Before] : Array.Empty<string>(),
        ];
        return new ResultTable(columns, pairs.Rows.ConvertAll(row =>
        {
            var (isCovered, weeks, weeksBefore) = PeriodOf(row);
            var cells = new List<object?>(columns.Length);
            if (row.Start is { } start)
            {
                var earlier = new DateTimeOffset(shift.MoveStart(start.DateTime, forward: false), start.Offset);
                cells.AddRange([start, row.StartBefore ?? earlier]);
            }

            cells.AddRange(row.Names);
            for (var index = 0; index < measures.Count; index++)
            {
                var isTotal = blanks[index] == 0 || OptionalTotals.Contains(measures[index]);
                var (now, before) = ValuesOf(row, index, blanks[index], isCovered);
                var change = isTotal && weeks != weeksBefore
                    ? ChangeOf(now * weeksBefore, before * weeks)
                    : ChangeOf(now, before);
                cells.AddRange([now, before, change]);
            }

            cells.AddRange(showsWeeks ? [NullForNone(weeks), NullForNone(weeksBefore)] : []);
            return cells.ToArray();
        }));
    }

    private static int? NullForNone(int count) => count > 0 ? count : null;

    private static (decimal? Now, decimal? Before) ValuesOf(PairedRow row, int measure, decimal? blank, bool isCovered)
    {
        var before = row.Before is null ? blank : row.Before[measure];
        return (row.Now is null ? blank : row.Now[measure], isCovered ? before : null);
    }

    private static decimal? ChangeOf(decimal? now, decimal? before) =>
        now is null || before is null ? null : Measure.Ratio(now.Value - before.Value, Math.Abs(before.Value));

    /// <summary>A window whose earlier twin began before the data did has nothing to be compared with.</summary>
    private (bool IsCovered, int Weeks, int WeeksBefore) WindowAt(DateTimeOffset start)
    {
        var whole = calendar.SpanOf(
            query.Window!.IsCalendar ? query.Window : Window.Day, calendar.DateOf(start, query.Window));
        var days = new DateSpan(
            whole.First > plan.First ? whole.First : plan.First, whole.Last < plan.Last ? whole.Last : plan.Last);
        var earlier = shift.Back(days);
        var (weeks, weeksBefore) =
            (ComparisonPlanner.WeeksIn(days, plan.Extent, calendar),
                ComparisonPlanner.WeeksIn(earlier, plan.Extent, calendar));
        var isCovered = earlier.First >= plan.Extent.First || ComparisonPlanner.Covers(plan.Extent, earlier);
        return isCovered && weeks > 0 && weeksBefore > 0 ? (true, weeks, weeksBefore) : (isCovered, 0, 0);
    }

    private ResultTable Ranked(ResultTable table, string firstMeasure)
    {
        if (query is { Top: null, OrderBy: null })
        {
            return table;
        }

        var ranked = table.Rows.OrderByDescending(row => table.Number(row, query.OrderBy ?? firstMeasure));
        return table with { Rows = [.. ranked.Take(query.Top ?? int.MaxValue)] };
    }
}

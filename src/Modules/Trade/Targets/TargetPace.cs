namespace LiveInsight.Trade;

/// <summary>Revenue against the target so far. Stores and days that have no target count on neither side.</summary>
internal static class TargetPace
{
    public static ResultTable Of(Scope sales, BusinessCalendar calendar, bool byStore)
    {
        var period = sales.Period;
        var whole = period.PartOf is { } window ? calendar.SpanOf(window, period.Days.First) : period.Days;
        var table = !sales.IsOfWholeStores ? new ResultTable([], []) : sales.Run(sales.Bounded with
        {
            By = ["store"],
            Window = Window.Day,
            Measures = ["revenue", "target"],
            From = TimeBound.Local(whole.First),
            To = TimeBound.Local(whole.Last.AddDays(1)),
        });
        var days = table.Rows.Where(row => table.Number(row, "target") is not null).Select(row =>
        {
            var (store, target) = (table.Text(row, "store"), table.Number(row, "target")!.Value);
            var elapsed = ShareElapsed(period, store, calendar.DateOf((DateTimeOffset)row[0]!, Window.Day), calendar);
            var revenue = elapsed > 0 ? table.Number(row, "revenue") ?? 0 : 0;
            return (Store: store, Currency: table.Text(row, "currency"),
                Pace: new Pace(revenue, elapsed == 1 ? target : Math.Round(target * elapsed, 2), target));
        });

        // The chain's finish is the sum of its stores' finishes, so that the two always agree.
        var stores = days.GroupBy(day => (day.Store, day.Currency), day => day.Pace)
            .Select(store => (store.Key, Pace: Pace.Sum(store)));
        var groups = stores.GroupBy(
            store => (Store: byStore ? store.Key.Store : null, store.Key.Currency), store => store.Pace);
        var rows = groups.Select(group =>
        {
            var (revenue, toDate, target) = Pace.Sum(group);
            var projected = toDate > 0 ? group.Sum(store => store.Projected) : (decimal?)null;
            return new object?[]
            {
                group.Key.Store, group.Key.Currency, revenue, toDate, Measure.Ratio(revenue - toDate, toDate), target,
                projected, group.Count(),
            };
        });
        string[] columns =
            ["store", "currency", "revenue", "target_to_date", "against_target", "target", "projected", "stores"];
        return new ResultTable(columns, [.. rows]).Select(byStore ? columns[..^1] : columns[1..]);
    }

    /// <summary>How much of a day is known: all, none, or an unfinished day's usual share.</summary>
    private static decimal ShareElapsed(Comparison period, string? store, DateOnly day, BusinessCalendar calendar)
    {
        var data = period.Extent;
        if (period.Stopped.Any(stopped => stopped.Store == store && day > calendar.DateOf(stopped.End.AddTicks(-1))))
        {
            return 0;
        }

        return day < data.Horizon ? 1 : day == data.Last && data.CutAt is not null ? data.ShareOfLastDay : 0;
    }

    private sealed record Pace(decimal Revenue, decimal ToDate, decimal Target)
    {
        /// <summary>The rest of the period goes as far above or below its target as the start has.</summary>
        public decimal Projected => ToDate > 0 ? Math.Round(Revenue * (Target / ToDate), 2) : Target;

        public static Pace Sum(IEnumerable<Pace> parts) => parts.Aggregate(
            (one, other) =>
                new Pace(one.Revenue + other.Revenue, one.ToDate + other.ToDate, one.Target + other.Target));
    }
}

namespace LiveInsight.Api;

/// <summary>A comparison as the API shows it. Every span of dates includes both its ends.</summary>
internal sealed class ComparisonReply(Comparison plan, Window? window, BusinessCalendar calendar)
{
    private const int MostWindows = 10_000;

    public string? Range => plan.Range;

    public DateSpan Days => plan.Days;

    public DateSpan Known => plan.Known;

    public DateSpan? Before => plan.Before;

    public string Compare => Spell(plan.Baseline);

    public IEnumerable<string> Available => plan.Available.Select(Spell);

    public TimeOnly? CutAt => plan.CutAt;

    public int? Weeks => plan.Weeks?.Now;

    public int? WeeksBefore => plan.Weeks?.Before;

    public IReadOnlyList<LeftOutStore> LeftOut => plan.LeftOut;

    public IReadOnlyList<StoreEnd> Stopped => plan.Stopped;

    public string Words => plan.Words;

    public IReadOnlyList<string> Notes => plan.Notes;

    /// <summary>The periods to step to.</summary>
    public DateSpan Earlier => Neighbour(forward: false);

    public DateSpan Later => Neighbour(forward: true);

    /// <summary>Null for a dataset with nothing in it.</summary>
    public DataReply? Data => plan.Extent is { Days.Count: > 0 } data
        ? new(data.First, data.Last, data.Today, data.Spacing, data.HasTimes, data.IsCurrent,
            (int)data.Offset.TotalMinutes)
        : null;

    /// <summary>Each window of a day or more, empty ones too, up to where the data ends.</summary>
    public IEnumerable<WindowReply> Windows => window is not { IsCalendar: true }
        ? []
        : calendar.WindowsOf(window, plan.Known).Take(MostWindows)
            .Select(days =>
                new WindowReply(days.First, days.Last, IsPartial(days), plan.Extent.Days.Any(days.Holds)));

    private static string Spell(Baseline baseline) =>
        baseline == Baseline.LastYear ? "last-year" : baseline.ToString().ToLowerInvariant();

    /// <summary>Some of its trade lies outside the period, or is still to come.</summary>
    private bool IsPartial(DateSpan days) =>
        days.Last >= plan.Extent.Horizon
        || days.First < plan.Extent.First.AddDays(1 - Math.Max(plan.Extent.Spacing, Math.Min(3, days.Length)))
        || (!(plan.Days.Holds(days.First) && plan.Days.Holds(days.Last))
            && plan.Extent.Days.Any(day => days.Holds(day) && !plan.Days.Holds(day)));

    private DateSpan Neighbour(bool forward)
    {
        var (first, last) = plan.Days;
        var unit = plan.PartOf ?? Array.Find([Window.Period, Window.Month, Window.Quarter, Window.Year], IsOneOf);
        if (unit is null)
        {
            var step = forward ? plan.Days.Length : -plan.Days.Length;
            return new DateSpan(first.AddDays(step), last.AddDays(step));
        }

        var whole = calendar.SpanOf(unit, first);
        return calendar.SpanOf(unit, forward ? whole.Last.AddDays(1) : whole.First.AddDays(-1));
    }

    private bool IsOneOf(Window unit) => calendar.SpanOf(unit, plan.Days.First) == plan.Days;

    /// <param name="Offset">The stores' minutes east of UTC.</param>
    internal sealed record DataReply(
        DateOnly First, DateOnly Last, DateOnly Today, int Spacing, bool HasTimes, bool IsCurrent, int Offset);

    /// <param name="HasData">Whatever the filters.</param>
    internal sealed record WindowReply(DateOnly First, DateOnly Last, bool IsPartial, bool HasData);
}

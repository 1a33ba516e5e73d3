namespace LiveInsight.Views;

/// <summary>How far back the earlier period lies: some days, or some whole months of the calendar in use.</summary>
/// <param name="Unit"><see cref="Window.Day"/>, <see cref="Window.Month"/> or <see cref="Window.Period"/>.</param>
internal sealed record Shift(BusinessCalendar Calendar, Window Unit, int Count)
{
    /// <summary>52 weeks, so that weekdays meet.</summary>
    private const int DaysToLastYear = 364;

    /// <param name="window">Each window of the result must meet a whole earlier one.</param>
    public static Shift For(Comparison plan, Baseline baseline, Window? window, BusinessCalendar calendar)
    {
        var isMonthly = window is not null && window.Seconds > Window.Week.Seconds;
        var unit = window == Window.Month ? Window.Month : Window.Period;
        var widenedTo = isMonthly ? window : baseline == Baseline.Previous ? plan.PartOf : null;
        var days = widenedTo is null ? plan.Days : Widened(plan.Days, widenedTo, calendar);
        unit = window is null && !IsWhole(days, unit, calendar) ? Window.Month : unit;
        var isByMonths = isMonthly || (window is null && IsWhole(days, unit, calendar));
        if (baseline == Baseline.LastYear || plan.PartOf == Window.Year)
        {
            return ToLastYear(days, window, unit, isByMonths, calendar);
        }

        var shifted = plan.IsUnbounded && window is not null
            ? calendar.SpanOf(isMonthly ? window : Window.Week, plan.Days.First)
            : days;
        return isByMonths
            ? new(calendar, unit, calendar.WindowsOf(unit, shifted).Count())
            : ByDays(shifted, window, unit, calendar);
    }

    private static Shift ToLastYear(
        DateSpan days, Window? window, Window unit, bool isByMonths, BusinessCalendar calendar)
    {
        // Periods of whole weeks meet 364 days earlier too, except across a year of 53 weeks.
        var byDate = isByMonths && (window is not null || unit == Window.Month || !calendar.IsRetail);

        // A period of over 364 days would share a day with its earlier one.
        byDate |= window is null && days.Length > DaysToLastYear && !calendar.IsRetail;
        return byDate ? new(calendar, unit, 12) : new(calendar, Window.Day, DaysToLastYear);
    }

    private static Shift ByDays(DateSpan days, Window? window, Window unit, BusinessCalendar calendar)
    {
        var keepsWeekdays = days.Length < 7 || window == Window.Week
            || (window is not null && IsWhole(days, unit, calendar));
        return new(calendar, Window.Day, keepsWeekdays ? (days.Length + 6) / 7 * 7 : days.Length);
    }

    public DateOnly Back(DateOnly day) => Place(day, -Count).Day;

    public DateTime Back(DateTime wallClock)
    {
        var day = Calendar.DateOf(wallClock);
        var (moved, isPastEnd) = Place(day, -Count);
        return Calendar.Opening(moved) + (isPastEnd ? TimeSpan.Zero : wallClock - Calendar.Opening(day));
    }

    /// <summary>Moves a window's start, which keeps its time of day.</summary>
    public DateTime MoveStart(DateTime start, bool forward) =>
        Place(DateOnly.FromDateTime(start), forward ? Count : -Count).Day.ToDateTime(TimeOnly.FromDateTime(start));

    public DateSpan Back(DateSpan days) => new(Back(days.First), Back(days.Last.AddDays(1)).AddDays(-1));

    private static DateSpan Widened(DateSpan days, Window window, BusinessCalendar calendar) =>
        new(calendar.SpanOf(window, days.First).First, calendar.SpanOf(window, days.Last).Last);

    private static bool IsWhole(DateSpan days, Window window, BusinessCalendar calendar) =>
        Widened(days, window, calendar) == days;

    /// <summary>A day that the other month lacks, such as the 31st, becomes that month's end.</summary>
    private (DateOnly Day, bool IsPastEnd) Place(DateOnly day, int count)
    {
        if (Unit == Window.Day)
        {
            return (day.AddDays(count), false);
        }

        var month = Calendar.SpanOf(Unit, day);
        var daysIn = day.DayNumber - month.First.DayNumber;
        for (var step = 0; step < Math.Abs(count); step++)
        {
            month = Calendar.SpanOf(Unit, count < 0 ? month.First.AddDays(-1) : month.Last.AddDays(1));
        }

        return (month.First.AddDays(Math.Min(daysIn, month.Length)), daysIn >= month.Length);
    }
}

namespace LiveInsight.Reference;

/// <summary>The settings under <c>calendar</c>.</summary>
internal sealed class CalendarSettings
{
    public string? DayStarts { get; set; }

    public DayOfWeek? WeekStarts { get; set; }

    /// <summary><c>4-5-4</c>, or the month in which the year starts.</summary>
    public string? Fiscal { get; set; }

    public BusinessCalendar Parse() => BusinessCalendar.Parse(DayStarts, WeekStarts, Fiscal);
}

/// <param name="Calendar">Null leaves it to the calendar that the store remembers.</param>
internal sealed record StatedCalendar(BusinessCalendar? Calendar);

namespace LiveInsight.Core;

/// <summary>The business calendar in dates, for code that reasons about periods rather than rows.</summary>
internal static class BusinessDays
{
    /// <summary>The wall-clock time at which a business day starts.</summary>
    public static DateTime Opening(this BusinessCalendar calendar, DateOnly day) =>
        day.ToDateTime(TimeOnly.MinValue).AddSeconds(calendar.DayStart);

    public static DateOnly DateOf(this BusinessCalendar calendar, DateTime wallClock) =>
        DateOnly.FromDateTime(wallClock.AddSeconds(-calendar.DayStart));

    /// <summary>The day of a row's <c>window_start</c>. Windows of whole days go by their dates.</summary>
    public static DateOnly DateOf(this BusinessCalendar calendar, DateTimeOffset start, Window window) =>
        window.IsCalendar ? DateOnly.FromDateTime(start.DateTime) : calendar.DateOf(start.DateTime);

    /// <summary>The days of the window, of a day or longer, that holds a day.</summary>
    public static DateSpan SpanOf(this BusinessCalendar calendar, Window window, DateOnly day)
    {
        var placed = window.On(calendar);
        var start = placed.Start(EventTime.Day(day) * EventTime.SecondsPerDay);
        return new DateSpan(
            EventTime.Date(start / EventTime.SecondsPerDay),
            EventTime.Date((placed.Next(start) / EventTime.SecondsPerDay) - 1));
    }

    /// <summary>Each window that the days touch, whole.</summary>
    public static IEnumerable<DateSpan> WindowsOf(this BusinessCalendar calendar, Window window, DateSpan days)
    {
        for (var day = days.First; day <= days.Last;)
        {
            var span = calendar.SpanOf(window, day);
            yield return span;
            day = span.Last.AddDays(1);
        }
    }

    /// <summary>An instant is read on the default zone's clock.</summary>
    public static DateTime WallClockOf(this ReferenceSnapshot reference, TimeBound bound)
    {
        var time = EventTime.At(bound.Micros);
        return bound.IsDate ? time.DateTime.AddSeconds(reference.Calendar.DayStart)
            : bound.IsWallClock ? time.DateTime
            : reference.DefaultZone.ToLocal(time).DateTime;
    }
}

using System.Globalization;

namespace LiveInsight.Core;

/// <summary>When the business's day, week and year start. Days are counted from 1970.</summary>
/// <param name="DayStart">Seconds after midnight. Earlier sales belong to the day before.</param>
/// <param name="FirstMonth">Of the fiscal year, from 1.</param>
/// <param name="IsRetail">The NRF's 4-5-4 year, whose periods are whole weeks.</param>
internal sealed record BusinessCalendar(long DayStart, DayOfWeek WeekStart, int FirstMonth, bool IsRetail)
{
    public const string Retail = "4-5-4";

    public static readonly BusinessCalendar Default = new(0, DayOfWeek.Monday, 1, false);

    // The week in which each period starts. A 53rd week lengthens the last period.
    private static readonly int[] RetailPeriodWeeks = [0, 4, 9, 13, 17, 22, 26, 30, 35, 39, 43, 48];

    /// <summary>Reads the settings under <c>calendar</c>. What is not set takes its default.</summary>
    public static BusinessCalendar Parse(string? dayStarts, DayOfWeek? weekStarts, string? fiscal)
    {
        var isRetail = fiscal?.Trim() is Retail or "454";
        var weekStart = weekStarts ?? (isRetail ? DayOfWeek.Sunday : Default.WeekStart);
        if (isRetail && weekStart != DayOfWeek.Sunday)
        {
            throw new UsageException($"calendar.fiscal {Retail} has weeks from Sunday. Remove calendar.week_starts.");
        }

        return new BusinessCalendar(
            dayStarts is null ? Default.DayStart : ParseDayStart(dayStarts),
            weekStart,
            fiscal is null || isRetail ? Default.FirstMonth : ParseMonth(fiscal),
            isRetail);
    }

    /// <summary>The business day of a wall-clock time, in seconds since 1970.</summary>
    public long DayOf(long localSeconds) => (localSeconds - DayStart) / EventTime.SecondsPerDay;

    public long FirstDayOfWeek(long day) => day - ((EventTime.Date(day).DayOfWeek - WeekStart + 7) % 7);

    /// <summary>
    /// The first day of the run of fiscal months that holds a day: 1 for its period, 3 its quarter, 12 its year.
    /// </summary>
    public long FirstDayOfPeriods(long day, int periods)
    {
        var date = EventTime.Date(day);
        if (!IsRetail)
        {
            var monthsIn = (date.Month - FirstMonth + 12) % periods;
            return EventTime.Day(date.AddDays(1 - date.Day).AddMonths(-monthsIn));
        }

        var year = RetailYearStart(date.Year) <= day ? RetailYearStart(date.Year) : RetailYearStart(date.Year - 1);
        var period = Array.FindLastIndex(RetailPeriodWeeks, week => year + (7 * week) <= day);
        return year + (7 * RetailPeriodWeeks[period - (period % periods)]);
    }

    /// <summary>The Sunday after the Saturday that is nearest to 31 January.</summary>
    private static long RetailYearStart(int year)
    {
        var latest = new DateOnly(year, 2, 4);
        return EventTime.Day(latest) - (int)latest.DayOfWeek;
    }

    private static long ParseDayStart(string text) =>
        TimeOnly.TryParseExact(text.Trim(), "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
        && time.Hour < 12
            ? (long)time.ToTimeSpan().TotalSeconds
            : throw new UsageException(
                $"calendar.day_starts is '{text}'. Write a time before noon, such as \"03:00\".");

    private static int ParseMonth(string text) =>
        DateOnly.TryParseExact(
            $"{text.Trim()} 2001", ["M yyyy", "MMM yyyy", "MMMM yyyy"], CultureInfo.InvariantCulture,
            DateTimeStyles.None, out var date)
            ? date.Month
            : throw new UsageException(
                $"calendar.fiscal is '{text}'. Write {Retail}, or the month in which the year starts, such as april.");
}

namespace LiveInsight.Views;

/// <summary>
/// Named periods on the business calendar. They count from today while data is arriving, and otherwise from where
/// the data ends: an old export's "last week" is its last whole week.
/// </summary>
internal static class Presets
{
    private const int RecentDays = 28, LeastRecentTradingDays = 8;

    private static readonly Dictionary<string, int> TrailingDays =
        new() { ["day"] = 1, ["7d"] = 7, ["4w"] = 28, ["13w"] = 91, ["52w"] = 364 };

    private static readonly string[] Names =
    [
        "today", "yesterday", "week-to-date", "last-week", "month-to-date", "last-month", "year-to-date",
        .. TrailingDays.Keys, "all", "auto",
    ];

    /// <summary>The preset that suits the data, to open a page on.</summary>
    public static string Usual(DataExtent data)
    {
        var hasRecentPeriod = data.Days.Count(day => day > data.Last.AddDays(-RecentDays)) >= LeastRecentTradingDays;
        return data.Spacing >= 28 ? "last-month"
            : data.Spacing >= 7 ? "last-week"
            : hasRecentPeriod && data.IsCurrent ? "7d"
            : hasRecentPeriod && data.First <= data.Last.AddDays(1 - (2 * RecentDays)) ? "4w"
            : "all";
    }

    /// <summary>The days of a preset, and the window that they are the first part of, if any.</summary>
    public static (DateSpan Days, Window? PartOf) Find(string name, DataExtent data, BusinessCalendar calendar)
    {
        var today = data.IsCurrent && data.Today > data.Last ? data.Today : data.Last;
        var firstUnfinished = data.IsCurrent ? today : data.Horizon;

        (DateSpan, Window?) ToDate(Window window) => (calendar.SpanOf(window, today) with { Last = today }, window);
        (DateSpan, Window?) LastWhole(Window window) =>
            (calendar.SpanOf(window, calendar.SpanOf(window, firstUnfinished).First.AddDays(-1)), null);

        return name switch
        {
            "today" => (new DateSpan(today, today), null),
            "yesterday" => (new DateSpan(today.AddDays(-1), today.AddDays(-1)), null),
            "week-to-date" => ToDate(Window.Week),
            "month-to-date" => ToDate(Window.Period),
            "year-to-date" => ToDate(Window.Year),
            "last-week" => LastWhole(Window.Week),
            "last-month" => LastWhole(Window.Period),
            "all" => (new DateSpan(data.First, data.Last), null),
            _ when TrailingDays.TryGetValue(name, out var days) =>
                (new DateSpan(data.Last.AddDays(1 - days), data.Last), null),
            _ => throw new UsageException(Nearest.Unknown("range", name, Names)),
        };
    }
}

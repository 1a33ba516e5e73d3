using System.Globalization;

namespace LiveInsight.Core;

/// <summary>
/// A half-open slice of the local clock: a length that divides the hour, or whole days of a
/// <see cref="BusinessCalendar"/>. Whole days go by their dates, so here they start at midnight, whenever the business
/// day does.
/// </summary>
internal sealed record Window
{
    public static readonly Window Minute = new("1m", 60);
    public static readonly Window Hour = new("1h", 3600);
    public static readonly Window Day = new("day", EventTime.SecondsPerDay);
    public static readonly Window Week = new("week", 7 * EventTime.SecondsPerDay);
    public static readonly Window Month = new("month", 31 * EventTime.SecondsPerDay);

    /// <summary>A fiscal month.</summary>
    public static readonly Window Period = new("period", 35 * EventTime.SecondsPerDay, periods: 1);
    public static readonly Window Quarter = new("quarter", 98 * EventTime.SecondsPerDay, periods: 3);
    public static readonly Window Year = new("year", 371 * EventTime.SecondsPerDay, periods: 12);

    private readonly int periods;

    private Window(string name, long seconds, int periods = 0) =>
        (Name, Seconds, this.periods) = (name, seconds, periods);

    /// <summary>Says where weeks and fiscal windows start. It takes no part in equality.</summary>
    public BusinessCalendar Calendar { get; private init; } = BusinessCalendar.Default;

    public bool IsFiscal => periods > 0;

    public string Name { get; }

    /// <summary>The length on the wall clock; for a month or more, the longest.</summary>
    public long Seconds { get; }

    /// <summary>
    /// Days, weeks and months follow the calendar. Shorter windows are split where the clocks go back.
    /// </summary>
    public bool IsCalendar => Seconds >= EventTime.SecondsPerDay;

    public static Window Parse(string text)
    {
        var name = text.Trim().ToLowerInvariant();
        return name switch
        {
            "minute" => Minute,
            "hour" or "60m" => Hour,
            "day" or "1d" or "24h" => Day,
            "week" or "1w" => Week,
            "month" => Month,
            "period" => Period,
            "quarter" => Quarter,
            "year" => Year,
            [.. var digits, var unit and ('m' or 'h')]
                when short.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                && count * (unit == 'm' ? 60 : 3600) is > 0 and <= 3600 and var seconds && 3600 % seconds == 0
                => new Window(FormattableString.Invariant($"{count}{unit}"), seconds),
            _ => throw new UsageException(
                $"'{text}' is not a "
                + $"window.{Nearest.Hint(name, ["1m", "15m", "1h", "day", "week", "month", "quarter", "year"])} "
                + "Use minutes that divide the hour (1m, 15m, 20m), 1h, day, week, month, period, quarter or year."),
        };
    }

    /// <summary>The start of the window that holds a wall-clock time; both in seconds since 1970.</summary>
    public long Start(long localSeconds)
    {
        if (Seconds <= EventTime.SecondsPerDay)
        {
            return localSeconds - (localSeconds % Seconds);
        }

        var day = localSeconds / EventTime.SecondsPerDay;
        var firstDay = IsFiscal ? Calendar.FirstDayOfPeriods(day, periods)
            : Seconds == Week.Seconds ? Calendar.FirstDayOfWeek(day)
            : day - EventTime.Date(day).Day + 1;
        return firstDay * EventTime.SecondsPerDay;
    }

    public Window On(BusinessCalendar calendar) => this with { Calendar = calendar };

    public long Next(long start) => Start(start + Seconds);

    public long Previous(long start) => Start(start - 1);

    /// <summary>True when every window of the other kind is made of whole windows of this one.</summary>
    public bool Tiles(Window other) =>
        this == other
        || (Seconds <= EventTime.SecondsPerDay && other.Seconds % Seconds == 0)
        || (this == Month && other is { IsFiscal: true, Calendar.IsRetail: false });

    public bool Equals(Window? other) => Name == other?.Name;

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Name;
}

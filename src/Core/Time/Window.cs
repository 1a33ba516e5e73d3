using System.Globalization;

namespace LiveInsight.Core;

/// <summary>A half-open slice of the local clock: a length that divides the day, or a day, a week from Monday, or a month.</summary>
internal sealed record Window
{
    public static readonly Window Minute = new("1m", 60);
    public static readonly Window Hour = new("1h", 3600);
    public static readonly Window Day = new("day", EventTime.SecondsPerDay);
    public static readonly Window Week = new("week", 7 * EventTime.SecondsPerDay);
    public static readonly Window Month = new("month", 31 * EventTime.SecondsPerDay);

    // 1 January 1970 was a Thursday.
    public const long SecondsFromMondayToEpoch = 3 * EventTime.SecondsPerDay;

    private Window(string name, long seconds) => (Name, Seconds) = (name, seconds);

    public string Name { get; }

    /// <summary>The length on the wall clock; for a month, the longest.</summary>
    public long Seconds { get; }

    /// <summary>Days, weeks and months follow the calendar. Shorter windows are split where the clocks go back.</summary>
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
            [.. var digits, var unit and ('m' or 'h')]
                when short.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                && count * (unit == 'm' ? 60 : 3600) is > 0 and <= 3600 and var seconds && 3600 % seconds == 0
                => new Window(FormattableString.Invariant($"{count}{unit}"), seconds),
            _ => throw new UsageException(
                $"'{text}' is not a window.{Nearest.Hint(name, ["1m", "15m", "1h", "day", "week", "month"])} "
                + "Use minutes that divide the hour (1m, 15m, 20m), 1h, day, week or month."),
        };
    }

    /// <summary>The start of the window that holds a wall-clock time; both in seconds since 1970.</summary>
    public long Start(long localSeconds)
    {
        if (ReferenceEquals(this, Month))
        {
            var day = localSeconds / EventTime.SecondsPerDay;
            return (day - EventTime.Date(day).Day + 1) * EventTime.SecondsPerDay;
        }

        return localSeconds - ((localSeconds + (ReferenceEquals(this, Week) ? SecondsFromMondayToEpoch : 0)) % Seconds);
    }

    public long Next(long start) => Start(start + Seconds);

    public long Previous(long start) => Start(start - 1);

    /// <summary>True when every window of the other kind is made of whole windows of this one.</summary>
    public bool Tiles(Window other) => this == other || (Seconds <= EventTime.SecondsPerDay && other.Seconds % Seconds == 0);

    public override string ToString() => Name;
}

using System.Globalization;

namespace LiveInsight.Core;

/// <summary>
/// One end of a time range: an instant, or, when written with no offset, a reading of each store's own clock.
/// </summary>
internal readonly record struct TimeBound(long Micros, bool IsWallClock)
{
    private static readonly string[] DateForms = ["yyyy-MM", "yyyy-MM-dd"];
    private static readonly string[] WallClockForms = ["yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF"];

    private static readonly string[] InstantForms = ["yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    /// <summary>It names a day, and so for sales the start of that business day.</summary>
    public bool IsDate { get; init; }

    public static TimeBound At(DateTimeOffset instant) => new(EventTime.Micros(instant), false);

    public static TimeBound Local(DateTime wallClock) => new(EventTime.Micros(wallClock), true);

    public static TimeBound Local(DateOnly date) => Local(date.ToDateTime(TimeOnly.MinValue)) with { IsDate = true };

    /// <param name="option">What the user called it, for the error.</param>
    public static TimeBound Parse(string text, string option)
    {
        // A space may stand for the T, and a URL turns the plus of an offset into another.
        var iso = text.Trim() is { Length: > 11 } full && full[10] is ' ' or 'T'
            ? $"{full[..10]}T{full[11..].Replace(' ', '+')}"
            : text.Trim();
        if (DateOnly.TryParseExact(iso, DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
        {
            return Local(date);
        }

        if (DateTime.TryParseExact(
            iso, WallClockForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var wallClock))
        {
            return Local(wallClock);
        }

        return DateTimeOffset.TryParseExact(
            iso, InstantForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var instant)
            ? At(instant)
            : throw new UsageException(
                $"{option} '{text}' is not a time. Write it as 2025-03-01, 2025-03-01T09:30 or 2025-03-01T09:30Z.");
    }
}

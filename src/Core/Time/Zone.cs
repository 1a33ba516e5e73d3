using System.Collections.Concurrent;
using NodaTime;
using NodaTime.TimeZones;

namespace LiveInsight.Core;

/// <summary>
/// A time zone, from the database that ships with the program, so that every machine draws the same windows.
/// </summary>
internal sealed class Zone
{
    private const int LargestOffset = 14 * 3600;

    public static readonly Zone Utc = new(DateTimeZone.Utc);

    private static readonly ConcurrentDictionary<string, Zone> Known =
        new(StringComparer.OrdinalIgnoreCase) { ["UTC"] = Utc };

    private readonly DateTimeZone zone;

    // Events come in runs of nearby times, so the last stretch with one offset nearly always answers.
    private OffsetPeriod recent = new(0, 0, 0);

    private Zone(DateTimeZone zone)
    {
        this.zone = zone;
        Key = NameKey.Of(EventColumns.TimeZone, zone.Id);
    }

    public string Id => zone.Id;

    /// <summary>The value of <see cref="EventColumns.TimeZone"/>.</summary>
    public long Key { get; }

    /// <summary>
    /// Finds an IANA name in any letter case, a Windows name, or a fixed offset such as <c>UTC+05:30</c>.
    /// </summary>
    public static Zone? Find(string name)
    {
        name = name.Trim();
        if (Known.TryGetValue(name, out var known))
        {
            return known;
        }

        var id =
            DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name)
            ?? (name is ['+' or '-', ..] ? "UTC" + name : name);
        var found = DateTimeZoneProviders.Tzdb.GetZoneOrNull(id);
        var isImpossible = found is null
            || (found.MinOffset == found.MaxOffset && Math.Abs(found.MaxOffset.Seconds) > LargestOffset);
        return isImpossible ? null : Known.GetOrAdd(name, new Zone(found!));
    }

    /// <summary>The clock that is always so many seconds ahead of UTC; null when no place keeps it.</summary>
    public static Zone? Fixed(long offsetSeconds) =>
        Math.Abs(offsetSeconds) <= LargestOffset
            ? Find(DateTimeZone.ForOffset(Offset.FromSeconds((int)offsetSeconds)).Id)
            : null;

    public static Zone Parse(string name) =>
        Find(name) ?? throw new UsageException(
            $"'{name}' is not a time zone.{Nearest.Hint(name, DateTimeZoneProviders.Tzdb.Ids)} Use a name such "
            + $"as Europe/Madrid.");

    /// <summary>Seconds that the clock is ahead of UTC at an instant.</summary>
    public int OffsetAt(long utcMicros) => StretchAt(utcMicros).Offset;

    /// <summary>
    /// The instant of a wall-clock reading. A repeated hour is read as its first pass, and a skipped one moves forward.
    /// </summary>
    public long ToUtc(long wallMicros)
    {
        var stretch = recent;
        var guess = wallMicros - (stretch.Offset * EventTime.MicrosPerSecond);

        // No clock change exceeds a day, so a guess that far inside its stretch is the only answer.
        if (guess - EventTime.MicrosPerDay >= stretch.Start && guess + EventTime.MicrosPerDay < stretch.End)
        {
            return guess;
        }

        var utc = Micros(zone.AtLeniently(InstantOf(wallMicros).InUtc().LocalDateTime).ToInstant());
        StretchAt(utc);
        return utc;
    }

    public DateTimeOffset ToInstant(DateTime wallClock) => At(ToUtc(EventTime.Micros(wallClock)));

    public DateTimeOffset ToLocal(DateTimeOffset instant) => At(EventTime.Micros(instant));

    public override string ToString() => Id;

    private DateTimeOffset At(long utcMicros) => EventTime.At(utcMicros, OffsetAt(utcMicros));

    private OffsetPeriod StretchAt(long utcMicros)
    {
        var stretch = recent;
        if (utcMicros >= stretch.Start && utcMicros < stretch.End)
        {
            return stretch;
        }

        var interval = zone.GetZoneInterval(InstantOf(utcMicros));
        return recent = new OffsetPeriod(
            interval.HasStart ? Micros(interval.Start) : long.MinValue,
            interval.HasEnd ? Micros(interval.End) : long.MaxValue,
            interval.WallOffset.Seconds);
    }

    private static Instant InstantOf(long micros) => Instant.FromUnixTimeTicks(micros * TimeSpan.TicksPerMicrosecond);

    private static long Micros(Instant instant) => instant.ToUnixTimeTicks() / TimeSpan.TicksPerMicrosecond;

    private sealed record OffsetPeriod(long Start, long End, int Offset);
}

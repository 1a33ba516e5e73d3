using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>
/// What devices did on other days, from <c>device_days</c> and the sightings that are not folded into it.
/// </summary>
internal sealed class Habits(IStoreReader store, MallState state, VisitSettings settings)
{
    /// <summary>Equipment that was switched off overnight is known again the moment it is switched on.</summary>
    public const int DaysRemembered = 7;

    private readonly SignalRule rule = SignalRule.Of(settings);

    public static long KeyOf(long device, long venue, long day = 0) => KeyHash.Combine(device + venue, day);

    /// <summary>The <see cref="KeyOf"/> each device, venue and day on which it counts as fixed equipment.</summary>
    public HashSet<long> FixedEquipment(DayRange days)
    {
        var hours = string.Join(" + ", Enumerable.Range(0, 24).Select(hour => Invariant($"((seen >> {hour}) & 1)")));
        var found = store.Query(
            Invariant($"""
                SELECT device, venue, local_day FROM (
                    SELECT device, venue, local_day, bit_or(hours_seen) AS seen
                    FROM {Source((days with { First = days.First - DaysRemembered }).Sql)} GROUP BY 1, 2, 3) AS merged
                WHERE {hours} >= {settings.FixedHours}
                """),
            row => (Device: row.Whole(0), Venue: row.Whole(1), Day: row.Whole(2)));
        return [.. found.SelectMany(seen =>
            Enumerable.Range(0, DaysRemembered + 1).Select(later => KeyOf(seen.Device, seen.Venue, seen.Day + later)))];
    }

    /// <summary>The first day on which each device was inside each venue, by their <see cref="KeyOf"/>.</summary>
    public Dictionary<long, long> FirstDays(ReadOnlySpan<long> devices, long lastDay) => store.Query(
        $"""
        SELECT device, venue, min(known_since) FROM {Source(Invariant($"local_day <= {lastDay}"))}
        WHERE known_since IS NOT NULL AND {store.IsIn(Sighting.Device, devices)} GROUP BY 1, 2
        """,
        row => (KeyOf(row.Whole(0), row.Whole(1)), row.Whole(2))).ToDictionary();

    private string Source(string days)
    {
        var (folded, usable) = rule.IsSameAs(state.Rule) ? (state.FoldedUpTo, "TRUE") : (0, "hours_seen = 0");
        return $"""
            (SELECT local_day, device, venue, hours_seen, known_since FROM device_days WHERE {days} AND {usable}
            UNION ALL {TraceSql.DeviceDays(store, TraceSql.Ungrouped(rule, Invariant($"{days} AND revision > {folded}")))}) AS days
            """;
    }
}

using System.Text.Json;

namespace LiveInsight.Mall;

internal static class MallTables
{
    public static readonly Migrations Migrations = new(
        "mall",
        Migration.History("sightings", """
            device BIGINT, venue BIGINT, zone BIGINT, area BIGINT, sensor BIGINT, latitude BIGINT, longitude BIGINT, rssi BIGINT,
            dwell BIGINT, is_random_mac BIGINT
            """),
        new Migration("""
            CREATE TABLE traces (
                local_day BIGINT, utc_offset BIGINT, time_zone BIGINT, device BIGINT, venue BIGINT, zone BIGINT, area BIGINT, sensor BIGINT,
                is_weak BIGINT, first_at BIGINT, last_at BIGINT, readings BIGINT, is_random_mac BIGINT, is_session BIGINT, revision BIGINT);
            CREATE TABLE device_days (local_day BIGINT, device BIGINT, venue BIGINT, hours_seen BIGINT, known_since BIGINT);
            CREATE TABLE closed_traffic (
                grouping_mask BIGINT, window_seconds BIGINT, local_start BIGINT, utc_offset BIGINT, time_zone BIGINT,
                venue BIGINT, zone BIGINT, area BIGINT, sensor BIGINT,
                readings BIGINT, visits BIGINT, dwell BIGINT, band1 BIGINT, band2 BIGINT, band3 BIGINT, band4 BIGINT, band5 BIGINT, peak BIGINT,
                devices BIGINT, randomised BIGINT, one_offs BIGINT, visitors BIGINT, passersby BIGINT, came_back BIGINT);
            CREATE TABLE closed_journeys (local_day BIGINT, time_zone BIGINT, venue BIGINT, journeys BIGINT, steps TEXT)
            """)
        {
            Indexes =
            [
                "traces (local_day)", "traces (revision)", "device_days (local_day)", "device_days (device)",
                "closed_traffic (grouping_mask, window_seconds, local_start)", "closed_journeys (local_day)",
            ],
        },
        new Migration("ALTER TABLE traces ADD COLUMN ticks BIGINT DEFAULT 0"));
}

/// <summary>How far the tables that derive from sightings have come.</summary>
internal sealed record MallState
{
    private const string Name = "mall.state";

    /// <summary>Sightings up to this revision are in <c>traces</c> and <c>device_days</c>.</summary>
    public long FoldedUpTo { get; init; }

    /// <summary>The rule that they were folded by; null before the first fold.</summary>
    public SignalRule? Rule { get; init; }

    /// <summary>Days before this one are answered from their closed totals.</summary>
    public long ClosedBefore { get; init; }

    /// <summary>The last revision that changed history other than by adding to it.</summary>
    public long RewrittenAt { get; init; }

    public static MallState Of(IStoreReader store) =>
        store.GetState(Name) is { } json ? JsonSerializer.Deserialize<MallState>(json)! : new MallState();

    public void Save(IStoreWriter store) => store.SetState(Name, JsonSerializer.Serialize(this));
}

/// <summary>Which readings are of someone who is not inside.</summary>
/// <param name="Outside">Area keys, in rising order.</param>
internal sealed record SignalRule(long MinRssi, long[] Outside)
{
    public static SignalRule Of(VisitSettings visits) =>
        new(visits.MinRssi * Exact.Scale, [.. visits.Outside.Select(area => NameKey.Of(Sighting.Area, area)).Order()]);

    public bool IsSameAs(SignalRule? other) => MinRssi == other?.MinRssi && Outside.SequenceEqual(other.Outside);

    /// <summary>1 for such a reading, else 0.</summary>
    public string IsWeakSql() => FormattableString.Invariant(
        $"CAST(CASE WHEN rssi < {MinRssi}{string.Concat(Outside.Select(area => FormattableString.Invariant($" OR area = {area}")))} THEN 1 ELSE 0 END AS BIGINT)");
}

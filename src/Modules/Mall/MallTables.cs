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
                readings BIGINT, visits BIGINT, dwell BIGINT,
                band1 BIGINT, band2 BIGINT, band3 BIGINT, band4 BIGINT, band5 BIGINT, peak BIGINT,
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

        // A trace from before this step takes each of its readings for a tick of its own.
        new Migration("""
            ALTER TABLE traces ADD COLUMN ticks BIGINT DEFAULT 0;
            UPDATE traces SET ticks = (CAST(1 AS BIGINT) << CAST(least(readings, 60) AS INTEGER)) - 1
            """),

        // Sightings from before this step keep the place that they were given on arrival.
        new Migration("""
            ALTER TABLE sightings ADD COLUMN is_raw BIGINT DEFAULT 0;
            ALTER TABLE traces ADD COLUMN rssi BIGINT;
            ALTER TABLE traces ADD COLUMN is_placed BIGINT DEFAULT 0;
            ALTER TABLE closed_traffic ADD COLUMN presence BIGINT DEFAULT 0
            """),
        Migration.History(
            "door_counts",
            "store BIGINT, door BIGINT, entries BIGINT, exits BIGINT, head_count BIGINT, sequence_number BIGINT"),
        new Migration("ALTER TABLE door_counts ADD COLUMN count_is BIGINT DEFAULT 0"));
}

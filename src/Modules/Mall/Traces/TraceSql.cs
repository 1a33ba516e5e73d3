namespace LiveInsight.Mall;

/// <summary>
/// A trace is all that one device did in one place in one five-minute slot. No gap can end a stay inside a slot, so
/// stays built from traces are those built from sightings, however the sightings were ordered, repeated or split
/// between traces.
/// </summary>
internal static class TraceSql
{
    public const long Slot = 300 * EventTime.MicrosPerSecond;

    public const string Columns = "local_day, utc_offset, time_zone, device, venue, zone, area, sensor, is_weak, "
        + "first_at, last_at, readings, is_random_mac, is_session, ticks, rssi, is_placed";

    /// <summary>
    /// When a sighting ends. A session is taken to last a day at most, which bounds how far a query must look back.
    /// </summary>
    public const string End = "(occurred_at + least(coalesce(dwell, 0), 86400000000))";

    // Sixty to a slot, so that a bit for each fits one number.
    private const long Tick = Slot / 60;

    /// <summary>The bit of <see cref="Trace.Ticks"/> for an instant.</summary>
    public static long TickOf(long at) => 1L << (int)(at / Tick % 60);

    /// <summary>The <see cref="TraceRows"/> of the sightings that meet a condition.</summary>
    /// <param name="takesReadings">Also of those that are left to <see cref="PlacedTraces"/> otherwise.</param>
    public static string Traces(
        IStoreReader store, SignalRule rule, string condition, long slot = Slot, bool bySensor = false,
        bool takesReadings = false) => $"""
        SELECT local_day, utc_offset, time_zone, device, venue, zone, area, {(bySensor ? "sensor" : "CAST(0 AS BIGINT)")} AS sensor,
            {rule.IsWeakSql()} AS is_weak, min(occurred_at) AS first_at, max({End}) AS last_at, count(*) AS readings,
            max(is_random_mac) AS is_random_mac, CAST(max(CASE WHEN dwell > 0 THEN 1 ELSE 0 END) AS BIGINT) AS is_session,
            bit_or(CAST(1 AS BIGINT) << CAST(abs({store.Divide("occurred_at", Tick)} % 60) AS INTEGER)) AS ticks,
            max(CASE WHEN is_raw = {DeviceId.MacAddress:D} THEN rssi END) AS rssi, CAST(0 AS BIGINT) AS revision,
            CAST(min(CASE WHEN {Reading.Sql} THEN 1 ELSE 0 END) AS BIGINT) AS is_placed
        FROM sightings WHERE {condition} {(takesReadings ? "" : $"AND NOT {Reading.Sql}")}
        GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, {store.Divide("occurred_at", slot)}
        """;

    /// <summary>
    /// Rows of <c>device_days</c>: a bit for each hour in which a device was seen, and the day again if it was inside.
    /// </summary>
    /// <param name="traces">A table or subquery, with its condition.</param>
    public static string DeviceDays(IStoreReader store, string traces)
    {
        string SecondOfDay(string time) =>
            $"{store.Divide(time, EventTime.MicrosPerSecond)} + utc_offset - local_day * 86400";
        string Hour(string time) => $"CAST(least(23, {store.Divide(SecondOfDay(time), 3600)}) AS INTEGER)";

        return $"""
            SELECT local_day, device, venue, CAST(bit_or((2 << {Hour("last_at")}) - (1 << {Hour("first_at")})) AS BIGINT) AS hours_seen,
                min(CASE WHEN is_weak = 0 THEN local_day END) AS known_since
            FROM {traces} GROUP BY 1, 2, 3
            """;
    }

    /// <summary>Sightings in the shape that <see cref="DeviceDays"/> reads.</summary>
    public static string Ungrouped(SignalRule rule, string condition) => $"""
        (SELECT local_day, utc_offset, device, venue, {rule.IsWeakSql()} AS is_weak, occurred_at AS first_at, {End} AS last_at
        FROM sightings WHERE {condition}) AS ungrouped
        """;
}

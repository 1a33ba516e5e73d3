namespace LiveInsight.Health;

/// <summary>The stored readings of every node. Old ones are merged into longer spans, and in the end dropped.</summary>
internal sealed class HostHistory(IStore store, RetentionSettings retention)
{
    public const string Table = "host_readings";

    /// <summary>In seconds. Every zone's days and hours are made of whole spans of this length.</summary>
    public const long CoarsestGrain = 900;

    public static readonly Migrations Migrations = new("health", new Migration($"""
        CREATE TABLE {Table} (
            node TEXT, taken_at BIGINT, grain BIGINT, span DOUBLE PRECISION,
            cpu_percent DOUBLE PRECISION, memory_percent DOUBLE PRECISION, disk_percent DOUBLE PRECISION,
            net_sent DOUBLE PRECISION, net_received DOUBLE PRECISION, cpu_celsius DOUBLE PRECISION, gpu_celsius DOUBLE PRECISION,
            events_per_second DOUBLE PRECISION, batch_ms DOUBLE PRECISION, sink_ms DOUBLE PRECISION, queue_depth DOUBLE PRECISION,
            kafka_lag DOUBLE PRECISION, kafka_offset DOUBLE PRECISION, publish_delay_seconds DOUBLE PRECISION,
            state_bytes DOUBLE PRECISION, process_bytes DOUBLE PRECISION)
        """)
    {
        Indexes = [$"{Table} (taken_at)"],
    });

    private static readonly (TimeSpan After, long Grain)[] Thinning =
        [(TimeSpan.FromHours(6), 60), (TimeSpan.FromDays(7), CoarsestGrain)];
    private static readonly TimeSpan UsualRetention = TimeSpan.FromDays(90);
    private static readonly TimeSpan ThinningPause = TimeSpan.FromMinutes(15);
    private static readonly string Columns = string.Join(", ", HostMeasure.All.Select(measure => measure.Name));

    private DateTimeOffset thinnedAt;
    private long announcedMinute;

    /// <summary>SQL for a measure over several rows. An average weighs each by its span.</summary>
    public static string Merged(HostMeasure measure) =>
        measure.IsPeak ? $"max({measure.Name})" : $"sum({measure.Name} * span) / {Weight(measure)}";

    public static string Weight(HostMeasure measure) => $"sum(CASE WHEN {measure.Name} IS NOT NULL THEN span END)";

    public void Add(string node, IReadOnlyCollection<Reading> readings) => store.Write(writer =>
    {
        foreach (var reading in readings)
        {
            var known = HostMeasure.All.Where(measure => reading[measure] is not null).ToList();
            object?[] values =
                [node, EventTime.Micros(reading.At), 0L, reading.Span.TotalSeconds,
                    .. known.Select(measure => (object?)reading[measure])];
            writer.Execute(
                $"INSERT INTO {Table} (node, taken_at, grain, "
                + $"span{string.Concat(known.Select(measure => $", {measure.Name}"))}) "
                + $"VALUES ({string.Join(", ", values.Select((_, index) => $"${index + 1}"))})",
                values);
        }

        // No window is shorter than a minute, so followers of the store are woken no more often.
        var now = readings.Last().At;
        if (now.ToUnixTimeSeconds() / Window.Minute.Seconds is var minute && minute != announcedMinute)
        {
            writer.Announce(HostDataset.DatasetName);
            writer.AfterCommit(() => announcedMinute = minute);
        }

        if (now - thinnedAt >= ThinningPause)
        {
            Thin(writer, now);
            writer.AfterCommit(() => thinnedAt = now);
        }
    });

    private void Thin(IStoreWriter writer, DateTimeOffset now)
    {
        var kept = (long)(retention.Host ?? UsualRetention).TotalMicroseconds;
        writer.Execute($"DELETE FROM {Table} WHERE taken_at < $1", EventTime.Micros(now) - kept);
        foreach (var (after, grain) in Thinning)
        {
            var micros = grain * EventTime.MicrosPerSecond;
            var old = FormattableString.Invariant(
                $"grain < {grain} AND taken_at < {EventTime.Micros(now - after) / micros * micros}");
            writer.Execute(FormattableString.Invariant($"""
                INSERT INTO {Table} (node, taken_at, grain, span, {Columns})
                SELECT node, taken_at - taken_at % {micros}, {grain}, sum(span), {string.Join(", ", HostMeasure.All.Select(Merged))}
                FROM {Table} WHERE {old} GROUP BY 1, 2
                """));
            writer.Execute($"DELETE FROM {Table} WHERE {old}");
        }
    }
}

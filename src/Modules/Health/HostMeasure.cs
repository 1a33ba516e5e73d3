namespace LiveInsight.Health;

/// <summary>One figure of a reading: a column of <c>host_readings</c>, a measure of <c>host</c>, and a gauge.</summary>
/// <param name="IsPeak">Several readings give their highest, rather than their average.</param>
internal sealed record HostMeasure(string Name, string Description, bool IsPeak = false)
{
    public static readonly HostMeasure Cpu = new("cpu_percent", "Processor time in use, of what this process may use");
    public static readonly HostMeasure Memory =
        new("memory_percent", "Memory in use, of the machine's or the container's");
    public static readonly HostMeasure Disk = new("disk_percent", "Space in use on the data folder's disk");
    public static readonly HostMeasure NetSent = new("net_sent", "Bytes sent per second");
    public static readonly HostMeasure NetReceived = new("net_received", "Bytes received per second");
    public static readonly HostMeasure CpuCelsius = new("cpu_celsius", "The hottest processor sensor", IsPeak: true);
    public static readonly HostMeasure GpuCelsius = new("gpu_celsius", "The hottest graphics card", IsPeak: true);
    public static readonly HostMeasure Events = new("events_per_second", "Records committed per second");
    public static readonly HostMeasure BatchTime = new("batch_ms", "Milliseconds from closing a batch to its commit");
    public static readonly HostMeasure SinkTime =
        new("sink_ms", "Milliseconds that a batch spends in the store's transaction");
    public static readonly HostMeasure QueueDepth =
        new("queue_depth", "Records submitted and not yet committed", IsPeak: true);
    public static readonly HostMeasure KafkaLag =
        new("kafka_lag", "Messages not yet read, over this process's partitions", IsPeak: true);
    public static readonly HostMeasure KafkaOffset =
        new("kafka_offset", "The sum of those partitions' offsets", IsPeak: true);
    public static readonly HostMeasure PublishDelay =
        new("publish_delay_seconds", "How far the slowest publisher is behind", IsPeak: true);
    public static readonly HostMeasure StateSize = new("state_bytes", "The store's size", IsPeak: true);
    public static readonly HostMeasure ProcessMemory =
        new("process_bytes", "This process's resident memory", IsPeak: true);

    public static readonly IReadOnlyList<HostMeasure> All =
    [
        Cpu, Memory, Disk, NetSent, NetReceived, CpuCelsius, GpuCelsius,
        Events, BatchTime, SinkTime, QueueDepth, KafkaLag, KafkaOffset, PublishDelay, StateSize, ProcessMemory,
    ];
}

/// <summary>
/// How this process and its host did over the last few seconds. A figure that cannot be had is null, never 0.
/// </summary>
/// <param name="Ledger">What was committed in the span.</param>
internal sealed record Reading(
    DateTimeOffset At, TimeSpan Span, IReadOnlyDictionary<HostMeasure, double?> Figures,
    IReadOnlyList<Temperature> Sensors, Ledger Ledger)
{
    public double? this[HostMeasure measure] => Figures.GetValueOrDefault(measure);
}

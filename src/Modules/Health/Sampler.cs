using System.Net.NetworkInformation;
using static LiveInsight.Health.HostMeasure;

namespace LiveInsight.Health;

/// <summary>
/// Takes readings. Rates are worked out from the running totals at this reading and at the one before.
/// </summary>
internal sealed class Sampler(
    HealthSettings settings,
    GeneralSettings general,
    Thermometers thermometers,
    MeterReader meters,
    IPipeline pipeline,
    IStore store,
    TimeProvider time)
{
    // Load is per second of the real clock, whatever a test does to the time of day.
    private static readonly TimeProvider Clock = TimeProvider.System;

    private readonly ILoadProbe load = settings.Root is null && OperatingSystem.IsWindows() ? new WindowsLoad()
        : settings.Root is null && OperatingSystem.IsMacOS() ? new MacLoad()
        : new LinuxLoad(general.FullPath(settings.Root ?? "/"), Clock);

    private Totals before;

    /// <summary>
    /// Starts the first reading's span. It takes in what the pipeline did before, as on loading files at the start.
    /// </summary>
    public void Start() => before = Measure() with { Pipeline = before.Pipeline };

    public async Task<Reading> ReadAsync(CancellationToken cancel)
    {
        var sensors = await thermometers.ReadAsync(cancel);
        var (then, now) = (before, before = Measure());
        var span = Clock.GetElapsedTime(then.Timestamp, now.Timestamp);
        var batches = now.Pipeline.Batches - then.Pipeline.Batches;
        var (total, earlier) = (now.Pipeline.Ledger, then.Pipeline.Ledger);
        var ledger = Ledger.Of(
            total.Accepted - earlier.Accepted, total.Duplicates - earlier.Duplicates,
            total.Rejected - earlier.Rejected);
        var reported = meters.Collect().ToLookup(metric => metric.Instrument.Name, metric => (double?)metric.Value);

        double? Rate(double? change) => change >= 0 ? change / span.TotalSeconds : null;
        double? PerBatch(TimeSpan spent) => batches > 0 ? spent.TotalMilliseconds / batches : null;
        double? Hottest(Chip chip) => sensors.Where(sensor => sensor.Chip == chip)
            .Max(sensor => (double?)sensor.Celsius);
        double? Total(string gauge) => reported.Contains(gauge) ? reported[gauge].Sum() : null;

        var figures = new Dictionary<HostMeasure, double?>
        {
            [Cpu] = Percent(now.Cpu?.Busy - then.Cpu?.Busy, now.Cpu?.Available - then.Cpu?.Available),
            [Memory] = Percent(load.MemoryPercent(), 100),
            [Disk] = Try(DiskPercent),
            [NetSent] = Rate(now.Network?.Sent - then.Network?.Sent),
            [NetReceived] = Rate(now.Network?.Received - then.Network?.Received),
            [CpuCelsius] = Hottest(Chip.Cpu),
            [GpuCelsius] = Hottest(Chip.Gpu),
            [Events] = Rate(ledger.Received),
            [BatchTime] = PerBatch(now.Pipeline.BatchTime - then.Pipeline.BatchTime),
            [SinkTime] = PerBatch(now.Pipeline.SinkTime - then.Pipeline.SinkTime),
            [QueueDepth] = now.Pipeline.Waiting,
            [KafkaLag] = Total("liveinsight.kafka.lag"),
            [KafkaOffset] = Total("liveinsight.kafka.offset"),
            [PublishDelay] = reported["liveinsight.publish.delay"].Max(),
            [StateSize] = Try<double>(() => store.Bytes),
            [ProcessMemory] = Environment.WorkingSet,
        };
        return new Reading(time.GetUtcNow(), span, figures, sensors, ledger);
    }

    private static double? Percent(double? part, double? whole) =>
        part >= 0 && whole > 0 ? Math.Min(100, 100 * part.Value / whole.Value) : null;

    private static T? Try<T>(Func<T?> read)
        where T : struct
    {
        try
        {
            return read();
        }
        catch (Exception error) when (
            error is IOException or UnauthorizedAccessException or ArgumentException or NetworkInformationException
                or StoreUnavailableException)
        {
            return null;
        }
    }

    private Totals Measure() => new(Clock.GetTimestamp(), load.Cpu(), Try(load.Network), pipeline.Figures);

    /// <summary>As <c>df</c> has it: blocks kept back for root count as neither used nor free.</summary>
    private double? DiskPercent()
    {
        var folder = new DirectoryInfo(general.DataFolder);
        while (folder is { Exists: false, Parent: { } parent })
        {
            folder = parent;
        }

        var drive = new DriveInfo(folder.FullName);
        double used = drive.TotalSize - drive.TotalFreeSpace;
        return Percent(used, used + drive.AvailableFreeSpace);
    }

    private readonly record struct Totals(long Timestamp, CpuTime? Cpu, Traffic? Network, PipelineFigures Pipeline);
}

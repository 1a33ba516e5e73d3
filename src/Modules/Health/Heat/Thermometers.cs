namespace LiveInsight.Health;

internal enum Chip
{
    Cpu,
    Gpu,
}

internal sealed record Temperature(Chip Chip, string Sensor, double Celsius);

/// <summary>One way to read temperatures. It throws when it should be there and is not.</summary>
internal interface IThermometer
{
    string Name { get; }

    Task<List<Temperature>> ReadAsync(CancellationToken cancel);
}

/// <summary>
/// All thermometers of this machine. One that fails or hangs goes on the status board, and holds up no other.
/// </summary>
internal sealed class Thermometers(HealthSettings settings, GeneralSettings general, StatusBoard status) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly List<IThermometer> all = [.. Find(settings, general)];
    private readonly Dictionary<IThermometer, Task<List<Temperature>>> asked = [];

    public async Task<List<Temperature>> ReadAsync(CancellationToken cancel)
    {
        var readings = await Task.WhenAll(all.ConvertAll(thermometer => ReadAsync(thermometer, cancel)));

        // An unconnected sensor reads 0, or far out of range.
        return [.. readings.SelectMany(reading => reading).Where(reading => reading.Celsius is > 0 and < 150)];
    }

    public void Dispose() => all.OfType<IDisposable>().ToList().ForEach(thermometer => thermometer.Dispose());

    private static IEnumerable<IThermometer> Find(HealthSettings settings, GeneralSettings general)
    {
        yield return new KernelSensors(general.FullPath(settings.Root ?? "/"));
        if ((settings.NvidiaSmi is { } named ? general.FullPath(named) : NvidiaSmi.OnPath()) is { } program)
        {
            yield return new NvidiaSmi(program);
        }

        if (settings.LibreHardwareMonitor is { } monitor)
        {
            yield return Uri.TryCreate(monitor, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
                ? new HardwareMonitorServer(url)
                : new HardwareMonitorLibrary(general.FullPath(monitor));
        }
    }

    private async Task<List<Temperature>> ReadAsync(IThermometer thermometer, CancellationToken cancel)
    {
        if (asked.GetValueOrDefault(thermometer) is { IsCompleted: false })
        {
            return [];
        }

        using var bounded = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        bounded.CancelAfter(Patience);
        var token = bounded.Token;
        try
        {
            var readings = await (asked[thermometer] = Task.Run(() => thermometer.ReadAsync(token), token))
                .WaitAsync(token);
            status.Remove(thermometer.Name);
            return readings;
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            var cause = error is OperationCanceledException ? "It gave no answer." : error.GetBaseException().Message;
            status.Report(thermometer.Name, Condition.Degraded, $"No temperatures from it. {cause}");
            return [];
        }
    }
}

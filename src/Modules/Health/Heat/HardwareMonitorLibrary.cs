using System.Collections;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace LiveInsight.Health;

/// <summary>
/// LibreHardwareMonitorLib, loaded from its path when first asked, and called by reflection so that the build needs no
/// reference.
/// </summary>
internal sealed class HardwareMonitorLibrary(string path) : IThermometer, IDisposable
{
    private object? computer;

    public string Name => HardwareMonitor.Name;

    public Task<List<Temperature>> ReadAsync(CancellationToken cancel) =>
        Task.FromResult(
            HardwareMonitor.WithoutControlFigure([.. Each(computer ??= Open(), "Hardware").SelectMany(Sensors)]));

    public void Dispose()
    {
        if (computer is not null)
        {
            Call(computer, "Close");
        }
    }

    private static List<Temperature> Sensors(object hardware)
    {
        Call(hardware, "Update");
        Chip? chip = Get(hardware, "HardwareType")?.ToString() switch
        {
            "Cpu" => Chip.Cpu,
            ['G', 'p', 'u', ..] => Chip.Gpu,
            _ => null,
        };
        return
        [
            .. from sensor in Each(hardware, "Sensors")
               let name = Get(sensor, "Name") as string ?? ""
               let celsius = Get(sensor, "Value") as float?
               where chip is not null && celsius is not null && Get(sensor, "SensorType")?.ToString() == "Temperature"
                   && HardwareMonitor.Counts(name)
               select new Temperature(chip!.Value, name, celsius.Value),
            .. Each(hardware, "SubHardware").SelectMany(Sensors),
        ];
    }

    private static object? Get(object owner, string property) => owner.GetType().GetProperty(property)?.GetValue(owner);

    private static IEnumerable<object> Each(object owner, string property) =>
        (Get(owner, property) as IEnumerable)?.Cast<object>() ?? [];

    private static void Call(object owner, string method) =>
        (owner.GetType().GetMethod(method, []) ?? throw new MissingMethodException(owner.GetType().Name, method))
            .Invoke(owner, null);

    /// <summary>Such a build loads, and then fails on a method that .NET lacks.</summary>
    private bool IsForNetFramework()
    {
        using var file = new PEReader(File.OpenRead(path));
        var metadata = file.HasMetadata ? file.GetMetadataReader() : null;
        return metadata?.AssemblyReferences.Any(
            name => metadata.GetString(metadata.GetAssemblyReference(name).Name) == "mscorlib") == true;
    }

    private object Open()
    {
        if (IsForNetFramework())
        {
            throw new RefusalException(
                $"{path} is built for .NET Framework, and does not run on .NET 10. "
                + "Take the library from the release's .NET 10 download (0.9.5 or later), "
                + "or set health.libre_hardware_monitor to the program's web server.");
        }

        var type = Assembly.LoadFrom(path).GetType("LibreHardwareMonitor.Hardware.Computer")
            ?? throw new RefusalException(
                $"{path} is not LibreHardwareMonitorLib. Check health.libre_hardware_monitor.");
        var opened = Activator.CreateInstance(type)!;
        type.GetProperty("IsCpuEnabled")?.SetValue(opened, true);
        type.GetProperty("IsGpuEnabled")?.SetValue(opened, true);
        Call(opened, "Open");
        return opened;
    }
}

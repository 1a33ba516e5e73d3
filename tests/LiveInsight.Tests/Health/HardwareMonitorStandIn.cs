// A stand-in for LibreHardwareMonitorLib, with the names that its documentation gives.
namespace LibreHardwareMonitor.Hardware;

internal enum HardwareType
{
    Motherboard,
    Cpu,
    GpuNvidia,
}

internal enum SensorType
{
    Load,
    Temperature,
}

internal sealed record Sensor(string Name, SensorType SensorType, float? Value);

internal sealed class Part(HardwareType type, params Sensor[] sensors)
{
    public HardwareType HardwareType { get; } = type;

    public Sensor[] Sensors { get; private set; } = [];

    public Part[] SubHardware { get; init; } = [];

    public void Update() => Sensors = sensors;
}

internal sealed class Computer
{
    public bool IsCpuEnabled { get; set; }

    public bool IsGpuEnabled { get; set; }

    public IList<Part> Hardware { get; private set; } = [];

    public void Open() => Hardware = !IsCpuEnabled || !IsGpuEnabled ? [] :
    [
        new(
            HardwareType.Cpu,
            new("CPU Package", SensorType.Temperature, 61.5f),
            new("CPU Core #1", SensorType.Temperature, null),
            new("CPU Core #1 Distance to TjMax", SensorType.Temperature, 88),
            new("CPU Total", SensorType.Load, 99)),
        new(HardwareType.Motherboard, new Sensor("System", SensorType.Temperature, 30))
        {
            SubHardware = [new(HardwareType.GpuNvidia, new Sensor("GPU Core", SensorType.Temperature, 48))],
        },
    ];

    public void Close() => Hardware = [];
}

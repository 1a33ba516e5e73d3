using System.Collections;
using System.Net.Http.Headers;
using System.Reflection;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Health;

/// <summary>Which of LibreHardwareMonitor's temperature sensors count.</summary>
internal static class HardwareMonitor
{
    public const string Name = "LibreHardwareMonitor";

    // A distance to the limit is typed as a temperature too. The others run hotter by design than the limits mean.
    private static readonly string[] LeftOut = ["Distance to TjMax", "Hot Spot", "Junction", "GPU Memory", "GPU VR"];

    public static bool Counts(string sensor) => !LeftOut.Any(words => sensor.Contains(words, StringComparison.OrdinalIgnoreCase));

    /// <summary>Tctl is a fan-control figure that reads high, so it gives way to the die's own.</summary>
    public static List<Temperature> WithoutControlFigure(List<Temperature> readings) =>
        readings.Exists(reading => reading.Sensor == "Core (Tdie)") ? readings.FindAll(reading => reading.Sensor != "Core (Tctl)") : readings;
}

/// <summary>LibreHardwareMonitor's web server, which gives a tree of sensors as <c>data.json</c>.</summary>
internal sealed class HardwareMonitorServer(Uri url) : IThermometer, IDisposable
{
    private readonly Uri data = new(
        url.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped) + (url.AbsolutePath.EndsWith('/') ? "data.json" : ""));

    private readonly HttpClient http = new()
    {
        MaxResponseContentBufferSize = 8 << 20,
        DefaultRequestHeaders =
        {
            Authorization = url.UserInfo.Length == 0
                ? null
                : new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo)))),
        },
    };

    public string Name => HardwareMonitor.Name;

    public async Task<List<Temperature>> ReadAsync(CancellationToken cancel) =>
        HardwareMonitor.WithoutControlFigure([.. Sensors(JsonElement.Parse(await http.GetStringAsync(data, cancel)))]);

    public void Dispose() => http.Dispose();

    private static IEnumerable<Temperature> Sensors(JsonElement node)
    {
        string Text(string name) => node.TryGetProperty(name, out var value) ? value.ToString() : "";

        Chip? chip = Text("SensorId").Split('/') switch
        {
            [_, "intelcpu" or "amdcpu", ..] => Chip.Cpu,
            [_, ['g', 'p', 'u', ..], ..] => Chip.Gpu,
            _ => null,
        };
        if (chip is not null && Text("Type") == "Temperature" && HardwareMonitor.Counts(Text("Text"))
            && (Celsius(Text("RawValue")) ?? Celsius(Text("Value"))) is { } celsius)
        {
            return [new Temperature(chip.Value, Text("Text"), celsius)];
        }

        return node.TryGetProperty("Children", out var children) ? children.EnumerateArray().SelectMany(Sensors) : [];
    }

    /// <summary>A number, or text in the machine's own language: <c>45,0 °C</c>, <c>113.0 °F</c>.</summary>
    private static double? Celsius(string text)
    {
        var degrees = KernelFiles.Number(text.Split('°')[0].Trim().Replace(',', '.'));
        return !double.IsFinite(degrees ?? 0) ? null : text.EndsWith('F') ? (degrees - 32) * 5 / 9 : degrees;
    }
}

/// <summary>LibreHardwareMonitorLib, loaded from its path when first asked, and called by reflection so that the build needs no reference.</summary>
internal sealed class HardwareMonitorLibrary(string path) : IThermometer, IDisposable
{
    private object? computer;

    public string Name => HardwareMonitor.Name;

    public Task<List<Temperature>> ReadAsync(CancellationToken cancel) =>
        Task.FromResult(HardwareMonitor.WithoutControlFigure([.. Each(computer ??= Open(), "Hardware").SelectMany(Sensors)]));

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

    private static IEnumerable<object> Each(object owner, string property) => (Get(owner, property) as IEnumerable)?.Cast<object>() ?? [];

    private static void Call(object owner, string method) =>
        (owner.GetType().GetMethod(method, []) ?? throw new MissingMethodException(owner.GetType().Name, method)).Invoke(owner, null);

    private object Open()
    {
        var type = Assembly.LoadFrom(path).GetType("LibreHardwareMonitor.Hardware.Computer")
            ?? throw new RefusalException($"{path} is not LibreHardwareMonitorLib. Check health.libre_hardware_monitor.");
        var opened = Activator.CreateInstance(type)!;
        type.GetProperty("IsCpuEnabled")?.SetValue(opened, true);
        type.GetProperty("IsGpuEnabled")?.SetValue(opened, true);
        Call(opened, "Open");
        return opened;
    }
}

using System.Text.Json;

namespace LiveInsight.Health;

/// <summary>LibreHardwareMonitor's web server, which gives a tree of sensors as <c>data.json</c>.</summary>
internal sealed class HardwareMonitorServer(Uri url) : IThermometer, IDisposable
{
    private readonly Uri data = new(
        url.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped)
            + (url.AbsolutePath.EndsWith('/') ? "data.json" : ""));

    private readonly HttpClient http = new()
    {
        MaxResponseContentBufferSize = 8 << 20,
        DefaultRequestHeaders = { Authorization = Credentials.In(url)?.BasicHeader },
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

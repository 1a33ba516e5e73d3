using static LiveInsight.Health.KernelFiles;

namespace LiveInsight.Health;

/// <summary>
/// Linux's hwmon drivers, and its thermal zones for a chip that no driver covers. Both give thousandths of a degree.
/// </summary>
internal sealed class KernelSensors(string root) : IThermometer
{
    private static readonly string[] CpuDrivers =
        ["coretemp", "k10temp", "k8temp", "zenpower", "x86_pkg_temp", "via_cputemp"];
    private static readonly string[] GpuDrivers = ["amdgpu", "radeon", "nouveau", "i915", "xe"];

    public string Name => "kernel sensors";

    public Task<List<Temperature>> ReadAsync(CancellationToken cancel)
    {
        var drivers = Entries(Path.Combine(root, "sys/class/hwmon"), "hwmon*").SelectMany(ReadDriver).ToList();
        var zones =
            from zone in Entries(Path.Combine(root, "sys/class/thermal"), "thermal_zone*")
            let type = Text(zone, "type") ?? ""
            let chip = ChipOf(type)
            where chip is not null && drivers.All(reading => reading.Chip != chip)
            let celsius = Number(Text(zone, "temp")) / 1000
            where celsius is not null
            select new Temperature(chip.Value, type, celsius.Value);
        return Task.FromResult<List<Temperature>>([.. drivers, .. zones]);
    }

    /// <summary>Null for a disk, a battery or a board sensor such as <c>acpitz</c>.</summary>
    private static Chip? ChipOf(string name) =>
        CpuDrivers.Contains(name) || name.StartsWith("cpu", StringComparison.OrdinalIgnoreCase) ? Chip.Cpu
        : GpuDrivers.Contains(name) || name.StartsWith("gpu", StringComparison.OrdinalIgnoreCase) ? Chip.Gpu
        : null;

    private static IEnumerable<Temperature> ReadDriver(string folder)
    {
        if (Text(folder, "name") is not { } driver || ChipOf(driver) is not { } chip)
        {
            return [];
        }

        var channels = Entries(folder, "temp*_input")
            .Select(input => (Label: Text(input[..^"input".Length] + "label"), Celsius: Number(Text(input)) / 1000))
            .Where(channel => channel.Celsius > 0)
            .ToList();

        // Tctl is a fan-control figure that reads high. A card's junction and memory run hotter by design than its
        // limits mean.
        var hasDie = channels.Exists(channel => channel.Label == "Tdie");
        var hasEdge = channels.Exists(channel => channel.Label == "edge");
        return channels
            .Where(channel => hasEdge ? channel.Label == "edge" : !(hasDie && channel.Label == "Tctl"))
            .Select(channel => new Temperature(chip, $"{driver} {channel.Label}".TrimEnd(), channel.Celsius!.Value));
    }
}

using static LiveInsight.Health.KernelFiles;

namespace LiveInsight.Health;

/// <summary>
/// Load from <c>/proc</c>, or from the tightest control group (version 1 or 2) where one sets a limit.
/// </summary>
internal sealed class LinuxLoad(string root, TimeProvider clock) : ILoadProbe
{
    // Their traffic stays on the machine, or is counted again on a real card.
    private static readonly string[] VirtualCards = ["veth", "docker", "br-", "virbr"];

    private readonly long started = clock.GetTimestamp();

    public CpuTime? Cpu()
    {
        var allowed = Table(root, "proc/self/status").Find(words => words is ["Cpus_allowed_list", _])?[1];
        var cores = Table(root, "proc/stat")
            .Where(words =>
                words is [['c', 'p', 'u', _, ..], _, _, _, _, _, ..] && IsListed(Number(words[0][3..]), allowed))
            .Select(words => words.Skip(1).Take(8).Select(ticks => Number(ticks) ?? 0).ToArray())
            .ToList();
        var (quota, used) = Groups("cpu").Select(CpuLimit).Where(group => group is { Cores: > 0, Seconds: not null })
            .DefaultIfEmpty()
            .MinBy(group => group.Cores);
        if (quota < cores.Count)
        {
            return new CpuTime(used!.Value, quota.Value * clock.GetElapsedTime(started).TotalSeconds);
        }

        // The fourth and fifth figures are idle and waiting for a disk.
        return cores.Count == 0
            ? null
            : new CpuTime(cores.Sum(core => core.Sum() - core[3] - core[4]), cores.Sum(core => core.Sum()));
    }

    public double? MemoryPercent()
    {
        var machine = Table(root, "proc/meminfo");
        var total = machine.Value("MemTotal") * 1024;
        return Groups("memory")
            .Select(group =>
                (Group: group, Limit: Number(Text(group, "memory.max") ?? Text(group, "memory.limit_in_bytes"))))
            .Where(group => group.Limit > 0 && group.Limit < total)
            .Select(group => 100 * MemoryHeld(group.Group) / group.Limit)
            .Append(100 * (1 - (machine.Value("MemAvailable") * 1024 / total)))
            .Max();
    }

    public Traffic? Network()
    {
        var cards = Table(root, "proc/net/dev").Skip(2).Where(words => words.Length > 9).ToList();
        var real = cards.FindAll(words =>
            words[0] != "lo" && !VirtualCards.Any(prefix => words[0].StartsWith(prefix, StringComparison.Ordinal)));
        return cards.Count == 0
            ? null
            : new Traffic(
                (long)real.Sum(words => Number(words[9]) ?? 0), (long)real.Sum(words => Number(words[1]) ?? 0));
    }

    /// <param name="list">Such as <c>0-3,8</c>; null holds every core.</param>
    private static bool IsListed(double? core, string? list) =>
        list is null || list.Split(',').Select(range => range.Split('-'))
            .Any(ends => core >= Number(ends[0]) && core <= Number(ends[^1]));

    /// <summary>Without cached files, which the kernel gives back when memory is wanted.</summary>
    private static double? MemoryHeld(string group)
    {
        var detail = Table(group, "memory.stat");
        double Cached(string name) => detail.Value($"total_{name}") ?? detail.Value(name) ?? 0;

        return Number(Text(group, "memory.current") ?? Text(group, "memory.usage_in_bytes"))
            - Cached("inactive_file") - Cached("active_file");
    }

    private static (double? Cores, double? Seconds) CpuLimit(string group) =>
        Table(group, "cpu.max") is [[var quota, var period]]
        ? (Number(quota) / Number(period), Table(group, "cpu.stat").Value("usage_usec") / 1e6)
        : (Number(Text(group, "cpu.cfs_quota_us")) / Number(Text(group, "cpu.cfs_period_us")),
            Number(Text(group, "cpuacct.usage")
                ?? Text(
                    group.Replace("cgroup/cpu", "cgroup/cpuacct", StringComparison.Ordinal), "cpuacct.usage")) / 1e9);

    /// <summary>
    /// The folders of this process's group and of those above it. Inside a container only the top one may exist.
    /// </summary>
    private IEnumerable<string> Groups(string controller)
    {
        var lines = (Text(root, "proc/self/cgroup") ?? "").Split('\n').Select(line => line.Split(':', 3))
            .Where(line => line.Length == 3)
            .ToList();
        var own = lines.Find(line => line[1].Split(',').Contains(controller));
        var mount = Path.Combine(root, "sys/fs/cgroup", own is null ? "" : controller);
        var steps = ((own ?? lines.Find(line => line[1] == ""))?[2] ?? "")
            .Split('/', StringSplitOptions.RemoveEmptyEntries);
        return Enumerable.Range(0, steps.Length + 1).Select(depth => Path.Combine([mount, .. steps[..depth]]));
    }
}

using System.Runtime.InteropServices;

namespace LiveInsight.Health;

internal sealed partial class WindowsLoad : ILoadProbe
{
    /// <summary>Kernel time includes idle time.</summary>
    public CpuTime? Cpu() =>
        GetSystemTimes(out var idle, out var kernel, out var user)
            ? new CpuTime(kernel + user - idle, kernel + user)
            : null;

    public double? MemoryPercent()
    {
        // MEMORYSTATUSEX: its own size and the load in 32 bits each, then the total and the available bytes, and five
        // more.
        Span<ulong> status = [64, 0, 0, 0, 0, 0, 0, 0];
        return GlobalMemoryStatusEx(status) ? 100 * (1 - ((double)status[2] / status[1])) : null;
    }

    [LibraryImport("kernel32.dll")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetSystemTimes(out long idle, out long kernel, out long user);

    [LibraryImport("kernel32.dll")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GlobalMemoryStatusEx(Span<ulong> status);
}

internal sealed partial class MacLoad : ILoadProbe
{
    private const string LibSystem = "/usr/lib/libSystem.dylib";
    private const int HostCpuLoadInfo = 3;

    private readonly uint host = HostSelf();

    public CpuTime? Cpu()
    {
        // User, system, idle, nice.
        Span<uint> ticks = [0, 0, 0, 0];
        var count = (uint)ticks.Length;
        if (HostStatistics(host, HostCpuLoadInfo, ticks, ref count) != 0)
        {
            return null;
        }

        var busy = (double)ticks[0] + ticks[1] + ticks[3];
        return new CpuTime(busy, busy + ticks[2]);
    }

    /// <summary>From the share that is free, as <c>memory_pressure</c> shows it.</summary>
    public double? MemoryPercent()
    {
        nuint size = sizeof(int);
        return SystemValue("kern.memorystatus_level", out var free, ref size, 0, 0) == 0 ? 100 - free : null;
    }

    [LibraryImport(LibSystem, EntryPoint = "mach_host_self")]
    private static partial uint HostSelf();

    [LibraryImport(LibSystem, EntryPoint = "host_statistics")]
    private static partial int HostStatistics(uint host, int flavour, Span<uint> info, ref uint count);

    [LibraryImport(LibSystem, EntryPoint = "sysctlbyname", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SystemValue(string name, out int value, ref nuint size, nint newValue, nuint newSize);
}

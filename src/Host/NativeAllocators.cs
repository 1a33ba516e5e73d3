using System.Runtime.InteropServices;

namespace LiveInsight.Host;

/// <summary>
/// DuckDB and librdkafka free tens of megabytes with every batch and ask for them again with the next. Left alone,
/// their allocators on Linux hand those pages back to the system each time, and getting them again took a fifth of a
/// bulk load's CPU time.
/// </summary>
internal static partial class NativeAllocators
{
    // From glibc's malloc.h.
    private const int TrimThreshold = -1, TopPad = -2, MmapThreshold = -3;

    /// <summary>Call before either library is loaded. Settings in the environment stand.</summary>
    public static void KeepFreedMemory()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        _ = SetVariable("DUCKDB_JE_MALLOC_CONF", "narenas:1,dirty_decay_ms:10000,muzzy_decay_ms:0", overwrite: 0);
        if (Environment.GetEnvironmentVariable("GLIBC_TUNABLES") is null
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out _))
        {
            _ = SetMallocOption(TrimThreshold, 64 << 20);
            _ = SetMallocOption(TopPad, 4 << 20);
            _ = SetMallocOption(MmapThreshold, 16 << 20);
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetMallocOption(int option, int value);
}

using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LiveInsight.Core;

/// <summary>
/// The hashes behind name, line and transaction keys. Keys are stored, so these functions are part of the data format.
/// </summary>
internal static class KeyHash
{
    public static long Of(ReadOnlySpan<char> text, long seed = 0) =>
        Usable((long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text), seed));

    /// <summary>Folds a value into a key, through the SplitMix64 finaliser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Combine(long key, long value)
    {
        var mixed = ((ulong)key * 0x9E3779B97F4A7C15) + (ulong)value;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return Usable((long)(mixed ^ (mixed >> 31)));
    }

    // 0 and the minimum mean "unset" in a column.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Usable(long hash) => hash << 1 == 0 ? 1 : hash;
}

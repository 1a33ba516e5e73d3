using System.IO.Hashing;

namespace LiveInsight.Core;

internal static class BinaryValue
{
    private const int LongestId = 64;

    /// <summary>
    /// Hexadecimal digits, so that a binary key tells rows apart. Anything longer than a key stands as its hash.
    /// </summary>
    public static string Text(ReadOnlySpan<byte> bytes) =>
        Convert.ToHexStringLower(bytes.Length <= LongestId ? bytes : XxHash128.Hash(bytes));
}

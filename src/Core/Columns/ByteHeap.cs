namespace LiveInsight.Core;

/// <summary>
/// Holds a batch's <see cref="ColumnKind.Bytes"/> values end to end. Their cells say where each one is.
/// </summary>
internal sealed class ByteHeap
{
    private const int PageBytes = 1 << 18;
    private const int PlaceBits = 24;
    private const long PlaceMask = (1 << PlaceBits) - 1;

    private readonly List<byte[]> pages = [];
    private int used;

    public ReadOnlySpan<byte> this[long cell] =>
        pages[(int)(cell >> (2 * PlaceBits))].AsSpan((int)((cell >> PlaceBits) & PlaceMask), (int)(cell & PlaceMask));

    /// <summary>Gives the cell that stands for the value, which must be under 16 MB.</summary>
    public long Add(ReadOnlySpan<byte> value)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value.Length, PlaceMask);
        if (pages.Count == 0 || used + value.Length >= pages[^1].Length)
        {
            pages.Add(Scratch<byte>.Pool.Rent(Math.Max(PageBytes, value.Length)));
            used = 0;
        }

        value.CopyTo(pages[^1].AsSpan(used));
        used += value.Length;
        return ((pages.Count - 1L) << (2 * PlaceBits)) + ((long)(used - value.Length) << PlaceBits) + value.Length;
    }

    public void Release()
    {
        pages.ForEach(page => Scratch<byte>.Pool.Return(page));
        pages.Clear();
    }
}

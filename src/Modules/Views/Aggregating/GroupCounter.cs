using System.Runtime.CompilerServices;

namespace LiveInsight.Views;

/// <summary>
/// Counts each group once in a cell: every group, or those that have a flag. A group's pieces must come together.
/// </summary>
internal readonly ref struct GroupCounter
{
    private readonly ReadOnlySpan<long> flags;
    private readonly Span<long> counts;
    private readonly Span<int> lastCounted;

    /// <param name="flag">One of <see cref="ViewCell.Flags"/>; null counts every group.</param>
    public GroupCounter(Pieces pieces, Column? flag, ColumnBatch cells, Scratch scratch)
    {
        if (flag is null || pieces.Totals.Has(flag))
        {
            flags = pieces.Totals.Values(flag ?? ViewCell.Rows);
            counts = cells.Values(flag ?? ViewCell.Groups);
            lastCounted = scratch.Filled(cells.Count, -1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(int group, int piece, int cell, int sign)
    {
        if (!flags.IsEmpty && flags[piece] > 0 && lastCounted[cell] != group)
        {
            lastCounted[cell] = group;
            counts[cell] += sign;
        }
    }
}

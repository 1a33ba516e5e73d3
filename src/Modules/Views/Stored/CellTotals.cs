using System.Numerics;
using System.Runtime.CompilerServices;

namespace LiveInsight.Views;

/// <summary>Adds up cells by a key of the caller's. Sums are wider than a cell's, so none overflows.</summary>
internal sealed class CellTotals(Scratch scratch)
{
    private readonly KeyIndex index = new(scratch: scratch);
    private Total[] totals = scratch.Rent<Total>(64);

    public int Count => index.Count;

    public ref readonly Total this[int number] => ref totals[number];

    public int NumberOf(long key) => index.IndexOf(key);

    /// <summary>
    /// Adds a batch's cells, and gives the first of them for each key that is new. Those keys are numbered in that order.
    /// </summary>
    public List<int> Add(ColumnBatch cells, ReadOnlySpan<long> keys)
    {
        var known = index.Count;
        var numbers = cells.Count <= 4_096 ? stackalloc int[cells.Count] : new int[cells.Count];
        index.Number(keys, numbers);
        if (index.Count > totals.Length)
        {
            var old = totals.AsSpan(0, known);
            old.CopyTo(totals = scratch.Rent<Total>((int)BitOperations.RoundUpToPowerOf2((uint)index.Count)));
        }

        totals.AsSpan(known..index.Count).Fill(new Total { Maximum = Column.Missing });
        var firsts = new List<int>(index.Count - known);
        Span<long> rows = cells.Values(ViewCell.Rows), groups = cells.Values(ViewCell.Groups), flagged = cells.Values(ViewCell.Flagged);
        Span<long> maxima = cells.Values(ViewCell.Maximum), revisions = cells.Values(ViewCell.Revision);
        for (var cell = 0; cell < numbers.Length; cell++)
        {
            if (numbers[cell] == known + firsts.Count)
            {
                firsts.Add(cell);
            }

            ref var total = ref totals[numbers[cell]];
            total.Rows += rows[cell];
            total.Groups += groups[cell];
            total.Flagged += flagged[cell];
            total.Maximum = Math.Max(total.Maximum, maxima[cell]);
            total.Revision = Math.Max(total.Revision, revisions[cell]);
        }

        for (var sum = 0; sum < ViewCell.MostSums; sum++)
        {
            var values = cells.Has(ViewCell.Sums[sum]) ? cells.Values(ViewCell.Sums[sum]) : [];
            for (var cell = 0; cell < values.Length; cell++)
            {
                totals[numbers[cell]].Sums[sum] += values[cell];
            }
        }

        return firsts;
    }
}

internal struct Total
{
    public SumArray Sums;
    public long Rows;
    public long Groups;
    public long Flagged;
    public long Maximum;
    public long Revision;

    public readonly bool IsEmpty => (Rows | Groups | Flagged) == 0 && (Sums[0] | Sums[1] | Sums[2] | Sums[3]) == 0;
}

[InlineArray(ViewCell.MostSums)]
internal struct SumArray
{
    private Int128 first;
}

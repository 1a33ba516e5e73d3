using System.Runtime.CompilerServices;

namespace LiveInsight.Views;

/// <summary>The mergeable state of one row of a view.</summary>
internal struct Cell
{
    public SumArray Sums;
    public long Maximum;
    public long Rows;
    public long Groups;
    public long Flagged;

    /// <summary>A source row that has this cell's key.</summary>
    public int SourceRow;

    /// <summary>The last group counted here, and the last one counted as flagged.</summary>
    public int CountedGroup;
    public int CountedFlagged;

    public static Cell At(int sourceRow) => new() { SourceRow = sourceRow, Maximum = Column.Missing, CountedGroup = -1, CountedFlagged = -1 };

    public readonly bool IsEmpty => (Rows | Groups | Flagged) == 0 && (Sums[0] | Sums[1] | Sums[2] | Sums[3]) == 0;

    /// <summary>Writes the measures to a row whose key is filled. A sum beyond 64 bits goes on in further rows of the same key.</summary>
    public void WriteTo(ColumnBatch deltas, int row)
    {
        deltas[ViewRow.Rows, row] = Rows;
        deltas[ViewRow.Groups, row] = Groups;
        deltas[ViewRow.Flagged, row] = Flagged;
        deltas[ViewRow.Maximum, row] = Maximum;
        for (var sum = 0; sum < ViewRow.MostSums; sum++)
        {
            for (var (rest, target) = (Sums[sum], row); rest != 0; target = rest == 0 ? target : CopyKey(deltas, row))
            {
                var share = (long)Int128.Clamp(rest, -long.MaxValue, long.MaxValue);
                deltas[ViewRow.Sums[sum], target] = share;
                rest -= share;
            }
        }
    }

    private static int CopyKey(ColumnBatch deltas, int from)
    {
        var row = deltas.AddRows();
        foreach (var column in ViewRow.Key.Append(ViewRow.Revision))
        {
            deltas[column, row] = deltas[column, from];
        }

        return row;
    }
}

[InlineArray(ViewRow.MostSums)]
internal struct SumArray
{
    private Int128 first;
}

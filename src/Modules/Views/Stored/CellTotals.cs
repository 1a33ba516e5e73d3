using System.Numerics;

namespace LiveInsight.Views;

/// <summary>Adds up cells by a key of the caller's. Sums are wider than a cell's, so none overflows.</summary>
/// <param name="summed">The sums that are wanted.</param>
internal sealed class CellTotals(Scratch scratch, IReadOnlyList<Column> summed)
{
    private readonly KeyIndex index = new(scratch: scratch);

    // By the column's index; null for a column that no cell had.
    private readonly Int128[]?[] sums = new Int128[]?[ViewCell.Schema.Columns.Count];
    private readonly long[]?[] numbers = new long[]?[ViewCell.Schema.Columns.Count];

    public int Count => index.Count;

    /// <summary>The sums that any cell had.</summary>
    public Column[] FilledSums => [.. summed.Where(column => sums[column.Index] is not null)];

    /// <summary>One of <see cref="ViewCell.Counts"/> or <see cref="ViewCell.Maxima"/>.</summary>
    public long this[Column column, int number] => numbers[column.Index]?[number] ?? column.Unset;

    public Int128 Sum(Column column, int number) => sums[column.Index]?[number] ?? 0;

    public int NumberOf(long key) => index.IndexOf(key);

    /// <summary>
    /// Adds a batch's cells, and gives the first of them for each key that is new. Those keys are numbered in that
    /// order.
    /// </summary>
    public List<int> Add(ColumnBatch cells, ReadOnlySpan<long> keys)
    {
        var known = index.Count;
        var totalOf = cells.Count <= 4_096 ? stackalloc int[cells.Count] : new int[cells.Count];
        index.Number(keys, totalOf);
        var firsts = new List<int>(index.Count - known);
        for (var cell = 0; cell < totalOf.Length; cell++)
        {
            if (totalOf[cell] == known + firsts.Count)
            {
                firsts.Add(cell);
            }
        }

        foreach (var column in summed)
        {
            AddUp(cells, column, totalOf, Prepare(ref sums[column.Index], cells.Has(column), known, 0));
        }

        foreach (var column in ViewCell.Counts)
        {
            AddUp(cells, column, totalOf, Prepare(ref numbers[column.Index], cells.Has(column), known, 0));
        }

        foreach (var column in ViewCell.Maxima)
        {
            var largest = Prepare(ref numbers[column.Index], cells.Has(column), known, column.Unset);
            Pieces.KeepLargest(cells.Has(column) ? cells.Values(column) : [], totalOf, largest);
        }

        return firsts;
    }

    private static void AddUp<T>(ColumnBatch cells, Column column, ReadOnlySpan<int> totalOf, Span<T> totals)
        where T : INumber<T>
    {
        var values = cells.Has(column) ? cells.Values(column) : [];
        for (var cell = 0; cell < values.Length; cell++)
        {
            totals[totalOf[cell]] += T.CreateTruncating(values[cell]);
        }
    }

    /// <summary>Gives a column's totals room for every key, with the new ones unset.</summary>
    private Span<T> Prepare<T>(ref T[]? totals, bool isNeeded, int known, T unset)
    {
        if (totals is null && !isNeeded)
        {
            return [];
        }

        var kept = totals is null ? 0 : known;
        if (totals is null || totals.Length < index.Count)
        {
            var larger = scratch.Rent<T>((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(64, index.Count)));
            totals.AsSpan(0, kept).CopyTo(larger);
            totals = larger;
        }

        totals.AsSpan(kept..index.Count).Fill(unset);
        return totals;
    }
}

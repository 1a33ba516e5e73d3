namespace LiveInsight.Views;

/// <summary>Makes one cell of all that share a key, with their latest revision.</summary>
internal sealed class CellMerger : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly ColumnBatch keys = new(ViewCell.Schema);
    private readonly CellTotals totals;

    public CellMerger() => totals = new CellTotals(scratch, ViewCell.Sums);

    /// <summary>The number of keys.</summary>
    public int Count => keys.Count;

    public void Add(ColumnBatch cells)
    {
        using var brief = new Scratch();
        var hashes = brief.Filled(cells.Count, 0L);
        var columns = ViewCell.Key.Where(cells.Has).ToList();
        foreach (var column in columns)
        {
            // Zeros add nothing, so a key is the same whether its batch has a column of them or lacks that column.
            var values = cells.Values(column);
            for (var cell = 0; cell < values.Length; cell++)
            {
                hashes[cell] += values[cell] == 0 ? 0 : KeyHash.Combine(column.Seed, values[cell]);
            }
        }

        int[] firsts = [.. totals.Add(cells, hashes)];
        var first = keys.AddRows(firsts.Length);
        columns.ForEach(column => ColumnBatch.Gather(cells.Values(column), firsts, keys.Values(column)[first..]));
    }

    /// <summary>The merged cells, by rising start.</summary>
    public ColumnBatch Merged() => Cells(ByStart());

    /// <summary>The merged cells of one change, without those that cancel out.</summary>
    public ColumnBatch Difference()
    {
        var sums = totals.FilledSums;
        bool LowersMaximum(int number) => totals[ViewCell.RemovedMaximum, number] > totals[ViewCell.Maximum, number];
        bool Changes(int number) => totals[ViewCell.RemovedMaximum, number] != totals[ViewCell.Maximum, number]
            || ViewCell.Counts.Any(count => totals[count, number] != 0)
            || sums.Any(sum => totals.Sum(sum, number) != 0);

        var kept = Array.FindAll(ByStart(), Changes);
        var cells = Cells(kept);
        for (var cell = 0; cell < kept.Length; cell++)
        {
            // A value that gave way to one as large leaves no doubt about the maximum.
            if (!LowersMaximum(kept[cell]))
            {
                cells.Put(ViewCell.RemovedMaximum, cell, Column.Missing);
            }
        }

        return cells;
    }

    /// <summary>An empty cell for each key.</summary>
    public ColumnBatch Emptied(long revision)
    {
        var cells = keys.Take(ByStart());
        cells.Values(ViewCell.Revision).Fill(revision);
        return cells;
    }

    public void Dispose()
    {
        keys.Release();
        scratch.Dispose();
    }

    private ColumnBatch Cells(int[] numbers)
    {
        var cells = keys.Take(numbers);
        foreach (var column in ViewCell.Counts.Concat(ViewCell.Maxima))
        {
            for (var cell = 0; cell < numbers.Length; cell++)
            {
                cells.Put(column, cell, totals[column, numbers[cell]]);
            }
        }

        foreach (var column in totals.FilledSums)
        {
            for (var cell = 0; cell < numbers.Length; cell++)
            {
                WriteSum(totals.Sum(column, numbers[cell]), column, cells, cell);
            }
        }

        return cells;
    }

    /// <summary>A sum beyond 64 bits goes on in further cells of the same key.</summary>
    private static void WriteSum(Int128 sum, Column column, ColumnBatch cells, int cell)
    {
        for (var target = cell; sum != 0; target = sum == 0 ? target : CopyKey(cells, cell))
        {
            var share = (long)Int128.Clamp(sum, -long.MaxValue, long.MaxValue);
            cells[column, target] = share;
            sum -= share;
        }
    }

    private static int CopyKey(ColumnBatch cells, int from)
    {
        var cell = cells.AddRows();
        foreach (var column in ViewCell.Key.Append(ViewCell.Revision))
        {
            cells[column, cell] = cells[column, from];
        }

        return cell;
    }

    private int[] ByStart()
    {
        var numbers = Enumerable.Range(0, keys.Count).ToArray();
        var starts = scratch.Rent<long>(keys.Count).AsSpan(0, keys.Count);
        keys.Values(ViewCell.Start).CopyTo(starts);
        starts.Sort(numbers.AsSpan());
        return numbers;
    }
}

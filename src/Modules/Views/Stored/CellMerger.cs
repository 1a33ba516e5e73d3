namespace LiveInsight.Views;

/// <summary>Makes one cell of all that share a key, with their latest revision.</summary>
internal sealed class CellMerger : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly ColumnBatch keys = new(ViewCell.Schema);
    private readonly CellTotals totals;

    public CellMerger() => totals = new CellTotals(scratch);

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
    /// <param name="keepEmpty">Keeps keys whose cells cancel out.</param>
    public ColumnBatch Merged(bool keepEmpty)
    {
        var kept = ByStart().Where(number => keepEmpty || !totals[number].IsEmpty).ToArray();
        var cells = keys.Take(kept);
        for (var cell = 0; cell < kept.Length; cell++)
        {
            Write(totals[kept[cell]], cells, cell);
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

    /// <summary>A sum beyond 64 bits goes on in further cells of the same key.</summary>
    private static void Write(in Total total, ColumnBatch cells, int cell)
    {
        cells[ViewCell.Rows, cell] = total.Rows;
        cells[ViewCell.Groups, cell] = total.Groups;
        cells[ViewCell.Flagged, cell] = total.Flagged;
        cells[ViewCell.Maximum, cell] = total.Maximum;
        cells[ViewCell.Revision, cell] = total.Revision;
        for (var sum = 0; sum < ViewCell.MostSums; sum++)
        {
            for (var (rest, target) = (total.Sums[sum], cell); rest != 0; target = rest == 0 ? target : CopyKey(cells, cell))
            {
                var share = (long)Int128.Clamp(rest, -long.MaxValue, long.MaxValue);
                cells[ViewCell.Sums[sum], target] = share;
                rest -= share;
            }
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

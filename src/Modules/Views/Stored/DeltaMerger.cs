namespace LiveInsight.Views;

internal static class DeltaMerger
{
    /// <summary>One row for each key, with its latest revision.</summary>
    /// <param name="keepEmpty">Keeps keys whose deltas cancel out.</param>
    public static ColumnBatch Merge(ColumnBatch deltas, bool keepEmpty)
    {
        var index = new KeyIndex();
        var cells = new Cell[deltas.Count];
        var revisions = new long[deltas.Count];
        for (var row = 0; row < deltas.Count; row++)
        {
            long key = 0;
            foreach (var column in ViewRow.Key)
            {
                key = KeyHash.Combine(key, deltas[column, row]);
            }

            var known = index.Count;
            var number = index.Add(key);
            ref var cell = ref cells[number];
            cell = number == known ? Cell.At(row) : cell;
            cell.Rows += deltas[ViewRow.Rows, row];
            cell.Groups += deltas[ViewRow.Groups, row];
            cell.Flagged += deltas[ViewRow.Flagged, row];
            cell.Maximum = Math.Max(cell.Maximum, deltas[ViewRow.Maximum, row]);
            revisions[number] = Math.Max(revisions[number], deltas[ViewRow.Revision, row]);
            for (var sum = 0; sum < ViewRow.MostSums; sum++)
            {
                cell.Sums[sum] += deltas[ViewRow.Sums[sum], row];
            }
        }

        var merged = new ColumnBatch(ViewRow.Schema, index.Count);
        for (var number = 0; number < index.Count; number++)
        {
            if (keepEmpty || !cells[number].IsEmpty)
            {
                var row = merged.AddRows();
                Array.ForEach(ViewRow.Key, column => merged[column, row] = deltas[column, cells[number].SourceRow]);
                merged[ViewRow.Revision, row] = revisions[number];
                cells[number].WriteTo(merged, row);
            }
        }

        return merged;
    }
}

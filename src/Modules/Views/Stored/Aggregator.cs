using System.Runtime.InteropServices;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Views;

/// <summary>Folds a batch of facts into view deltas. A cell's key is the sum of its window's hash and its name keys, which are hashes too.</summary>
internal sealed class Aggregator(Facts facts, ColumnBatch rows)
{
    private readonly GroupOrder order = new(rows);
    private readonly KeyIndex index = new(rows.Count);
    private readonly Dictionary<Window, long[]> windowKeys = [];

    public void AddTotals(IReadOnlyList<StoredView> views, ColumnBatch deltas) => Add(views, deltas, withSums: true, sign: 1);

    public void AddGroupCounts(IReadOnlyList<StoredView> views, ColumnBatch deltas, int sign) => Add(views, deltas, withSums: false, sign);

    private void Add(IReadOnlyList<StoredView> views, ColumnBatch deltas, bool withSums, int sign)
    {
        var cells = Scratch<Cell>.Pool.Rent(rows.Count);
        var cellNumbers = Scratch<int>.Pool.Rent(rows.Count);
        var cellKeys = Scratch<long>.Pool.Rent(rows.Count);
        var cellOf = cellNumbers.AsSpan(0, rows.Count);
        var keys = cellKeys.AsSpan(0, rows.Count);

        // Views that differ only in dimensions that this batch lacks have the same cells.
        foreach (var alike in views.GroupBy(view => (view.Window, string.Join(',', view.Dimensions.Where(rows.Has)))))
        {
            var used = cells.AsSpan(0, FindCells(alike.First(), keys, cellOf, cells));
            if (withSums)
            {
                Accumulate(cellOf, used);
            }

            CountGroups(keys, WindowKeys(alike.Key.Window), cellOf, used, sign);
            foreach (var view in alike)
            {
                Write(view, used, deltas);
            }
        }

        Scratch<Cell>.Pool.Return(cells);
        Scratch<int>.Pool.Return(cellNumbers);
        Scratch<long>.Pool.Return(cellKeys);
        Array.ForEach([.. windowKeys.Values], window => Scratch<long>.Pool.Return(window));
        windowKeys.Clear();
    }

    private int FindCells(StoredView view, Span<long> keys, Span<int> cellOf, Cell[] cells)
    {
        WindowKeys(view.Window).CopyTo(keys);
        foreach (var dimension in view.Dimensions.Where(rows.Has))
        {
            var names = rows.Values(dimension);
            for (var row = 0; row < names.Length; row++)
            {
                keys[row] += names[row];
            }
        }

        index.Clear();
        var cell = 0;
        for (var row = 0; row < keys.Length; row++)
        {
            if (row == 0 || keys[row] != keys[row - 1])
            {
                var known = index.Count;
                cell = index.Add(keys[row]);
                if (cell == known)
                {
                    cells[cell] = Cell.At(row);
                }
            }

            cellOf[row] = cell;
        }

        return index.Count;
    }

    private void Accumulate(Span<int> cellOf, Span<Cell> cells)
    {
        var largest = facts.Maximum is { } maximum ? rows.Values(maximum) : [];
        for (var row = 0; row < cellOf.Length; row++)
        {
            ref var cell = ref cells[cellOf[row]];
            cell.Rows++;
            cell.Maximum = largest.IsEmpty ? cell.Maximum : Math.Max(cell.Maximum, largest[row]);
        }

        for (var sum = 0; sum < facts.Sums.Count; sum++)
        {
            var values = rows.Has(facts.Sums[sum]) ? rows.Values(facts.Sums[sum]) : [];
            for (var row = 0; row < values.Length; row++)
            {
                cells[cellOf[row]].Sums[sum] += values[row] == Column.Missing ? 0 : values[row];
            }
        }
    }

    /// <summary>Counts each group once for every combination of dimensions that it touches, in the window of its first row there.</summary>
    private void CountGroups(Span<long> keys, Span<long> windows, Span<int> cellOf, Span<Cell> cells, int sign)
    {
        var flags = facts.Flag is { } flag && rows.Has(flag) ? rows.Values(flag) : [];
        var firstCells = new Dictionary<long, int>();
        for (var group = 0; group < order.Count; group++)
        {
            var members = order.RowsOf(group);
            var spansWindows = windows[members[0]] != windows[members[^1]];
            firstCells.Clear();
            foreach (var row in members)
            {
                var home = cellOf[row];
                if (spansWindows)
                {
                    ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(firstCells, keys[row] - windows[row], out var seen);
                    home = first = seen ? first : home;
                }

                ref var cell = ref cells[home];
                if (cell.CountedGroup != group)
                {
                    cell.CountedGroup = group;
                    cell.Groups += sign;
                }

                if (!flags.IsEmpty && flags[row] == 1 && cell.CountedFlagged != group)
                {
                    cell.CountedFlagged = group;
                    cell.Flagged += sign;
                }
            }
        }
    }

    private void Write(StoredView view, Span<Cell> cells, ColumnBatch deltas)
    {
        var first = deltas.AddRows(cells.Length);
        deltas.Values(ViewRow.View)[first..].Fill(view.Id);
        Copy(EventColumns.TimeZone, cells, deltas.Values(ViewRow.TimeZone)[first..]);
        for (var dimension = 0; dimension < view.Dimensions.Count; dimension++)
        {
            if (rows.Has(view.Dimensions[dimension]))
            {
                Copy(view.Dimensions[dimension], cells, deltas.Values(ViewRow.Dimensions[dimension])[first..]);
            }
        }

        for (var cell = 0; cell < cells.Length; cell++)
        {
            (deltas[ViewRow.Start, first + cell], deltas[ViewRow.UtcOffset, first + cell]) = WindowOf(view.Window, cells[cell].SourceRow);
            cells[cell].WriteTo(deltas, first + cell);
        }
    }

    private void Copy(Column column, Span<Cell> cells, Span<long> target)
    {
        var values = rows.Values(column);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            target[cell] = values[cells[cell].SourceRow];
        }
    }

    private (long Start, long Offset) WindowOf(Window window, int row)
    {
        var offset = rows[UtcOffset, row];
        return (window.Start((rows[Time, row] / EventTime.MicrosPerSecond) + offset), window.IsCalendar ? 0 : offset);
    }

    private Span<long> WindowKeys(Window window)
    {
        if (windowKeys.TryGetValue(window, out var known))
        {
            return known.AsSpan(0, rows.Count);
        }

        var keys = (windowKeys[window] = Scratch<long>.Pool.Rent(rows.Count)).AsSpan(0, rows.Count);
        Span<long> times = rows.Values(window.IsCalendar ? Day : Time), zones = rows.Values(EventColumns.TimeZone);
        for (var row = 0; row < keys.Length; row++)
        {
            if (row > 0 && times[row] == times[row - 1] && zones[row] == zones[row - 1])
            {
                keys[row] = keys[row - 1];
                continue;
            }

            var (start, offset) = WindowOf(window, row);
            keys[row] = KeyHash.Combine(KeyHash.Combine(zones[row], start), offset);
        }

        return keys;
    }
}

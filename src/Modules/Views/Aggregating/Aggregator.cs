using System.Runtime.InteropServices;

namespace LiveInsight.Views;

/// <summary>
/// Folds a batch of facts into the cells of views. A cell's key is the sum of its window's hash and its names' keys,
/// which are hashes too.
/// </summary>
internal static class Aggregator
{
    /// <param name="take">Given each view's cells, which are good until it returns.</param>
    public static void AddTotals(
        Facts facts, ColumnBatch rows, IReadOnlyList<StoredView> views, Action<ColumnBatch> take) =>
        Fold(facts, rows, views, new Request(WithSums: true, Sign: 1, take));

    /// <summary>The cells that cancel those of <see cref="AddTotals"/>.</summary>
    public static void RemoveTotals(
        Facts facts, ColumnBatch rows, IReadOnlyList<StoredView> views, Action<ColumnBatch> take) =>
        Fold(facts, rows, views, new Request(WithSums: true, Sign: -1, take));

    public static void AddGroupCounts(
        Facts facts, ColumnBatch rows, IReadOnlyList<StoredView> views, int sign, Action<ColumnBatch> take) =>
        Fold(facts, rows, views, new Request(WithSums: false, sign, take));

    private static void Fold(Facts facts, ColumnBatch rows, IReadOnlyList<StoredView> views, Request request)
    {
        if (rows.Count == 0)
        {
            return;
        }

        using var lines = new Pieces(facts, rows);
        using var runs = lines.Runs(views.SelectMany(view => view.Dimensions).Distinct(), out var steady);

        // Views that differ only in dimensions that this batch lacks have the same cells.
        foreach (var alike in views.GroupBy(view => (view.Window, string.Join(',', view.Dimensions.Where(rows.Has)))))
        {
            Fold(runs is not null && alike.First().Dimensions.All(steady.Contains) ? runs : lines, [.. alike], request);
        }
    }

    private static void Fold(Pieces pieces, List<StoredView> alike, Request request)
    {
        using var scratch = new Scratch();
        var windows = pieces.WindowsOf(alike[0].Window).Keys;
        var keys = KeysOf(pieces, alike[0], windows, scratch);
        var cellOf = scratch.Rent<int>(pieces.Count).AsSpan(0, pieces.Count);
        var index = new KeyIndex(pieces.Count, scratch);
        index.Number(keys, cellOf);

        var sources = scratch.Rent<int>(index.Count).AsSpan(0, index.Count);
        for (var piece = 0; piece < cellOf.Length; piece++)
        {
            sources[cellOf[piece]] = piece;
        }

        var cells = NewCells(sources.Length);
        CountGroups(pieces, keys, windows, cellOf, cells, request.Sign);
        if (request.WithSums && pieces.MayOverflow)
        {
            // Each piece's sums then stand in a cell of their own.
            Emit(pieces, alike, sources, cells, request);
            cells = NewCells(pieces.Count);
            sources = cellOf = Enumerable.Range(0, pieces.Count).ToArray();
        }

        if (request.WithSums)
        {
            pieces.AddTo(cells, cellOf);
            if (request.Sign < 0)
            {
                Reverse(cells);
            }
        }

        Emit(pieces, alike, sources, cells, request);
    }

    private static void Reverse(ColumnBatch cells)
    {
        foreach (var column in ViewCell.Sums.Append(ViewCell.Rows).Where(cells.Has))
        {
            foreach (ref var value in cells.Values(column))
            {
                value = -value;
            }
        }

        cells.Values(ViewCell.Maximum).CopyTo(cells.Values(ViewCell.RemovedMaximum));
        cells.Values(ViewCell.Maximum).Fill(Column.Missing);
    }

    private static ColumnBatch NewCells(int count)
    {
        var cells = new ColumnBatch(ViewCell.Schema, count);
        cells.AddRows(count);
        return cells;
    }

    private static Span<long> KeysOf(Pieces pieces, StoredView view, long[] windows, Scratch scratch)
    {
        var keys = scratch.Rent<long>(pieces.Count).AsSpan(0, pieces.Count);
        windows.AsSpan(0, keys.Length).CopyTo(keys);
        foreach (var dimension in view.Dimensions.Where(pieces.Keys.Has))
        {
            var names = pieces.Keys.Values(dimension);
            for (var piece = 0; piece < keys.Length; piece++)
            {
                keys[piece] += names[piece];
            }
        }

        return keys;
    }

    /// <summary>
    /// Counts each group once for every combination of dimensions that it touches, in the window of its first row
    /// there.
    /// </summary>
    private static void CountGroups(
        Pieces pieces, Span<long> keys, long[] windows, Span<int> cellOf, ColumnBatch cells, int sign)
    {
        using var scratch = new Scratch();
        var all = new GroupCounter(pieces, null, cells, scratch);
        var firstFlagged = new GroupCounter(pieces, ViewCell.Flags[0], cells, scratch);
        var secondFlagged = new GroupCounter(pieces, ViewCell.Flags[1], cells, scratch);
        var (order, firstCells) = (pieces.Order, new Dictionary<long, int>());
        for (var group = 0; group < order.Count; group++)
        {
            var members = order.RowsOf(group);
            var spansWindows = windows[members[0]] != windows[members[^1]];
            firstCells.Clear();
            foreach (var piece in members)
            {
                var home = cellOf[piece];
                if (spansWindows)
                {
                    ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(
                        firstCells, keys[piece] - windows[piece], out var seen);
                    home = first = seen ? first : home;
                }

                all.Count(group, piece, home, sign);
                firstFlagged.Count(group, piece, home, sign);
                secondFlagged.Count(group, piece, home, sign);
            }
        }
    }

    /// <summary>Gives the cells their keys, from a piece of each, and hands them over once for each view.</summary>
    private static void Emit(
        Pieces pieces, List<StoredView> alike, ReadOnlySpan<int> sources, ColumnBatch cells, Request request)
    {
        var window = alike[0].Window;
        ColumnBatch.Gather<long>(pieces.WindowsOf(window).Starts, sources, cells.Values(ViewCell.Start));
        ColumnBatch.Gather(pieces.Keys.Values(EventColumns.TimeZone), sources, cells.Values(ViewCell.TimeZone));
        if (window.IsCalendar)
        {
            var periods = cells.Values(ViewCell.Period);
            ColumnBatch.Gather<long>(pieces.WindowsOf(Window.Month).Starts, sources, periods);
            foreach (ref var period in periods)
            {
                period /= EventTime.SecondsPerDay;
            }
        }
        else
        {
            ColumnBatch.Gather(pieces.Keys.Values(EventColumns.Day), sources, cells.Values(ViewCell.Period));
            ColumnBatch.Gather(pieces.Keys.Values(EventColumns.UtcOffset), sources, cells.Values(ViewCell.UtcOffset));
        }

        foreach (var view in alike)
        {
            var named = cells.Share();
            named.Values(ViewCell.View).Fill(view.Id);
            foreach (var (dimension, slot) in view.Dimensions.Zip(ViewCell.Dimensions)
                .Where(pair => pieces.Keys.Has(pair.First)))
            {
                ColumnBatch.Gather(pieces.Keys.Values(dimension), sources, named.Values(slot));
            }

            request.Take(named);
            named.Release();
        }

        cells.Release();
    }

    private sealed record Request(bool WithSums, int Sign, Action<ColumnBatch> Take);
}

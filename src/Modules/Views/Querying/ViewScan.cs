using static System.FormattableString;

namespace LiveInsight.Views;

/// <summary>Answers a query from the cells of a stored view that covers it.</summary>
/// <param name="dimensions">Those of the result.</param>
internal sealed class ViewScan(StoredView view, Query query, IReadOnlyList<string> dimensions)
{
    // A result row is its window, its clock, and then its dimensions.
    private const int WindowPart = 0, ClockPart = 1, FirstDimension = 2;

    public List<FactRow> Run(IStoreReader store, CancellationToken cancel)
    {
        using var scratch = new Scratch();
        var (totals, heads) = (new CellTotals(scratch), new List<long[]>());
        var filters = query.Where.Select(filter => (filter.Dimension, Wanted: WantedBy(filter))).ToList();
        foreach (var cells in StoredCells.Read(store, Blocks()))
        {
            cancel.ThrowIfCancellationRequested();
            using var brief = new Scratch();
            KeepInRange(cells, brief);
            foreach (var (dimension, wanted) in filters)
            {
                KeepWanted(cells, ValuesOf(dimension, cells, brief), wanted, brief);
            }

            AddUp(cells, totals, heads, brief);
            query.CheckSize(heads.Count);
        }

        return [.. heads.Select((head, number) => RowOf(head, totals[number]))];
    }

    private static void KeepWanted(ColumnBatch cells, long[] values, long[] wanted, Scratch scratch)
    {
        var (kept, count) = (scratch.Rent<int>(cells.Count), 0);
        for (var cell = 0; cell < cells.Count; cell++)
        {
            kept[count] = cell;
            count += (wanted.Length == 1 ? wanted[0] == values[cell] : wanted.Contains(values[cell])) ? 1 : 0;
        }

        cells.Keep(kept.AsSpan(0, count));
    }

    private static long[] Copy(ColumnBatch cells, Column column, Scratch scratch)
    {
        var values = scratch.Rent<long>(cells.Count);
        cells.Values(column).CopyTo(values);
        return values;
    }

    /// <summary>Works out a number from each cell's start, once for a run of equal ones.</summary>
    private static long[] FromStarts(ColumnBatch cells, Func<long, long> number, Scratch scratch)
    {
        var values = scratch.Rent<long>(cells.Count);
        var starts = cells.Values(ViewCell.Start);
        for (var cell = 0; cell < starts.Length; cell++)
        {
            values[cell] = cell > 0 && starts[cell] == starts[cell - 1] ? values[cell - 1] : number(starts[cell]);
        }

        return values;
    }

    private string Blocks()
    {
        var days = query.Days();
        var from = query.From is { IsWallClock: true } first ? first.Seconds(isEnd: false) : days.First * EventTime.SecondsPerDay;
        var to = query.To is { IsWallClock: true } end ? end.Seconds(isEnd: true) : (days.Last + 1) * EventTime.SecondsPerDay;
        var periods = Invariant($"period BETWEEN {days.First - (view.Window.IsCalendar ? 30 : 0)} AND {days.Last}");
        return Invariant($"view_id = {view.Id} AND {periods} AND last_start >= {from} AND first_start < {to}");
    }

    private long[] WantedBy(Filter filter) => TimeDimension.Find(filter.Dimension) is { } time
        ? [.. filter.Values.Select(value => (long)time.NumberOf(value))]
        : [.. filter.Values.Select(value => NameKey.Of(view.Dimensions[SlotOf(filter.Dimension)], value))];

    private int SlotOf(string dimension) => view.Dimensions.Index().First(slot => slot.Item.Name == dimension).Index;

    private long[] ValuesOf(string dimension, ColumnBatch cells, Scratch scratch) => TimeDimension.Find(dimension) is { } time
        ? FromStarts(cells, time.Number, scratch)
        : Copy(cells, ViewCell.Dimensions[SlotOf(dimension)], scratch);

    private void KeepInRange(ColumnBatch cells, Scratch scratch)
    {
        if (query is { From: null, To: null })
        {
            return;
        }

        var (from, to) = (query.From?.Seconds(isEnd: false) ?? long.MinValue, query.To?.Seconds(isEnd: true) ?? long.MaxValue);
        var (fromIsUtc, toIsUtc) = (query.From is { IsWallClock: false }, query.To is { IsWallClock: false });
        Span<long> starts = cells.Values(ViewCell.Start), offsets = cells.Values(ViewCell.UtcOffset);
        var (kept, count) = (scratch.Rent<int>(cells.Count), 0);
        for (var cell = 0; cell < starts.Length; cell++)
        {
            kept[count] = cell;
            count += starts[cell] - (fromIsUtc ? offsets[cell] : 0) >= from && starts[cell] - (toIsUtc ? offsets[cell] : 0) < to ? 1 : 0;
        }

        cells.Keep(kept.AsSpan(0, count));
    }

    private void AddUp(ColumnBatch cells, CellTotals totals, List<long[]> heads, Scratch scratch)
    {
        var isCalendar = query.Window?.IsCalendar ?? true;
        long[][] parts =
        [
            FromStarts(cells, start => query.Window?.Start(start) ?? 0, scratch),
            Copy(cells, isCalendar ? ViewCell.TimeZone : ViewCell.UtcOffset, scratch),
            .. dimensions.Select(dimension => ValuesOf(dimension, cells, scratch)),
        ];

        // A short window is an instant, whatever clock shows it.
        var keys = scratch.Rent<long>(cells.Count).AsSpan(0, cells.Count);
        for (var cell = 0; cell < keys.Length; cell++)
        {
            keys[cell] = KeyHash.Combine(0, parts[WindowPart][cell] -= isCalendar ? 0 : parts[ClockPart][cell]);
        }

        foreach (var values in parts.AsSpan(FirstDimension))
        {
            for (var cell = 0; cell < keys.Length; cell++)
            {
                keys[cell] = KeyHash.Combine(keys[cell], values[cell]);
            }
        }

        heads.AddRange(totals.Add(cells, keys).Select(cell => Array.ConvertAll(parts, part => part[cell])));

        // Where stores keep different clocks, the same one is always chosen.
        for (var cell = 0; cell < keys.Length && query.Window is not null; cell++)
        {
            ref var clock = ref heads[totals.NumberOf(keys[cell])][ClockPart];
            clock = isCalendar ? Math.Min(clock, parts[ClockPart][cell]) : Math.Max(clock, parts[ClockPart][cell]);
        }
    }

    private FactRow RowOf(long[] head, in Total total)
    {
        decimal[] sums = [(decimal)total.Sums[0], (decimal)total.Sums[1], (decimal)total.Sums[2], (decimal)total.Sums[3]];
        return new FactRow(
            head[WindowPart] + (query.Window is { IsCalendar: false } ? head[ClockPart] : 0),
            query.Window is null ? 0 : head[ClockPart],
            head[FirstDimension..],
            new Totals(sums, total.Rows, total.Groups, total.Flagged, total.Maximum == Column.Missing ? null : total.Maximum),
            total.Revision);
    }
}

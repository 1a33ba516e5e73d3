using static System.FormattableString;

namespace LiveInsight.Views;

/// <summary>Answers a query from the cells of a stored view that covers it.</summary>
internal sealed class ViewScan(StoredView view, FactRead read)
{
    // A result row is its window, its clock, and then its dimensions.
    private const int WindowPart = 0, ClockPart = 1, FirstDimension = 2;

    private readonly Query query = read.Query;
    private readonly Column[] sums =
        [.. read.Sums.Select(term => ViewCell.Sums[read.Facts.Sums.ToList().IndexOf(term)])];

    // Cells of whole days start at midnight on their business date, and shorter ones on the wall clock.
    private readonly HashSet<int> timedByEmptyCell = [];
    private readonly long toWallClock = view.Window.IsCalendar ? read.DayStart : 0;
    private readonly long toBusinessDate = view.Window.IsCalendar ? 0 : -read.DayStart;

    public List<FactRow> Run(IStoreReader store, CancellationToken cancel)
    {
        using var scratch = new Scratch();
        var (totals, heads) = (new CellTotals(scratch, sums), new List<long[]>());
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

        return [.. heads.Select((head, number) => RowOf(head, totals, number))];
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
        var days = query.Days(read.DayStart);
        var from = query.From is { IsWallClock: true } first
            ? first.Seconds(isEnd: false) - toWallClock
            : days.First * EventTime.SecondsPerDay;
        var to = query.To is { IsWallClock: true } end
            ? end.Seconds(isEnd: true) - toWallClock
            : ((days.Last + 1) * EventTime.SecondsPerDay) + read.DayStart;
        var periods = Invariant($"period BETWEEN {days.First - (view.Window.IsCalendar ? 30 : 0)} AND {days.Last}");
        return Invariant($"view_id = {view.Id} AND {periods} AND last_start >= {from} AND first_start < {to}");
    }

    private long[] WantedBy(Filter filter) => TimeDimension.Find(filter.Dimension) is { } time
        ? [.. filter.Values.Select(value => (long)time.NumberOf(value))]
        : [.. filter.Values.Select(value => NameKey.Of(view.Dimensions[SlotOf(filter.Dimension)], value))];

    private int SlotOf(string dimension) =>
        view.Dimensions.Index().First(slot => slot.Item.PublicName == dimension).Index;

    private long[] ValuesOf(string dimension, ColumnBatch cells, Scratch scratch) =>
        TimeDimension.Find(dimension) is { } time
        ? FromStarts(cells, start => time.Number(OnClockOf(time.Grain, start)), scratch)
        : Copy(cells, ViewCell.Dimensions[SlotOf(dimension)], scratch);

    private long OnClockOf(Window window, long start) => start + (window.IsCalendar ? toBusinessDate : 0);

    private void KeepInRange(ColumnBatch cells, Scratch scratch)
    {
        if (query is { From: null, To: null })
        {
            return;
        }

        var (from, to) =
            (query.From?.Seconds(isEnd: false) ?? long.MinValue, query.To?.Seconds(isEnd: true) ?? long.MaxValue);
        var (fromIsUtc, toIsUtc) = (query.From is { IsWallClock: false }, query.To is { IsWallClock: false });
        Span<long> starts = cells.Values(ViewCell.Start), offsets = cells.Values(ViewCell.UtcOffset);
        var (kept, count) = (scratch.Rent<int>(cells.Count), 0);
        for (var cell = 0; cell < starts.Length; cell++)
        {
            kept[count] = cell;
            var start = starts[cell] + toWallClock;
            count += start - (fromIsUtc ? offsets[cell] : 0) >= from && start - (toIsUtc ? offsets[cell] : 0) < to
                ? 1
                : 0;
        }

        cells.Keep(kept.AsSpan(0, count));
    }

    private void AddUp(ColumnBatch cells, CellTotals totals, List<long[]> heads, Scratch scratch)
    {
        var isCalendar = query.Window?.IsCalendar ?? true;
        long[][] parts =
        [
            FromStarts(cells, start => query.Window?.Start(OnClockOf(query.Window, start)) ?? 0, scratch),
            Copy(cells, isCalendar ? ViewCell.TimeZone : ViewCell.UtcOffset, scratch),
            .. read.Dimensions.Select(dimension => ValuesOf(dimension, cells, scratch)),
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

        foreach (var cell in totals.Add(cells, keys))
        {
            if (cells[ViewCell.Rows, cell] <= 0)
            {
                timedByEmptyCell.Add(heads.Count);
            }

            heads.Add(Array.ConvertAll(parts, part => part[cell]));
        }

        // Where stores keep different clocks, the same one is always chosen. An empty cell may be of a zone that was
        // corrected.
        for (var cell = 0; cell < keys.Length && query.Window is not null; cell++)
        {
            if (cells[ViewCell.Rows, cell] > 0)
            {
                var (number, own) = (totals.NumberOf(keys[cell]), parts[ClockPart][cell]);
                ref var clock = ref heads[number][ClockPart];
                clock = timedByEmptyCell.Remove(number) ? own
                    : isCalendar ? Math.Min(clock, own) : Math.Max(clock, own);
            }
        }
    }

    private FactRow RowOf(long[] head, CellTotals totals, int number)
    {
        var (rows, maximum) = (totals[ViewCell.Rows, number], totals[ViewCell.Maximum, number]);
        var total = new Totals(
            read.Sums,
            Array.ConvertAll(sums, sum => (decimal)totals.Sum(sum, number)),
            rows,
            totals[ViewCell.Groups, number],
            Array.ConvertAll(ViewCell.Flags, flag => totals[flag, number]),
            maximum == Column.Missing || rows == 0 ? null : maximum);
        return new FactRow(
            head[WindowPart] + (query.Window is { IsCalendar: false } ? head[ClockPart] : 0),
            query.Window is null ? 0 : head[ClockPart],
            head[FirstDimension..],
            total,
            totals[ViewCell.Revision, number])
        {
            IsMaximumInDoubt = total.Maximum <= totals[ViewCell.RemovedMaximum, number],
        };
    }
}

using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Views;

/// <summary>
/// What cells are added up from: a batch's rows, or its runs. A run is adjacent rows of one group and one instant, such
/// as the lines of a receipt. Most views cannot tell those apart, and reading runs makes them as many times cheaper as
/// a receipt has lines.
/// </summary>
internal sealed class Pieces : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly ColumnBatch? owned;
    private readonly Dictionary<Window, (long[] Starts, long[] Keys)> windows = [];
    private readonly long[] groups;
    private GroupOrder? order;

    public Pieces(Facts facts, ColumnBatch rows)
    {
        (Keys, Totals, groups) = (rows, new ColumnBatch(ViewCell.Schema, rows.Count), scratch.Rent<long>(rows.Count));
        Totals.AddRows(rows.Count);
        Totals.Values(ViewCell.Rows).Fill(1);
        Groups.Find(rows, groups);
        if (facts.Maximum is { } maximum)
        {
            Take(maximum, ViewCell.Maximum);
        }

        foreach (var (flag, target) in facts.Flags.Zip(ViewCell.Flags))
        {
            Take(flag, target);
        }

        foreach (var (index, sum) in facts.Sums.Index())
        {
            TakeSum(sum, ViewCell.Sums[index]);
        }
    }

    private Pieces(Pieces rows, ReadOnlySpan<int> firsts, ReadOnlySpan<int> runOf)
    {
        (Keys, Totals) = (owned = rows.Keys.Take(firsts), new ColumnBatch(ViewCell.Schema, firsts.Length));
        Totals.AddRows(firsts.Length);
        ColumnBatch.Gather<long>(rows.groups, firsts, groups = scratch.Rent<long>(firsts.Length));
        rows.AddTo(Totals, runOf);
        foreach (var flag in ViewCell.Flags.Where(rows.Totals.Has))
        {
            KeepLargest(rows.Totals.Values(flag), runOf, Totals.Values(flag));
        }
    }

    /// <summary>Each piece's time and dimensions, in the columns of the facts.</summary>
    public ColumnBatch Keys { get; }

    /// <summary>Each piece's measures, in the columns of a cell.</summary>
    public ColumnBatch Totals { get; }

    public int Count => Keys.Count;

    /// <summary>Adding the pieces up might pass 64 bits.</summary>
    public bool MayOverflow { get; private set; }

    /// <summary>By group, and each group's by rising time.</summary>
    public GroupOrder Order => order ??= new GroupOrder(groups.AsSpan(0, Count), scratch).ThenBy(Keys, Time);

    /// <summary>The runs, or null when they would save little.</summary>
    /// <param name="steady">Those of the dimensions that change within no run.</param>
    public Pieces? Runs(IEnumerable<Column> dimensions, out List<Column> steady)
    {
        using var brief = new Scratch();
        int[] firsts = brief.Rent<int>(Count), runOf = brief.Rent<int>(Count);
        Span<long> times = Keys.Values(Time), zones = Keys.Values(EventColumns.TimeZone);
        var runs = 0;
        for (var row = 0; row < times.Length; row++)
        {
            if (row == 0 || groups[row] != groups[row - 1] || times[row] != times[row - 1]
                || zones[row] != zones[row - 1])
            {
                firsts[runs++] = row;
            }

            runOf[row] = runs - 1;
        }

        var pays = runs * 2 <= Count && !MayOverflow;
        steady = [.. dimensions.Where(
            dimension => pays && (!Keys.Has(dimension) || IsSteady(Keys.Values(dimension), runOf)))];
        return pays ? new Pieces(this, firsts.AsSpan(0, runs), runOf) : null;
    }

    /// <summary>Adds each piece's sums, rows and maximum to its cell.</summary>
    public void AddTo(ColumnBatch cells, ReadOnlySpan<int> cellOf)
    {
        foreach (var column in ViewCell.Sums.Append(ViewCell.Rows).Where(Totals.Has))
        {
            Span<long> values = Totals.Values(column), sums = cells.Values(column);
            for (var piece = 0; piece < values.Length; piece++)
            {
                sums[cellOf[piece]] += values[piece];
            }
        }

        if (Totals.Has(ViewCell.Maximum))
        {
            KeepLargest(Totals.Values(ViewCell.Maximum), cellOf, cells.Values(ViewCell.Maximum));
        }
    }

    /// <summary>The start of each piece's window, and a hash of that window on its clock.</summary>
    public (long[] Starts, long[] Keys) WindowsOf(Window window)
    {
        if (windows.TryGetValue(window, out var known))
        {
            return known;
        }

        var (starts, keys) = windows[window] = (scratch.Rent<long>(Count), scratch.Rent<long>(Count));
        Span<long> times = Keys.Values(Time), zones = Keys.Values(EventColumns.TimeZone),
            offsets = Keys.Values(UtcOffset);
        var days = Keys.Values(Day);
        for (var piece = 0; piece < times.Length; piece++)
        {
            if (piece > 0 && times[piece] == times[piece - 1] && zones[piece] == zones[piece - 1])
            {
                (starts[piece], keys[piece]) = (starts[piece - 1], keys[piece - 1]);
                continue;
            }

            // A short window is split where the clocks go back, and where the business day starts.
            var (seconds, pass) = window.IsCalendar
                ? (days[piece] * EventTime.SecondsPerDay, 0)
                : ((times[piece] / EventTime.MicrosPerSecond) + offsets[piece], (days[piece] << 32) + offsets[piece]);
            starts[piece] = window.Start(seconds);
            keys[piece] = KeyHash.Combine(KeyHash.Combine(zones[piece], starts[piece]), pass);
        }

        return (starts, keys);
    }

    public void Dispose()
    {
        owned?.Release();
        Totals.Release();
        scratch.Dispose();
    }

    private static bool IsSteady(ReadOnlySpan<long> names, int[] runOf)
    {
        for (var row = 1; row < names.Length; row++)
        {
            if (names[row] != names[row - 1] && runOf[row] == runOf[row - 1])
            {
                return false;
            }
        }

        return true;
    }

    public static void KeepLargest(ReadOnlySpan<long> values, ReadOnlySpan<int> cellOf, Span<long> largest)
    {
        for (var piece = 0; piece < values.Length; piece++)
        {
            ref var kept = ref largest[cellOf[piece]];
            kept = Math.Max(kept, values[piece]);
        }
    }

    /// <summary>False for a term that is zero throughout, which needs no column.</summary>
    private bool Take(Term term, Column target)
    {
        if (!Keys.HasValues(term.Source))
        {
            return false;
        }

        if (term.Compute is { } compute)
        {
            compute(Keys, Totals.Values(target));
        }
        else if (Keys.Values(term.Source).Contains(Column.Missing))
        {
            Keys.Values(term.Source).Replace(Totals.Values(target), Column.Missing, 0);
        }
        else
        {
            Totals.Borrow(target, Keys, term.Source);
        }

        return true;
    }

    private void TakeSum(Term term, Column target)
    {
        if (Take(term, target))
        {
            var (least, most) = NumberPacking.Range(Totals.Values(target));
            MayOverflow |= Math.Max(-least, most) > long.MaxValue / Count;
        }
    }
}

using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// An external merge sort of sale lines, by time and then by transaction. Lines that tie keep their order. The first
/// and the last lines stay where they are, because a log may have been cut in those transactions.
/// </summary>
/// <param name="runRows">How many lines are sorted in memory at once.</param>
/// <param name="keepsFirst">The first line to come is the first of its file.</param>
internal sealed class ExternalSorter(int runRows, bool keepsFirst) : IDisposable
{
    private const int BlockRows = 1024;
    private const int TransactionBits = 20;

    // The pipeline fills these two later, so they are free to hold the order.
    private static readonly Column SortKey = GroupKey, Sequence = EventColumns.Part;

    private readonly BlockFile file = new();
    private readonly List<(long FirstKey, BlockFile.Place Place)> blocks = [];
    private readonly NameSet names = new();
    private ColumnBatch run = new(SaleLine.Schema, runRows);

    public long Count { get; private set; }

    /// <summary>Takes the lines out of the batch.</summary>
    public void Add(ColumnBatch sales)
    {
        if (run.Count > 0 && run.Count + sales.Count > runRows)
        {
            WriteRun();
        }

        names.AddAll(sales.Names);
        sales.Names.Clear();
        WriteOrder(sales);
        if (Count == 0 && keepsFirst)
        {
            Pin(sales.Values(SortKey), atEnd: false);
        }

        Count += sales.Count;
        run.Append(sales);
        sales.Release();
    }

    /// <summary>Every line, in batches of a parcel's size with their names.</summary>
    public IEnumerable<ColumnBatch> Sorted()
    {
        Pin(run.Values(SortKey), atEnd: true);
        WriteRun();
        blocks.Sort((one, other) => one.FirstKey.CompareTo(other.FirstKey));
        for (var next = 0; next < blocks.Count;)
        {
            var wanted = run.Count + Math.Max(runRows, run.Count);
            while (next < blocks.Count && run.Count < wanted)
            {
                file.Read(blocks[next++].Place, run);
            }

            var order = OrderOf(run);
            var ready = order.Length;
            if (next < blocks.Count)
            {
                // A block that is still to come holds nothing below its first key.
                var bound = blocks[next].FirstKey;
                ready =
                    order.TakeWhile(row => run[SortKey, row] < bound).Count() / Parcel.BulkRecords * Parcel.BulkRecords;
            }

            for (var first = 0; first < ready; first += Parcel.BulkRecords)
            {
                yield return WithNames(order.AsSpan(first, Math.Min(Parcel.BulkRecords, ready - first)));
            }

            Array.Sort(order, ready, order.Length - ready);
            run.Keep(order.AsSpan(ready));
        }
    }

    public void Dispose()
    {
        run.Release();
        file.Dispose();
    }

    /// <summary>Holds the lines of the transaction at one end of the keys at that end.</summary>
    private static void Pin(Span<long> keys, bool atEnd)
    {
        if (!keys.IsEmpty)
        {
            keys.Replace(atEnd ? keys[^1] : keys[0], atEnd ? long.MaxValue : long.MinValue);
        }
    }

    private static int[] OrderOf(ColumnBatch lines)
    {
        using var scratch = new Scratch();
        var order = Enumerable.Range(0, lines.Count).ToArray();
        var keys = scratch.Rent<long>(lines.Count).AsSpan(0, lines.Count);
        lines.Values(SortKey).CopyTo(keys);
        keys.Sort(order.AsSpan());

        // The sort is not stable, so each run of equal keys is sorted again.
        for (int first = 0, end; first < keys.Length; first = end)
        {
            end = keys[first..].IndexOfAnyExcept(keys[first]) is > 0 and var length ? first + length : keys.Length;
            ColumnBatch.Gather<long>(lines.Values(Sequence), order.AsSpan(first..end), keys[first..end]);
            keys[first..end].Sort(order.AsSpan(first..end));
        }

        return order;
    }

    private void WriteOrder(ColumnBatch sales)
    {
        var (times, offset) = (sales.Values(Time).ToArray(), Count);
        for (var row = 0; row < times.Length; row++)
        {
            var seconds = Math.Max(0, times[row] / EventTime.MicrosPerSecond);

            // Lines with no id are spread by their place, so that a day of them is not one key.
            var transaction = sales.GetText(SaleLine.Transaction, row) is { } id
                ? KeyHash.Of(id)
                : offset / Parcel.BulkRecords;
            sales[SortKey, row] = (seconds << TransactionBits) | (transaction & ((1 << TransactionBits) - 1));
            sales[Sequence, row] = offset + row;
        }
    }

    private void WriteRun()
    {
        var order = OrderOf(run);
        for (var first = 0; first < order.Length; first += BlockRows)
        {
            blocks.Add((run[SortKey, order[first]],
                file.Write(run, order.AsSpan(first, Math.Min(BlockRows, order.Length - first)))));
        }

        run.Truncate(0);
    }

    private ColumnBatch WithNames(ReadOnlySpan<int> rows)
    {
        var (taken, sales) = (run.Take(rows), new ColumnBatch(SaleLine.Schema, rows.Length));
        sales.Append(taken);
        taken.Release();
        sales.Values(SortKey).Clear();
        foreach (var column in SaleLine.Schema.Columns.Where(
            column => column.Kind == ColumnKind.Name && sales.Has(column)))
        {
            var previous = NameKey.Unknown;
            foreach (var key in sales.Values(column))
            {
                if (key != previous && names.TryGetValue(previous = key, out var text))
                {
                    sales.Names.Add(key, text);
                }
            }
        }

        return sales;
    }
}

using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Passes a file's parts on as they are, until its sales turn out not to be in order of time, and sorts the rest.
/// Otherwise every batch would meet transactions from all over history, and have to read them back.
/// </summary>
internal static class TimeSort
{
    // Fewer late lines than this cost less than sorting does.
    private const double LeastShareOutOfOrder = 0.1;

    public static IEnumerable<FilePart> Apply(IEnumerable<FilePart> parts, int runRows)
    {
        using var reader = parts.GetEnumerator();
        var (covered, isStart) = ((DayRange?)null, true);
        var next = reader.MoveNext() ? reader.Current : null;
        FilePart? Advance() => next = reader.MoveNext() ? reader.Current : null;

        while (next is { } part)
        {
            Advance();
            if (SalesOf(part) is { } sales)
            {
                covered = covered?.Including(DaysOf(sales)) ?? DaysOf(sales);
            }

            if (!Continues(part, next) || !IsOutOfOrder(SalesOf(next!)!, covered!.Value))
            {
                isStart = !Continues(part, next);
                covered = isStart ? null : covered;
                yield return part;
                continue;
            }

            using var sorter = new ExternalSorter(runRows, keepsFirst: isStart);
            var last = part;
            yield return SetAside(last, sorter, part.Progress);
            for (; Continues(last, next); Advance())
            {
                yield return SetAside(last = next!, sorter, part.Progress);
            }

            foreach (var sorted in SortedParts(sorter, part.Progress, last))
            {
                yield return sorted;
            }

            (covered, isStart) = (null, true);
        }
    }

    /// <summary>Gives the part's sales to the sorter. What is left of it is its rejects.</summary>
    private static FilePart SetAside(FilePart part, ExternalSorter sorter, double progress)
    {
        sorter.Add(SalesOf(part)!);
        return part with { Progress = progress, IsInSort = true };
    }

    private static IEnumerable<FilePart> SortedParts(ExternalSorter sorter, double progress, FilePart last)
    {
        long done = 0;
        foreach (var sales in sorter.Sorted())
        {
            var parcel = new Parcel(sales)
            {
                LineRule = last.Parcel.LineRule,
                Member = last.Parcel.Member,
                DescribePosition = last.Parcel.DescribePosition,
            };
            done += sales.Count;
            var share = (double)done / sorter.Count;
            yield return new FilePart(
                parcel, last.Mark, progress + ((last.Progress - progress) * share))
            { IsInSort = done < sorter.Count };
        }
    }

    /// <summary>Null unless the part holds only flat lines of sales. The order of versions matters.</summary>
    private static ColumnBatch? SalesOf(FilePart part) =>
        part.Parcel is { Deferred: null, Batches: [var sales] } && sales.Schema == SaleLine.Schema
            && !sales.Has(SaleLine.Statement)
            ? sales
            : null;

    /// <summary>Whether both parts are flat lines of one table of one export.</summary>
    private static bool Continues(FilePart part, FilePart? next) =>
        next is not null && SalesOf(part) is not null && SalesOf(next) is not null
        && (part.Parcel.Member, part.Parcel.LineRule) == (next.Parcel.Member, next.Parcel.LineRule)
        && part.Parcel.DescribePosition(0) == next.Parcel.DescribePosition(0);

    /// <summary>Empty for a part that has no time.</summary>
    private static DayRange DaysOf(ColumnBatch sales)
    {
        var (first, last) = (long.MaxValue, long.MinValue);
        foreach (var time in sales.Values(Time))
        {
            (first, last) = time == Column.Missing ? (first, last) : (Math.Min(first, time), Math.Max(last, time));
        }

        return new DayRange(first / EventTime.MicrosPerDay, last / EventTime.MicrosPerDay);
    }

    /// <summary>A file that runs from the newest day to the oldest is in order too.</summary>
    private static bool IsOutOfOrder(ColumnBatch sales, DayRange covered)
    {
        var inside = 0;
        foreach (var time in sales.Values(Time))
        {
            var day = time / EventTime.MicrosPerDay;
            inside += day > covered.First && day < covered.Last ? 1 : 0;
        }

        return inside > sales.Count * LeastShareOutOfOrder;
    }
}

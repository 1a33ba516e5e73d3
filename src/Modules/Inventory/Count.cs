namespace LiveInsight.Inventory;

/// <summary>A count of an item in one place of a store.</summary>
/// <param name="HoldsFrom">It is the level before the events of this instant.</param>
/// <param name="Bin">0 for the whole store, or a place with no name.</param>
/// <param name="Sheet">Identifies its file or message; 0 for a count that is never added to another.</param>
internal readonly record struct Count(long HoldsFrom, long Day, long Bin, long Sheet, long Units)
{
    /// <summary>
    /// The counts that still matter after one more: the latest of each bin, on the day of the latest of all.
    /// </summary>
    public static Count[] Merge(Count[] known, Count added)
    {
        if (added.Bin == 0 && Array.TrueForAll(known, count => count.HoldsFrom < added.HoldsFrom))
        {
            return [added];
        }

        Count[] all = [.. known, added];
        var day = all.MaxBy(count => (count.HoldsFrom, count.Day)).Day;
        bool IsSuperseded(Count count) =>
            Array.Exists(all, other => other.HoldsFrom > count.HoldsFrom && (other.Bin == 0 || other.Bin == count.Bin));
        return
        [
            .. all.Where(count => count.Day == day && !IsSuperseded(count))
                .GroupBy(count => (count.Bin, count.Sheet))
                .Select(same => same.First() with
                {
                    Units = same.Key.Sheet == 0 ? same.Min(count => count.Units) : Sum(same),
                }),
        ];
    }

    /// <summary>Bins add up. Of rival counts of the same instant the lower stands, as tills count down.</summary>
    public static long Total(Count[] counts)
    {
        if (counts is [var only])
        {
            return only.Units;
        }

        var (binned, whole) =
            (Array.FindAll(counts, count => count.Bin != 0), Array.FindAll(counts, count => count.Bin == 0));
        if (binned.Length == 0)
        {
            return whole.Min(count => count.Units);
        }

        // A row that leaves its bin blank, beside rows that name theirs, is one more place.
        var unnamed =
            whole.Where(count => count.Sheet != 0 && Array.Exists(binned, other => other.Sheet == count.Sheet));
        var total = Sum(
            binned.Concat(unnamed).GroupBy(count => count.Bin).Select(bin => bin.MinBy(count => count.Units)));
        var latest = binned.Max(count => count.HoldsFrom);
        return whole.Except(unnamed).Where(count => count.HoldsFrom == latest).Select(count => count.Units)
            .Append(total)
            .Min();
    }

    private static long Sum(IEnumerable<Count> counts) =>
        long.CreateSaturating(counts.Aggregate(Int128.Zero, (sum, count) => sum + count.Units));
}

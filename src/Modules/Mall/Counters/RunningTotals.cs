namespace LiveInsight.Mall;

/// <summary>
/// Turns a counter's running totals into the people since its reading before. It is done when counts are read, so
/// readings may come in any order and in any number of files.
/// </summary>
internal static class RunningTotals
{
    public static readonly long Key = NameKey.Of(DoorCount.CountIs, DoorCount.RunningTotal);

    // A step of more than this many people, and this many times the largest of the week before, is a new counter.
    private const int LeastJump = 1_000, JumpRatio = 20;

    /// <param name="readings">Of one door, by time.</param>
    /// <returns>Without those that give no figure, such as the first.</returns>
    public static IEnumerable<Interval> Differences(List<Interval> readings)
    {
        var (entries, exits) = (Steps(readings, reading => reading.Entries), Steps(readings, reading => reading.Exits));
        return readings.Select((reading, index) => reading with { Entries = entries[index], Exits = exits[index] })
            .Where(interval => (interval.Entries ?? interval.Exits) is not null);
    }

    private static decimal?[] Steps(List<Interval> readings, Func<Interval, decimal?> figure)
    {
        var totals = readings.Index().Where(reading => figure(reading.Item) is not null)
            .Select(reading => new Total(reading.Index, reading.Item.Start.Day, figure(reading.Item)!.Value))
            .ToList();
        var sound = totals.Where((_, index) => !IsMisread(totals, index)).ToList();
        var (steps, largest) = (new decimal?[readings.Count], new Dictionary<long, decimal>());
        foreach (var (before, now) in sound.Zip(sound.Skip(1)))
        {
            var usual = Enumerable.Range(0, CountBook.DaysRemembered + 1)
                .Max(back => largest.TryGetValue(now.Day - back, out var known) ? known : (decimal?)null);
            if (StepOf(before, now) is { } step && !(step > LeastJump && step > JumpRatio * usual))
            {
                steps[now.Index] = step;
                largest[now.Day] = Math.Max(step, largest.GetValueOrDefault(now.Day));
            }
        }

        return steps;
    }

    /// <summary>A total that falls by more than half was reset. Any other fall tells nothing.</summary>
    private static decimal? StepOf(Total before, Total now) =>
        now.Day - before.Day > CountBook.DaysRemembered ? null
        : now.Value >= before.Value ? now.Value - before.Value
        : now.Value < before.Value / 2 ? now.Value
        : null;

    /// <summary>Its neighbours agree with each other and not with it, as when a digit is mistyped.</summary>
    private static bool IsMisread(List<Total> totals, int index)
    {
        if (index == 0 || index == totals.Count - 1)
        {
            return false;
        }

        var (before, now, next) = (totals[index - 1], totals[index], totals[index + 1]);
        var agree = next.Day <= now.Day + 1 && next.Value >= before.Value && next.Value < 2 * before.Value;
        return agree && (now.Value < before.Value || now.Value > next.Value);
    }

    private readonly record struct Total(int Index, long Day, decimal Value);
}

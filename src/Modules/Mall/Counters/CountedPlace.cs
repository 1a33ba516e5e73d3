namespace LiveInsight.Mall;

/// <summary>The people inside at the start and at the end of an interval, over all doors.</summary>
internal readonly record struct Inside(Moment Start, long End, double Before, double After);

/// <summary>One store's or venue's counts, and the occupancy that follows from them.</summary>
/// <param name="intervals">At least one, by time.</param>
internal sealed class CountedPlace(string? name, Place place, List<Interval> intervals, long now)
{
    // Totals for longer than this say nothing about how many were inside.
    private const long LongestInterval = 120 * Durations.Minute;

    // Beyond this, the difference between in and out is no drift: one direction is not being counted.
    private const decimal LargestDrift = 2;

    // A day with fewer passages than this can be lopsided by chance.
    private const int FewPassages = 20;

    public string? Name => name;

    public Place Place => place;

    public IReadOnlyList<Interval> Intervals => intervals;

    /// <summary>The usual time from one of a door's counts to its next.</summary>
    public long IntervalLength => field > 0 ? field : field = UsualLength(intervals);

    public bool HasOccupancy => Occupancy.Count > 0;

    /// <summary>By time. Each day starts empty, and its exits are scaled so that it ends empty.</summary>
    public IReadOnlyList<Inside> Occupancy => field ??= IntervalLength > LongestInterval ? [] : FindOccupancy();

    /// <summary>
    /// For each day with a count, the doors that have one and the doors that had one in the week up to it.
    /// </summary>
    public IEnumerable<(Moment Day, int Reporting, int Known)> Doors()
    {
        var lastSeen = new Dictionary<long, long>();
        foreach (var day in intervals.GroupBy(interval => interval.Start.Day))
        {
            foreach (var interval in day)
            {
                lastSeen[interval.Door] = day.Key;
            }

            yield return (
                day.First().Start,
                lastSeen.Values.Count(seen => seen == day.Key),
                lastSeen.Values.Count(seen => seen >= day.Key - CountBook.DaysRemembered));
        }
    }

    private static long UsualLength(List<Interval> intervals)
    {
        var gaps = intervals.GroupBy(interval => interval.Door)
            .SelectMany(door => door.Zip(door.Skip(1), (one, next) => next.Start.At - one.Start.At))
            .Where(gap => gap > 0)
            .Order()
            .ToList();
        var isDaily = intervals.TrueForAll(interval => interval.Start.Local % EventTime.SecondsPerDay == 0);
        return isDaily ? EventTime.MicrosPerDay : gaps.Count == 0 ? Durations.Minute : gaps[(gaps.Count - 1) / 2];
    }

    /// <summary>What exits are multiplied by to match entries; null where they cannot be.</summary>
    private static decimal? DriftOf(IEnumerable<Interval> counts)
    {
        var (entries, exits) = (counts.Sum(count => count.Entries ?? 0), counts.Sum(count => count.Exits ?? 0));
        return exits > 0 && entries <= exits * LargestDrift && exits <= entries * LargestDrift ? entries / exits : null;
    }

    private List<Inside> FindOccupancy()
    {
        var days = intervals.GroupBy(interval => interval.Start.Day).Select(day => day.ToList()).ToList();
        var occupancy = new List<Inside>();
        foreach (var (index, day) in days.Index())
        {
            var earlier = days[Math.Max(0, index - CountBook.DaysRemembered)..index];
            var isUnfinished = index == days.Count - 1 && IsUnfinished(day[^1].Start, earlier);
            var drift = isUnfinished ? DriftOf(earlier.SelectMany(counts => counts)) ?? 1 : DriftOf(day);
            var isQuiet = day.Sum(count => (count.Entries ?? 0) + (count.Exits ?? 0)) < FewPassages;
            var hasBothWays = day.Exists(count => count.Exits is not null)
                && day.Exists(count => count.Entries is not null);
            if (hasBothWays && (drift is not null || isQuiet))
            {
                AddDay(occupancy, day, (double)(drift ?? 1));
            }
        }

        return occupancy;
    }

    /// <summary>
    /// The last day is today, or its counts stop well before the time at which the days before it all stopped.
    /// </summary>
    private bool IsUnfinished(Moment last, List<List<Interval>> earlier)
    {
        static long Clock(Moment moment) => moment.Local % EventTime.SecondsPerDay;

        return last.Day >= (last with { At = now }).Day
            || (earlier.Count > 0 && earlier.TrueForAll(day => Clock(day[^1].Start) > Clock(last) + 3600));
    }

    private void AddDay(List<Inside> occupancy, List<Interval> day, double drift)
    {
        var instants = day.GroupBy(interval => interval.Start.At).ToList();
        var balance = 0.0;
        foreach (var (index, counts) in instants.Index())
        {
            var (start, before) = (counts.First().Start, balance);
            balance += (double)counts.Sum(count => count.Entries ?? 0)
                - (drift * (double)counts.Sum(count => count.Exits ?? 0));

            // Some counters leave out the intervals in which nobody passed. A long silence stays a gap.
            var next = index + 1 < instants.Count ? instants[index + 1].Key : long.MaxValue;
            var end = Math.Min(next, start.At + IntervalLength);
            occupancy.Add(new Inside(start, end, Math.Max(0, before), Math.Max(0, balance)));
            if (next > end && next - end <= LongestInterval && IntervalLength < 5 * Durations.Minute)
            {
                occupancy.Add(new Inside(start with { At = end }, next, Math.Max(0, balance), Math.Max(0, balance)));
            }
        }
    }
}

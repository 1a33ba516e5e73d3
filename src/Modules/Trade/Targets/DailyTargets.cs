namespace LiveInsight.Trade;

/// <summary>Spreads one store's targets over days, in the proportions of its usual weekdays.</summary>
/// <param name="revenue">The store's own, by rising day.</param>
internal sealed class DailyTargets(IReadOnlyList<(DateOnly Day, decimal Revenue)> revenue)
{
    /// <summary>The usual weekdays are those of the eight weeks before a target's period.</summary>
    public const int UsualDays = 56;

    /// <summary>A shorter period's target stands, and the other days share what is left of the longer one's.</summary>
    public Dictionary<DateOnly, decimal> Spread(IEnumerable<Target> targets)
    {
        var daily = new Dictionary<DateOnly, decimal>();
        foreach (var target in targets.OrderBy(target => target.Days.Length))
        {
            var open = target.Days.Days().Where(day => !daily.ContainsKey(day)).ToList();
            var amount = Math.Max(0, target.Amount - target.Days.Days().Sum(daily.GetValueOrDefault));
            var byWeekday = WeekdaysBefore(target.Days.First);
            var weights = open.Exists(day => byWeekday[(int)day.DayOfWeek] > 0)
                ? open.ConvertAll(day => byWeekday[(int)day.DayOfWeek])
                : open.ConvertAll(_ => 1m);

            // Rounding the running total keeps the days' sum exact.
            var (whole, weighed, given) = (weights.Sum(), 0m, 0m);
            foreach (var (day, weight) in open.Zip(weights))
            {
                weighed += weight;
                var upToHere = weighed == whole ? amount : Math.Min(amount, Math.Round(amount * (weighed / whole), 2));
                (daily[day], given) = (upToHere - given, upToHere);
            }
        }

        return daily;
    }

    /// <summary>
    /// Revenue by weekday over whole weeks. A store with under a week of earlier sales goes by its first weeks.
    /// </summary>
    private decimal[] WeekdaysBefore(DateOnly start)
    {
        var weekdays = new decimal[7];
        if (revenue.Count == 0)
        {
            return weekdays;
        }

        var (first, afterLast) = (revenue[0].Day, revenue[^1].Day.AddDays(1));
        var end = start >= first.AddDays(7) ? start : first.AddDays(UsualDays);
        end = end < afterLast ? end : afterLast;
        var usual = new DateSpan(
            end.AddDays(-Math.Min(UsualDays, (end.DayNumber - first.DayNumber) / 7 * 7)), end.AddDays(-1));
        foreach (var (day, amount) in revenue.Where(row => usual.Holds(row.Day)))
        {
            weekdays[(int)day.DayOfWeek] += Math.Max(0, amount);
        }

        return weekdays;
    }
}

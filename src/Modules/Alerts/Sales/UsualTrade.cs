namespace LiveInsight.Alerts;

/// <summary>
/// What a store can be expected to sell in some of its slots: the same weekday's usual, allowing for a public holiday,
/// for its latest days and for the season last year.
/// </summary>
internal sealed class UsualTrade(StoreTrade store)
{
    private const int FewestWeeks = 2;
    private const int HabitDays = 3;

    /// <summary>Counted from the calendar's first day.</summary>
    public HashSet<int> Holidays { get; set; } = [];

    public bool KnowsHolidays { get; set; }

    /// <summary>
    /// The slots of each day between its stated opening and closing times; null when none are stated.
    /// </summary>
    public Slots? OpeningHours { get; set; }

    /// <summary>
    /// Last year's transactions, by the same day number: 364 days earlier. Empty when there are none.
    /// </summary>
    public Dictionary<int, double> LastYear { get; set; } = [];

    /// <summary>
    /// The mean of some weeks; from five on, without the highest and the lowest, which may have been incidents
    /// themselves.
    /// </summary>
    public static double Mean(float[] series, IReadOnlyList<Slots> stretches, int[] shifts, int daysBack = 0)
    {
        double total = 0, least = double.MaxValue, most = 0;
        foreach (var shift in shifts)
        {
            double sum = 0;
            for (var index = 0; index < stretches.Count; index++)
            {
                sum += stretches[index].Sum(series, shift + (daysBack * Slots.PerDay));
            }

            (total, least, most) = (total + sum, Math.Min(least, sum), Math.Max(most, sum));
        }

        return shifts.Length == 0 ? 0 : shifts.Length < 5
            ? total / shifts.Length
            : (total - least - most) / (shifts.Length - 2);
    }

    /// <summary>
    /// How many slots back lie the same weekday's earlier ordinary days. Empty when too few to go by.
    /// </summary>
    public int[] WeeksBefore(int slot) => Shifts(slot, firstDaysBack: 7);

    /// <summary>
    /// The same, or where a store trades on a weekday that it used not to, the days of the last week.
    /// </summary>
    public int[] WeeksOrDaysBefore(int slot)
    {
        var (day, shifts) = (slot / Slots.PerDay, WeeksBefore(slot));
        return shifts.Length > 0 || day <= 7 || !store.TradedOn(day)
            || store.LearntDays.Count(other => other < day) < 7 * FewestWeeks
            ? shifts
            : [.. Enumerable.Range(1, 6).Where(back => IsOrdinary(day - back)).Select(back => back * Slots.PerDay)];
    }

    /// <summary>
    /// What to multiply the mean of earlier weeks by, for slots of one day or of a day and the night before.
    /// </summary>
    /// <param name="most">1 for a rule that should not expect more just because the latest days were good.</param>
    public double Factor(IReadOnlyList<Slots> stretches, int[] weeks, double most = 1)
    {
        var (last, usual) = (stretches[^1].End - 1, Mean(store.Transactions, stretches, weeks));
        if (usual <= 0)
        {
            return 1;
        }

        // A few good days, such as a long weekend, are not taken at their full word.
        var lately = Lately(stretches, usual);
        var factor = Math.Min(most, Math.Min(lately > 1 ? Math.Sqrt(lately) : lately, Season(last / Slots.PerDay)));
        if (!Holidays.Contains(last / Slots.PerDay))
        {
            return factor;
        }

        // A holiday may be kept like a Sunday, which may mean shorter hours or none.
        var sundays = Shifts(last, firstDaysBack: (((int)store.Calendar.StartOf(last).DayOfWeek + 6) % 7) + 1);
        return factor * Math.Min(1, Mean(store.Transactions, stretches, sundays) / usual);
    }

    /// <summary>Whether a slot lies within the stated opening hours, which may run past midnight.</summary>
    public bool IsOpenAt(int slot) => OpeningHours is not var (opens, closes)
        || (opens < closes ? slot % Slots.PerDay >= opens && slot % Slots.PerDay < closes
            : slot % Slots.PerDay >= opens || slot % Slots.PerDay < closes);

    /// <summary>
    /// A day beside a holiday, such as Christmas Eve, that was far quieter than its weekday last year too.
    /// </summary>
    public bool WasQuietLastYear(int day)
    {
        var date = DateOnly.FromDateTime(store.Calendar.StartOf(day * Slots.PerDay));
        var then = day + 364 - (date.DayNumber - date.AddYears(-1).DayNumber);
        var isBesideHoliday = Holidays.Overlaps([day - 1, day + 1]) || date is { Month: 12, Day: >= 24 };
        return isBesideHoliday && LastYear.TryGetValue(then, out var trade)
            && LastYear.TryGetValue(then - 7, out var before) && trade < 0.6 * before;
    }

    private int[] Shifts(int slot, int firstDaysBack)
    {
        var shifts = new List<int>(store.Calendar.Weeks);
        for (var week = 0; week < store.Calendar.Weeks; week++)
        {
            var daysBack = firstDaysBack + (7 * week);
            if ((slot / Slots.PerDay) - daysBack is >= 1 and var day && IsOrdinary(day))
            {
                shifts.Add(daysBack * Slots.PerDay);
            }
        }

        return shifts.Count >= FewestWeeks ? [.. shifts] : [];
    }

    private bool IsOrdinary(int day) => store.TradedOn(day) && !Holidays.Contains(day);

    /// <summary>
    /// The same hours of the latest days against their own usual. It is the median of three, so a new closing time or
    /// the end of a season is learnt in two days, and one bad day is not.
    /// </summary>
    private double Lately(IReadOnlyList<Slots> stretches, double usualToday)
    {
        var last = stretches[^1].End - 1;
        var ratios = new List<double>(HabitDays);
        for (var back = 1; back <= 7 && ratios.Count < HabitDays; back++)
        {
            var weeks = IsOrdinary((last / Slots.PerDay) - back) ? WeeksBefore(last - (back * Slots.PerDay)) : [];
            if (Mean(store.Transactions, stretches, weeks, back) is var usual && usual >= usualToday / 4)
            {
                ratios.Add(Mean(store.Transactions, stretches, [0], back) / usual);
            }
        }

        ratios.Sort();
        return ratios.Count < 2 ? 1 : ratios[1];
    }

    /// <summary>
    /// The week from this day last year against the weeks before it, where that was a fall; else no limit.
    /// </summary>
    private double Season(int day)
    {
        double? MeanOf(int first, int count) =>
            LastYear.Count == 0 ? null : Enumerable.Range(first, count).Where(LastYear.ContainsKey)
                .Average(then => (double?)LastYear[then]);

        var days = 7 * store.Calendar.Weeks;
        var hasWeeksBefore = LastYear.Count > 0 && LastYear.Keys.Min() <= day - 21;
        return hasWeeksBefore && MeanOf(day - 1, 7) / MeanOf(day - days, days) is < 0.85 and var change
            ? change
            : double.PositiveInfinity;
    }
}

namespace LiveInsight.Alerts;

/// <summary>How much a store's trade varies by itself, as <see cref="Surprise"/> takes it.</summary>
internal static class TradeNoise
{
    private const double UsualDayNoise = 0.2;

    /// <summary>Compares each past stretch of three hours with the same stretch in the other weeks.</summary>
    public static double OfHours(StoreTrade store, float[] series, double unit)
    {
        const int Length = 3 * Slots.PerHour;
        var past = new List<(double, double, double)>();
        foreach (var weekday in store.LearntDays.GroupBy(day => day % 7).Where(days => days.Count() > 1))
        {
            for (var start = 0; start < Slots.PerDay; start += Length)
            {
                var weeks = weekday.Select(day =>
                    new Slots((day * Slots.PerDay) + start, (day * Slots.PerDay) + start + Length).Sum(series) / unit)
                        .ToList();
                var (sum, others) = (weeks.Sum(), weeks.Count - 1.0);
                past.AddRange(
                    weeks.Where(week => week > 0 && (sum - week) / others >= 5)
                        .Select(week => (week, (sum - week) / others, others)));
            }
        }

        return Surprise.NoiseOf(past);
    }

    /// <summary>
    /// Compares each past day with its weekday's mean, scaled by the three days before it as a forecast is.
    /// </summary>
    public static double OfDays(StoreTrade store, float[] series, double unit)
    {
        var days = store.LearntDays.Where(day => !store.Usual.Holidays.Contains(day))
            .Select(day => (Weekday: day % 7, Total: StoreTrade.DayOf(day).Sum(series) / unit)).ToList();
        var weekdays = days.ToLookup(day => day.Weekday, day => day.Total);
        var compared = days.Where(day => weekdays[day.Weekday].Count() > 1)
            .Select(day =>
                (day.Total, Usual: (weekdays[day.Weekday].Sum() - day.Total) / (weekdays[day.Weekday].Count() - 1)))
            .Where(day => day.Usual > 0)
            .ToList();
        double Lately(int index) =>
            compared[(index - 3)..index].Select(day => day.Total / day.Usual).Order().ElementAt(1);
        var misses = compared.Index().Skip(3).Select(day => day.Item.Total / (day.Item.Usual * Lately(day.Index)))
            .Where(ratio => ratio > 0 && double.IsFinite(ratio)).Select(ratio => Math.Abs(Math.Log(ratio))).Order()
            .ToList();
        if (misses.Count < 7)
        {
            return UsualDayNoise;
        }

        // The median miss is not moved by past incidents. The part of it that is chance is allowed for elsewhere.
        var variance = Math.Pow(1.48 * misses[misses.Count / 2], 2) - (1 / compared.Average(day => day.Usual));
        return Math.Sqrt(Math.Max(variance, 0.05 * 0.05));
    }
}

namespace LiveInsight.Forecasting.Models;

/// <summary>
/// Forecasts a day as the median of the last year's days, on promotion or off it as that day is, after allowing for
/// the weekday. For slow, steady sellers such as a grocer's, the latest weeks are mostly noise, and this does better.
/// </summary>
internal sealed class YearlyMedian
{
    /// <summary>Its weight in a blend with another forecast.</summary>
    public const double Share = 0.65;

    private const int FewestDays = 14, RecentDays = 42;
    private const int MostSeriesTried = 150, DaysPerTrial = 28;

    private readonly Outlook outlook;
    private readonly double[] weekdays;
    private readonly double onPromotion, offPromotion;

    public YearlyMedian(Seasonal seasonal, Outlook outlook, Cadence cadence)
    {
        var (values, first) = (seasonal.Series.Values, Math.Max(0, outlook.Origin - cadence.Year));
        var year = Enumerable.Range(first, outlook.Origin - first);
        (this.outlook, weekdays) = (outlook, Weekdays(seasonal.Family.Values, year));
        var days = year.Where(day => !float.IsNaN(values[day]) && Guide(day) > 0)
            .ToLookup(outlook.IsPromoted, day => values[day] / Guide(day));
        (onPromotion, offPromotion) = (Median(days[true]), Median(days[false]));
    }

    /// <summary>
    /// Whether it lowered the rule's error over the whole last year, forecasting every four weeks. A shorter trial
    /// would favour it in the middle of any season.
    /// </summary>
    public static bool ImprovesRule(Panel panel, Seasons seasons, CancellationToken cancel)
    {
        var (cadence, known) = (panel.Periods.Cadence, panel.Periods.Known);
        if (cadence.Window != Window.Day || known < cadence.Year + (3 * DaysPerTrial))
        {
            return false;
        }

        var stride = 1 + (panel.Series.Count / MostSeriesTried);
        double gain = 0;
        foreach (var seasonal in panel.Series.Where((_, index) => index % stride == 0).Select(seasons.Of))
        {
            cancel.ThrowIfCancellationRequested();
            for (var origin = known - cadence.Year; origin < known; origin += DaysPerTrial)
            {
                gain += GainOverRule(seasonal, new Outlook(seasonal, cadence, origin), cadence);
            }
        }

        return gain > 0;
    }

    /// <summary>NaN where there are too few such days.</summary>
    public double At(int day) => (outlook.IsPromoted(day) ? onPromotion : offPromotion) * Guide(day);

    private static double GainOverRule(Seasonal seasonal, Outlook outlook, Cadence cadence)
    {
        if (outlook.Seen == 0 || outlook.IsStopped)
        {
            return 0;
        }

        var (values, median) = (seasonal.Series.Values, new YearlyMedian(seasonal, outlook, cadence));
        double Gain(int day)
        {
            var rule = outlook.At(day).Rule;
            return Math.Abs(values[day] - rule) - Math.Abs(values[day] - double.Lerp(rule, median.At(day), Share));
        }

        return Enumerable.Range(outlook.Origin, DaysPerTrial).Select(Gain).Where(double.IsFinite).Sum();
    }

    /// <summary>
    /// Its family's pattern, since one slow seller's own is mostly noise: that of the year, as far as the latest weeks
    /// still follow it.
    /// </summary>
    private static double[] Weekdays(float[] family, IEnumerable<int> year)
    {
        var (usual, recent) = (Deviations(family, year), Deviations(family, year.TakeLast(RecentDays)));
        var slope = usual.Zip(recent, (one, other) => one * other).Sum() / (usual.Sum(one => one * one) + 1e-9);
        return [.. usual.Select(deviation => 1 + (deviation * Math.Clamp(slope, 0, 1)))];
    }

    /// <summary>How far each weekday lies above the mean day, as a fraction; 0 for one with no values.</summary>
    private static double[] Deviations(float[] values, IEnumerable<int> days)
    {
        var means = days.Where(day => !float.IsNaN(values[day])).GroupBy(day => day % 7)
            .ToDictionary(same => same.Key, same => same.Average(day => (double)values[day]));
        var mean = means.Values.DefaultIfEmpty().Average();
        return [.. Enumerable.Range(0, 7)
            .Select(day => mean > 0 ? (means.GetValueOrDefault(day, mean) / mean) - 1 : 0)];
    }

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is { Count: >= FewestDays } sorted ? sorted[sorted.Count / 2] : double.NaN;

    private double Guide(int day) => weekdays[day % 7] * outlook.Effect(day);
}

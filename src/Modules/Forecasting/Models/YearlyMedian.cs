namespace LiveInsight.Forecasting.Models;

/// <summary>
/// Forecasts a day as the median of the last year's days, on promotion or off it as that day is, after allowing for
/// the weekday. For slow, steady sellers such as a grocer's, the latest weeks are mostly noise, and this does better.
/// </summary>
internal sealed class YearlyMedian
{
    private const int FewestDays = 14;
    private const int MostSeriesTried = 150, DaysPerTrial = 28;

    private readonly Outlook outlook;
    private readonly double[] weekdays;
    private readonly double onPromotion, offPromotion;

    public YearlyMedian(Seasonal seasonal, Outlook outlook, Cadence cadence)
    {
        var (values, first) = (seasonal.Series.Values, Math.Max(0, outlook.Origin - cadence.Year));
        var year = Enumerable.Range(first, outlook.Origin - first);
        (this.outlook, weekdays) = (outlook, WeekdayMeans(seasonal.Family.Values, year));
        var days = year.Where(day => !float.IsNaN(values[day]) && Guide(day) > 0)
            .ToLookup(outlook.IsPromoted, day => values[day] / Guide(day));
        (onPromotion, offPromotion) = (Median(days[true]), Median(days[false]));
    }

    /// <summary>
    /// Whether it had the smaller error over the whole last year, forecasting every four weeks. A shorter trial would
    /// favour it in the middle of any season.
    /// </summary>
    public static bool BeatsRule(Panel panel, Seasons seasons, CancellationToken cancel)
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
        return Enumerable.Range(outlook.Origin, DaysPerTrial)
            .Select(day => Math.Abs(values[day] - outlook.At(day).Rule) - Math.Abs(values[day] - median.At(day)))
            .Where(double.IsFinite)
            .Sum();
    }

    /// <summary>Of its family, since one slow seller's own pattern is mostly noise.</summary>
    private static double[] WeekdayMeans(float[] family, IEnumerable<int> days)
    {
        var byWeekday = days.Where(day => !float.IsNaN(family[day])).ToLookup(day => day % 7, day => (double)family[day]);
        return [.. Enumerable.Range(0, 7).Select(weekday => byWeekday[weekday].DefaultIfEmpty(double.NaN).Average())];
    }

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is { Count: >= FewestDays } sorted ? sorted[sorted.Count / 2] : double.NaN;

    private double Guide(int day) => weekdays[day % 7] * outlook.Effect(day);
}

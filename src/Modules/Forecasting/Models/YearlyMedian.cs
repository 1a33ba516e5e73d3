namespace LiveInsight.Forecasting.Models;

/// <summary>
/// Forecasts a day as the median of the last year's days, on promotion or off it as that day is, after allowing for
/// the weekday. For slow, steady sellers such as a grocer's, the latest weeks are mostly noise, and this does better.
/// </summary>
internal sealed class YearlyMedian
{
    private const int FewestDays = 14;

    private readonly Outlook outlook;
    private readonly double onPromotion, offPromotion;

    public YearlyMedian(Outlook outlook, float[] values, Cadence cadence)
    {
        this.outlook = outlook;
        var first = Math.Max(0, outlook.Origin - cadence.Year);
        var days = Enumerable.Range(first, outlook.Origin - first)
            .Where(day => !float.IsNaN(values[day]) && Guide(day) > 0)
            .ToLookup(outlook.IsPromoted, day => values[day] / Guide(day));
        (onPromotion, offPromotion) = (Median(days[true]), Median(days[false]));
    }

    /// <summary>NaN where there are too few such days.</summary>
    public double At(int day) => (outlook.IsPromoted(day) ? onPromotion : offPromotion) * Guide(day);

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is { Count: >= FewestDays } sorted ? sorted[sorted.Count / 2] : double.NaN;

    private double Guide(int day) => outlook.Weekday(day) * outlook.Effect(day);
}

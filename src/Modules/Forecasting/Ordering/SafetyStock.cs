using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Ordering;

/// <summary>The forecast of several days together.</summary>
internal struct DemandSum
{
    // A forecast that is too low on one day tends to be too low on the next.
    private const double ErrorCorrelation = 0.15;

    private double spreads, squares;

    public double Mean { get; private set; }

    public readonly double Spread => Math.Sqrt(double.Lerp(squares, spreads * spreads, ErrorCorrelation));

    /// <param name="share">How much of the day counts.</param>
    public void Add(Estimate day, double share)
    {
        Mean += day.Rule * share;
        spreads += day.Spread * Math.Sqrt(share);
        squares += day.Spread * day.Spread * share;
    }
}

/// <summary>
/// Sizes safety stock by a backtest: the multiple of a forecast's spread that would have covered the demand over a
/// whole lead time and order cycle, as often as the service level asks.
/// </summary>
internal sealed class SafetyStock
{
    private const int MostItems = 150;
    private const int MostOrigins = 40;
    private const int FewestDaysSeen = 14;

    // With this many independent shortfalls to go by, the backtest and the normal distribution count alike.
    private const double ShortfallsToTrust = 1.5;

    private readonly Dictionary<double, double> multiples;

    /// <param name="spans">The numbers of days that orders have to last.</param>
    public SafetyStock(Seasons seasons, List<Series> series, Periods periods, double serviceLevel, double[] spans)
    {
        var step = Math.Clamp(Math.Min(periods.Cadence.Year, periods.Known) / MostOrigins, 1, 9);
        var errors = spans.Select(span => (int)Math.Ceiling(span)).Distinct()
            .ToDictionary(days => days, _ => new List<double>());
        var stride = (series.Count + MostItems - 1) / MostItems;
        foreach (var seasonal in series.Where((_, index) => index % stride == 0).Select(seasons.Of))
        {
            var latest = periods.Known - errors.Keys.Min();
            for (var origin = latest; origin >= FewestDaysSeen
                && origin > latest - (MostOrigins * step); origin -= step)
            {
                if (new Outlook(
                    seasonal, periods.Cadence, origin) is { Seen: >= FewestDaysSeen, IsStopped: false } outlook)
                {
                    Try(outlook, seasonal.Series.Values, errors);
                }
            }
        }

        multiples = spans.ToDictionary(
            span => span, span => Multiple(errors[(int)Math.Ceiling(span)], serviceLevel, Math.Min(1, step / span)));
    }

    public double For(DemandSum demand, double span) => Math.Max(0, multiples[span] * demand.Spread);

    /// <summary>Notes, for each span that fits, the demand above the forecast in multiples of its spread.</summary>
    private static void Try(Outlook outlook, float[] values, Dictionary<int, List<double>> errors)
    {
        var (forecast, actual) = (default(DemandSum), 0.0);
        var end = Math.Min(values.Length, outlook.Origin + errors.Keys.Max());
        for (var day = outlook.Origin; day < end; day++)
        {
            if (!float.IsNaN(values[day]))
            {
                forecast.Add(outlook.At(day), 1);
                actual += values[day];
            }

            if (errors.TryGetValue(day - outlook.Origin + 1, out var ofSpan) && forecast.Spread > 0)
            {
                ofSpan.Add((actual - forecast.Mean) / forecast.Spread);
            }
        }
    }

    /// <param name="independence">Below 1 where the spans of neighbouring origins overlap.</param>
    private static double Multiple(List<double> errors, double serviceLevel, double independence)
    {
        var normal = Intervals.NormalQuantile(serviceLevel);
        if (errors.Count == 0)
        {
            return normal;
        }

        errors.Sort();
        var found = Math.Min(errors[(int)Math.Round(serviceLevel * (errors.Count - 1))], 20);
        var shortfalls = errors.Count * independence * (1 - serviceLevel);
        return double.Lerp(normal, found, shortfalls / (shortfalls + ShortfallsToTrust));
    }
}

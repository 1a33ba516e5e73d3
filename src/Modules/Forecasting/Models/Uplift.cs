namespace LiveInsight.Forecasting.Models;

/// <summary>An item's promotions in every period, past and to come.</summary>
/// <param name="Share">The share of the period's days that were on promotion.</param>
/// <param name="Cut">The price cut as a fraction; 0 where it is not known.</param>
/// <param name="IsPlanned">The promotions reference lists the item, so its coming promotions are known.</param>
internal sealed record Promoted(float[] Share, float[] Cut, bool IsPlanned);

/// <summary>
/// What promotions do to one series: an exponentially weighted regression of its sales on their intensity, shrunk
/// towards the lift of the other series. The fit at each origin uses only the periods before it.
/// </summary>
internal sealed class Uplift
{
    /// <summary>Sales on promotion against sales without, where nothing else is known.</summary>
    public const double UsualLift = 1.5;

    private const double PriorWeight = 1;
    private const double LeastEffect = 0.05;

    private readonly float[] intensity;
    private readonly (float Slope, float MeanIntensity)[] fits;
    private readonly bool isPlanned;
    private readonly int[] expectedEnds;

    public Uplift(float[] values, Promoted promoted, Cadence cadence, double priorLift)
    {
        (intensity, isPlanned) = (Intensities(promoted, values.Length), promoted.IsPlanned);
        expectedEnds = isPlanned ? [] : ExpectedEnds(promoted.Share, values.Length, cadence.Cycle);
        fits = new (float, float)[values.Length + 1];
        var decay = Math.Pow(0.5, 1.0 / cadence.Year);
        double count = 1e-9, sumX = 0, sumXX = 0, sumY = 1e-9, sumXY = 0;
        for (var period = 0; period <= values.Length; period++)
        {
            var (meanX, meanY) = (sumX / count, sumY / count);
            var (variation, covariation) = (sumXX - (sumX * meanX), (sumXY - (sumX * meanY)) / meanY);
            var prior = (priorLift - 1) / (1 + (meanX * (priorLift - 1)));
            var slope = (covariation + (PriorWeight * prior)) / (variation + PriorWeight);
            fits[period] = ((float)Math.Max(-0.5, slope), (float)meanX);
            if (period < values.Length && !float.IsNaN(values[period]))
            {
                var (x, y) = (intensity[period], values[period]);
                (count, sumX, sumXX) = ((count * decay) + 1, (sumX * decay) + x, (sumXX * decay) + (x * x));
                (sumY, sumXY) = ((sumY * decay) + y + 1e-9, (sumXY * decay) + (x * y));
            }
        }
    }

    /// <summary>Mean sales on promotion against those without; null while either is rare.</summary>
    public static double? LiftOf(Series series)
    {
        var sold = series.Values.Index().Where(period => !float.IsNaN(period.Item))
            .ToLookup(period => series.Promoted!.Share[period.Index] >= 0.5, period => period.Item);
        return sold[true].Count() >= 3 && sold[false].Count() >= 3 && sold[false].Average() > 0
            ? sold[true].Average() / sold[false].Average()
            : null;
    }

    /// <summary>0 for no promotion and 1 for a usual one, as it was known at the origin.</summary>
    public double Intensity(int period, int origin)
    {
        if (period < origin || isPlanned)
        {
            return period >= 0 && period < intensity.Length ? intensity[period] : 0;
        }

        return period < expectedEnds[origin] ? intensity[origin - 1] : 0;
    }

    /// <summary>The sales to expect in a period, as a multiple of the series' mean.</summary>
    public double Effect(int period, int origin) =>
        Math.Max(LeastEffect, 1 + (fits[origin].Slope * (Intensity(period, origin) - fits[origin].MeanIntensity)));

    public double MeanIntensity(int origin) => fits[origin].MeanIntensity;

    /// <summary>
    /// For each origin, when a running promotion should end: it lasts as long as the one before, or a week.
    /// </summary>
    private static int[] ExpectedEnds(float[] share, int known, int week)
    {
        var ends = new int[known + 1];
        for (int period = 0, running = 0, usual = week; period < known; period++)
        {
            (running, usual) = share[period] > 0 ? (running + 1, usual) : (0, running > 0 ? running : usual);
            ends[period + 1] = running > 0 ? period + 1 - running + usual : 0;
        }

        return ends;
    }

    /// <summary>
    /// A deeper cut than the item's usual one counts for more, in proportion to the log of the price.
    /// </summary>
    private static float[] Intensities(Promoted promoted, int known)
    {
        static double Depth(float cut) => -Math.Log(1 - Math.Min(cut, 0.9));

        var usual = promoted.Cut.Take(known).Where(cut => cut > 0).Select(Depth).DefaultIfEmpty().Average();
        return usual == 0 ? promoted.Share :
        [
            .. promoted.Share.Zip(promoted.Cut, (share, cut) =>
                cut > 0 ? share * (float)double.Lerp(1, Math.Clamp(Depth(cut) / usual, 0.2, 3), 0.7) : share),
        ];
    }
}

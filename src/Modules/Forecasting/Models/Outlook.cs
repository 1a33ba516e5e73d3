namespace LiveInsight.Forecasting.Models;

/// <summary>
/// The seasonal rule's forecast of one period, and the parts that it is made of. A part that history lacks is NaN.
/// </summary>
/// <param name="Scale">The size of the series, by which errors of large and small series are compared.</param>
/// <param name="Spread">Grows with the error to expect.</param>
internal readonly record struct Estimate(
    double Rule, double Level, double LastYear, double YearBefore, double Borrowed, double Scale, double Spread);

/// <summary>What a series looks like from one origin. It reads only the periods before that origin.</summary>
internal sealed class Outlook
{
    private const double YearBeforeWeight = 0.35;

    private readonly Seasonal seasonal;
    private readonly Cadence cadence;
    private readonly float[] values;
    private readonly double[] weekdays;
    private readonly Ratio level;
    private readonly Ratio borrowed;
    private readonly Ratio[] years = new Ratio[YearsAgo.MostYears];

    public Outlook(Seasonal seasonal, Cadence cadence, int origin)
    {
        (this.seasonal, this.cadence, values, Origin) = (seasonal, cadence, seasonal.Series.Values, origin);
        weekdays = Weekdays();
        var (fastDecay, slowDecay) = (Math.Pow(0.5, 1 / cadence.Fast), Math.Pow(0.5, 1 / cadence.Slow));
        var ceiling = Ceiling();
        double fast = 1, slow = 1, weights = 0, zeros = 0, steps = 0, later = double.NaN;
        for (var period = origin - 1; period >= 0 && Seen < cadence.Memory; period--)
        {
            if (float.IsNaN(values[period]))
            {
                continue;
            }

            var value = Math.Min(ceiling, values[period]);
            var effect = Effect(period);
            var guide = weekdays[period % cadence.Cycle] * effect;
            level.Add(value, guide, fast, slow);
            borrowed.Add(value, seasonal.Family.Earlier[0][period] * effect, fast, slow);
            for (var year = 0; year < years.Length; year++)
            {
                years[year].Add(value, Shape(year, period) * effect, fast, slow);
            }

            steps += Seen == 0 ? 0 : slow * Math.Abs(value - (later * guide)) / Widening(effect);
            later = value / Math.Max(0.1, weekdays[period % cadence.Cycle] * Math.Max(Seasons.LeastDivisor, effect));
            (weights, zeros) = (weights + slow, zeros + (value > 0 ? 0 : slow));
            (fast, slow, Seen) = (fast * fastDecay, slow * slowDecay, Seen + 1);
        }

        (ZeroShare, Noise) = (zeros / weights, Seen > 1 ? steps / (weights - 1) : level.Slow(0) / 2);
        (Silence, IsStopped) = Stopped();
    }

    public int Origin { get; }

    /// <summary>The periods in memory; with none, there is nothing to go on.</summary>
    public int Seen { get; }

    public double ZeroShare { get; }

    /// <summary>The usual step from one period to the next.</summary>
    public double Noise { get; }

    /// <summary>Open periods since the last sale.</summary>
    public int Silence { get; }

    /// <summary>It has been silent for longer than chance or the season explains.</summary>
    public bool IsStopped { get; }

    public double FastLevel => level.Fast(0);

    public double SlowLevel => level.Slow(0);

    /// <summary>Recent sales against the same periods last year.</summary>
    public (double Fast, double Slow) Growth => (years[0].Fast(Doubt), years[0].Slow(Doubt));

    // Keeps growth near 1 while there is little to measure it on.
    private double Doubt => (cadence.Cycle * SlowLevel) + 1e-9;

    public Estimate At(int period)
    {
        // The fast memory counts most for the nearest periods. Levels lean on it more than growth does.
        var recency = 0.5 * Math.Pow(0.5, (period - Origin) / (4.0 * cadence.Cycle));
        var recent = double.Lerp(SlowLevel, FastLevel, 1.5 * recency) * weekdays[period % cadence.Cycle];
        var (lastYear, yearBefore) = (Yearly(0, period, recency), Yearly(1, period, recency));
        var family = borrowed.Count < Math.Min(Seen, 2 * cadence.Cycle) ? double.NaN
            : Math.Min(seasonal.Family.Earlier[0][period]
                * double.Lerp(borrowed.Slow(0), borrowed.Fast(0), 1.5 * recency), 10 * SlowLevel);

        var rule = Mix(Mix(recent, family, 0.5), Mix(lastYear, yearBefore, YearBeforeWeight), cadence.YearWeight);
        rule = IsStopped ? 0 : Math.Max(0, rule);
        var scale = ((rule + SlowLevel + Noise) / 2) + 1e-6;
        var doubt = double.IsNaN(lastYear)
            ? Math.Abs(FastLevel - SlowLevel)
            : Math.Abs(lastYear - rule) + Math.Abs(Shape(0, period) - rule);
        var spread = (Noise * Math.Sqrt((rule + 1e-6) / (SlowLevel + rule + 1e-6))) + (0.05 * rule) + (0.3 * doubt);
        var effect = Effect(period);
        return new Estimate(
            rule * effect, recent * effect, lastYear * effect, yearBefore * effect, family * effect, scale * effect,
            spread * Widening(effect));
    }

    /// <summary>What promotions, or their absence, multiply a period's sales by.</summary>
    public double Effect(int period) => seasonal.Uplift?.Effect(period, Origin) ?? 1;

    public bool IsPromoted(int period) => seasonal.Uplift?.Intensity(period, Origin) >= 0.5;

    /// <summary>
    /// The same weekday last week for a day, else the same period last year; failing that, the latest value.
    /// </summary>
    public double SeasonalNaive(int period)
    {
        var season = cadence.Cycle > 1 ? cadence.Cycle : cadence.Year;
        var then = period - (season * (((period - Origin) / season) + 1));
        while (cadence.Cycle > 1 && then >= 0 && float.IsNaN(values[then]))
        {
            then -= season;
        }

        return then >= 0 && !float.IsNaN(values[then]) ? values[then] : Latest();
    }

    public double Latest() => values[Array.FindLastIndex(values, Origin - 1, float.IsFinite)];

    /// <summary>Errors grow a little more slowly than the sales that a promotion brings.</summary>
    private static double Widening(double effect) =>
        effect == 1 ? 1 : Math.Pow(Math.Max(Seasons.LeastDivisor, effect), 0.8);

    private static double Mix(double one, double other, double weight) =>
        double.IsNaN(other) ? one : double.IsNaN(one) ? other : double.Lerp(one, other, weight);

    private double Shape(int year, int period) =>
        double.Lerp(seasonal.Shared[year][period], seasonal.Own[year][period], 0.5);

    /// <summary>Growth that was measured on ordinary periods is not applied in full to a peak.</summary>
    private double Yearly(int year, int period, double recency)
    {
        var (shape, ratio) = (Shape(year, period), years[year]);
        var growth = double.Lerp(ratio.Slow(Doubt), ratio.Fast(Doubt), recency);
        var reach = Math.Min(shape, (1.5 * ratio.MeanGuide) + (growth < 1 ? shape * (1 - growth) : 0));
        return Math.Max(0, shape + ((growth - 1) * reach));
    }

    /// <summary>
    /// Each weekday against the average day: the series' own pattern, leaning on its family's while its sales are few.
    /// </summary>
    private double[] Weekdays()
    {
        (double[] Pattern, double Sales) Pattern(float[] of)
        {
            Span<double> sums = stackalloc double[7], weights = stackalloc double[7];
            double sales = 0, weight = 1;
            for (var period = Origin - 1; period >= 0 && weight > 0.1; period--)
            {
                if (!float.IsNaN(of[period]))
                {
                    sums[period % 7] += weight * of[period];
                    weights[period % 7] += weight;
                    (sales, weight) = (sales + (of[period] > 0 ? weight : 0), weight * 0.985);
                }
            }

            double total = 0, open = 0;
            for (var day = 0; day < 7; day++)
            {
                (total, open) = weights[day] > 0 ? (total + (sums[day] / weights[day]), open + 1) : (total, open);
            }

            var pattern = new double[7];
            for (var day = 0; day < 7; day++)
            {
                pattern[day] = weights[day] > 0 && total > 0 ? sums[day] / weights[day] * open / total : 1;
            }

            return (pattern, sales);
        }

        if (cadence.Cycle == 1)
        {
            return [1];
        }

        var (own, family) = (Pattern(seasonal.Baseline), Pattern(seasonal.Family.Values));
        return
        [
            .. own.Pattern.Select(
                (factor, day) => double.Lerp(family.Pattern[day], factor, own.Sales / (own.Sales + 10))),
        ];
    }

    /// <summary>
    /// One freak order must not set the level: nothing counts for more than three times the second largest value.
    /// </summary>
    private float Ceiling()
    {
        float largest = 0, second = 0;
        foreach (var value in values.AsSpan(Math.Max(0, Origin - cadence.Memory)..Origin))
        {
            (largest, second) = value > largest ? (value, largest) : (largest, value > second ? value : second);
        }

        return second > 0 ? 3 * second : float.MaxValue;
    }

    private (int Silence, bool IsStopped) Stopped()
    {
        int silence = 0, period = Origin - 1;
        double lastYear = 0;
        for (; period >= 0 && !(values[period] > 0); period--)
        {
            if (values[period] == 0)
            {
                (silence, lastYear) = (silence + 1, lastYear + seasonal.Own[0][period]);
            }
        }

        if (silence < 4)
        {
            return (silence, false);
        }

        var before = values[Math.Max(0, period + 1 - (int)cadence.Slow)..(period + 1)].Where(float.IsFinite)
            .DefaultIfEmpty().ToList();
        var rate = before.Count(value => value > 0) / (before.Count + 2.0);
        var isSeasonal = lastYear / silence < 0.3 * before.Average() && silence < cadence.Year;
        return (silence, !isSeasonal && Math.Pow(1 - Math.Min(rate, 0.6), silence) < 0.002);
    }
}

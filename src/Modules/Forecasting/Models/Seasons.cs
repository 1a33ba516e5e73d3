namespace LiveInsight.Forecasting.Models;

/// <summary>The sum of related series, whose patterns are clearer than those of any one of them.</summary>
/// <param name="Earlier">Its values one and two years before each period.</param>
internal sealed record Family(float[] Values, float[][] Earlier);

/// <summary>A series with the yearly patterns that it may follow.</summary>
/// <param name="Own">What it did one and two years before each period.</param>
/// <param name="Shared">What it would have done then, had it kept its share of its family.</param>
internal sealed record Seasonal(Series Series, Family Family, float[][] Own, float[][] Shared)
{
    /// <summary>Null for a series with no promotions.</summary>
    public Uplift? Uplift { get; init; }

    /// <summary>Its values with the effect of promotions taken out. The yearly patterns are made of these.</summary>
    public required float[] Baseline { get; init; }
}

/// <summary>Works out yearly patterns. Each period's pattern reads nothing later than ten months before it.</summary>
internal sealed class Seasons
{
    /// <summary>Dividing by a smaller effect would turn a stray sale into a peak.</summary>
    public const double LeastDivisor = 0.3;

    private const int MostLiftsCompared = 500;

    private readonly Panel panel;
    private readonly double usualLift;
    private readonly Dictionary<Series, Family> families = new(ReferenceEqualityComparer.Instance);

    public Seasons(Panel panel)
    {
        this.panel = panel;
        Calendar = new YearsAgo(panel.Periods, panel.Holidays, panel.PublicHolidays);
        var lifts = panel.Series.Where(series => series.Promoted is not null).Take(MostLiftsCompared)
            .Select(Uplift.LiftOf).OfType<double>().Order().ToList();
        usualLift = lifts.Count == 0 ? Uplift.UsualLift : Math.Clamp(lifts[(lifts.Count - 1) / 2], 1, 5);

        // Series are related by the dimension along which they move most alike: by department more than by store, as a
        // rule.
        var dimensions = Enumerable.Range(0, panel.Series[0].Labels.Length)
            .Select(dimension =>
                panel.Series.GroupBy(series => series.Labels[dimension]).Select(group => group.ToList()).ToList())
            .Where(groups => groups.Count > 1 && groups.Count * 3 <= panel.Series.Count);
        foreach (var members in dimensions.MinBy(groups => groups.Sum(Unlikeness)) ?? [[.. panel.Series]])
        {
            var values = Sum(members.Select(series => Baseline(series, UpliftOf(series))));
            var family = new Family(values, Earlier(values));
            members.ForEach(series => families[series] = family);
        }
    }

    public YearsAgo Calendar { get; }

    public Seasonal Of(Series series)
    {
        var (family, uplift) = (families[series], UpliftOf(series));
        var baseline = Baseline(series, uplift);
        var own = Earlier(baseline);
        return new Seasonal(series, family, own, [.. own.Select((values, year) => Share(values, family.Earlier[year]))])
        {
            Uplift = uplift,
            Baseline = baseline,
        };
    }

    private static float[] Baseline(Series series, Uplift? uplift) => uplift is null ? series.Values :
    [
        .. series.Values.Select((value, period) =>
            (float)(value / Math.Max(LeastDivisor, uplift.Effect(period, series.Values.Length)))),
    ];

    private Uplift? UpliftOf(Series series) =>
        series.Promoted is { } promoted ? new Uplift(series.Values, promoted, panel.Periods.Cadence, usualLift) : null;

    private float[][] Earlier(float[] values) =>
        [.. Enumerable.Range(1, YearsAgo.MostYears).Select(years => Calendar.Align(values, years))];

    private float[] Sum(IEnumerable<float[]> members)
    {
        var sum = Enumerable.Repeat(float.NaN, panel.Periods.Known).ToArray();
        foreach (var values in members)
        {
            for (var period = 0; period < sum.Length; period++)
            {
                sum[period] = float.IsNaN(values[period])
                    ? sum[period]
                    : values[period] + (float.IsNaN(sum[period]) ? 0 : sum[period]);
            }
        }

        return sum;
    }

    private double Unlikeness(List<Series> members)
    {
        var sum = Sum(members.Select(series => series.Values));
        var total = Math.Max(float.Epsilon, sum.Where(float.IsFinite).Sum());
        return members.Sum(series =>
        {
            var share = series.Values.Where(float.IsFinite).Sum() / total;
            return series.Values.Select((value, period) => (double)Math.Abs(value - (share * sum[period])))
                .Where(double.IsFinite).Sum();
        });
    }

    private float[] Share(float[] own, float[] family)
    {
        var near = panel.Periods.Cadence.Near;
        var shared = new float[own.Length];
        for (var period = 0; period < own.Length; period++)
        {
            float part = 0, whole = 0;
            var last = Math.Min(own.Length - 1, period + near);
            for (var other = Math.Max(0, period - near); !float.IsNaN(own[period]) && other <= last; other++)
            {
                if (!float.IsNaN(own[other] + family[other]))
                {
                    var weight = near + 1 - Math.Abs(other - period);
                    (part, whole) = (part + (weight * own[other]), whole + (weight * family[other]));
                }
            }

            shared[period] = whole > 0 && !float.IsNaN(family[period]) ? family[period] * part / whole : own[period];
        }

        return shared;
    }
}

namespace LiveInsight.Forecasting.Models;

/// <summary>One model across all series, which learns where the seasonal rule goes wrong.</summary>
internal sealed class Correction(Panel panel, Seasons seasons)
{
    private const int LeastExamples = 2000;
    private const int MostExamples = 40_000;
    private const int HorizonsPerOrigin = 2;

    // In spreads. Cutting errors off here keeps a few freak periods from steering a least-squares fit.
    private const double LargestError = 1.5;

    // Stands for a part that history lacks; far enough from every real value for a split of its own.
    private const float Lacking = -9;

    private readonly Periods periods = panel.Periods;
    private readonly bool hasPromotions = panel.Series.Any(series => series.Promoted is not null);

    /// <summary>
    /// Forecasts that the rule would have made from past origins, each with the period that it was for.
    /// </summary>
    public List<(int Period, Example Example)> Examples(int firstOrigin, int horizon, CancellationToken cancel)
    {
        var examples = new List<(int, Example)>();
        var span = Math.Max(1, periods.Known - firstOrigin);
        var sizes = panel.Series
            .Select(
                series => Math.Sqrt(series.Values.Skip(firstOrigin).Where(float.IsFinite).DefaultIfEmpty().Average()))
            .ToList();

        // Large series make most of the error, so they are drawn more often, and weigh less for it.
        var draws = (double)MostExamples / HorizonsPerOrigin / span / Math.Max(1e-9, sizes.Sum());
        var random = new Random(1);
        foreach (var (series, size) in panel.Series.Zip(sizes))
        {
            cancel.ThrowIfCancellationRequested();
            var chance = Math.Min(1, draws * size);
            Seasonal? seasonal = null;
            for (var origin = firstOrigin; origin < periods.Known; origin++)
            {
                if (random.NextDouble() >= chance
                    || new Outlook(seasonal ??= seasons.Of(series), periods.Cadence,
                        origin) is not { Seen: > 0, IsStopped: false } outlook)
                {
                    continue;
                }

                for (var draw = 0; draw < Math.Min(horizon, HorizonsPerOrigin); draw++)
                {
                    if (origin + random.Next(horizon) is var period && period < periods.Known
                        && !float.IsNaN(series.Values[period]))
                    {
                        var estimate = outlook.At(period);
                        var error = (series.Values[period] - estimate.Rule) / Unit(estimate);
                        examples.Add((period, new Example
                        {
                            Features = Describe(seasonal, outlook, estimate, period),
                            Label = (float)Math.Clamp(error, -LargestError, LargestError),
                            Weight = (float)(Unit(estimate) / chance),
                        }));
                    }
                }
            }
        }

        return examples;
    }

    /// <summary>Null when the periods before the end give too few examples.</summary>
    public static Booster? Train(List<(int Period, Example Example)> examples, int end)
    {
        var known = examples.Where(entry => entry.Period < end).Select(entry => entry.Example).ToList();
        if (known.Count < LeastExamples)
        {
            return null;
        }

        var mean = known.Average(example => example.Weight);
        return Booster.Train(
            known.ConvertAll(example =>
                new Example { Features = example.Features, Label = example.Label, Weight = example.Weight / mean }));
    }

    /// <summary>What the model would add to the rule's forecast.</summary>
    public double Of(Booster? model, Seasonal seasonal, Outlook outlook, Estimate estimate, int period) =>
        model is null || outlook.IsStopped
            ? 0
            : model.Predict(Describe(seasonal, outlook, estimate, period)) * Unit(estimate);

    private static double Unit(Estimate estimate) => estimate.Spread + 1e-6;

    private float[] Describe(Seasonal seasonal, Outlook outlook, Estimate estimate, int period)
    {
        static float Known(double value) => double.IsFinite(value) ? (float)Math.Clamp(value, -8, 8) : Lacking;
        float Against(double value) => Known((value - estimate.Rule) / Unit(estimate));

        var (cadence, last) = (periods.Cadence, outlook.Origin - 1);
        var values = seasonal.Series.Values;
        var neighbours =
            (seasonal.Own[0][period + cadence.Cycle] + seasonal.Own[0][Math.Max(0, period - cadence.Cycle)]) / 2;
        return
        [
            period - outlook.Origin,
            Against(estimate.Level),
            Against(estimate.LastYear),
            Against(estimate.YearBefore),
            Against(estimate.Borrowed),
            Against(seasonal.Own[0][period]),
            Against(outlook.SeasonalNaive(period)),
            Against(outlook.SlowLevel),
            Known((seasonal.Own[0][period] - seasonal.Shared[0][period]) / Unit(estimate)),
            Known((seasonal.Own[1][period] - seasonal.Shared[1][period]) / Unit(estimate)),
            Known((neighbours - seasonal.Own[0][period]) / Unit(estimate)),
            Known((outlook.Latest() - outlook.FastLevel) / Unit(estimate)),
            Known((outlook.FastLevel - outlook.SlowLevel) / Unit(estimate)),
            Known(((values[last] / seasonal.Own[0][last]) - outlook.Growth.Fast) * estimate.Rule / Unit(estimate)),
            Known((outlook.Growth.Fast - outlook.Growth.Slow) * estimate.Rule / Unit(estimate)),
            Known((outlook.Growth.Slow - 1) * estimate.Rule / Unit(estimate)),
            Known(outlook.Noise / estimate.Scale),
            Known(Math.Log10(estimate.Scale)),
            Known(outlook.ZeroShare),
            outlook.Silence,
            outlook.Seen < cadence.Slow ? outlook.Seen : (float)cadence.Slow,
            period % cadence.Cycle,
            seasons.Calendar.IsHoliday(period) ? 1 : 0,
            .. seasonal.Series.Place.Features.Select(feature => Known(feature[outlook.Origin])),
            .. hasPromotions ? DescribePromotions(seasonal.Uplift, outlook, period) : [],
        ];
    }

    /// <summary>A promotion's first days sell differently from its last, and so do the days just around it.</summary>
    private static float[] DescribePromotions(Uplift? uplift, Outlook outlook, int period)
    {
        const int Far = 14;
        float At(int other) => (float)(uplift?.Intensity(other, outlook.Origin) ?? 0);
        float Alike(int step)
        {
            var count = 0;
            while (count < Far && (At(period + (step * (count + 1))) > 0) == (At(period) > 0))
            {
                count++;
            }

            return count;
        }

        float Mean(int first, int count) => Enumerable.Range(first, count).Average(At);
        return
        [
            At(period), (float)outlook.Effect(period), (float)(uplift?.MeanIntensity(outlook.Origin) ?? 0),
            Alike(-1), Alike(1), Mean(period - 3, 7), Mean(period - Far, Far), Mean(outlook.Origin - Far, Far),
        ];
    }
}

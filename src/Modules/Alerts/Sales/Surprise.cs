namespace LiveInsight.Alerts;

/// <summary>
/// How unlikely a count is. Counts are taken as negative binomial: the chance of who happens to come in, which
/// dominates in a small store, and on top of it a relative noise (weather, a coach party), which dominates in a large
/// one.
/// </summary>
internal static class Surprise
{
    private const double LeastNoise = 0.05;
    private const double MostNoise = 3;

    /// <summary>In standard deviations, by the signed root of the deviance; negative for too few.</summary>
    /// <param name="samples">How many past values the expectation is the mean of.</param>
    public static double Of(double actual, double expected, double noise, double samples = double.PositiveInfinity)
    {
        if (expected <= 0)
        {
            return 0;
        }

        var (seen, shape) = (Math.Max(0, actual), 1 / (noise * noise));
        var deviance =
            2 * ((seen > 0 ? seen * Math.Log(seen / expected) : 0)
                - ((seen + shape) * Math.Log((seen + shape) / (expected + shape))));
        return Math.Sign(seen - expected) * Math.Sqrt(Math.Max(0, deviance) / (1 + (1 / samples)));
    }

    /// <summary>
    /// The relative noise at which past surprises have a variance of one. Each is capped, so that past incidents do not
    /// dull the rule.
    /// </summary>
    public static double NoiseOf(IReadOnlyList<(double Actual, double Expected, double Samples)> past)
    {
        const double Cap = 2.5 * 2.5;
        var (low, high) = (LeastNoise, MostNoise);
        for (var step = 0; step < 10 && past.Count > 0; step++)
        {
            var noise = Math.Sqrt(low * high);
            var variance =
                past.Average(each => Math.Min(Cap, Math.Pow(Of(each.Actual, each.Expected, noise, each.Samples), 2)));
            (low, high) = variance > 1 ? (noise, high) : (low, noise);
        }

        return low;
    }
}

namespace LiveInsight.Simulation;

/// <summary>
/// Seeded chance (SplitMix64). Cheap to create, so each store and minute has its own and disturbs no other.
/// </summary>
internal sealed class Dice(long seed)
{
    private long rolls;

    public static Dice For(params ReadOnlySpan<long> keys)
    {
        long seed = 0;
        foreach (var key in keys)
        {
            seed = KeyHash.Combine(seed, key);
        }

        return new Dice(seed);
    }

    /// <summary>From 0 up to, and not including, 1.</summary>
    public double Next() => ((ulong)KeyHash.Combine(++rolls, seed) >> 11) * (1.0 / (1L << 53));

    public int Below(int count) => (int)(Next() * count);

    public bool Chance(double probability) => Next() < probability;

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Next())) * Math.Cos(2 * Math.PI * Next());

    /// <summary>A positive factor whose mean is 1.</summary>
    public double Factor(double spread) => Math.Exp((spread * Normal()) - (spread * spread / 2));

    public int Poisson(double mean)
    {
        var count = 0;
        for (var waited = -Math.Log(1 - Next()); waited < mean; waited -= Math.Log(1 - Next()))
        {
            count++;
        }

        return count;
    }

    public T Pick<T>(IReadOnlyList<T> options) => options[Below(options.Count)];

    /// <summary>An index, each as likely as its weight.</summary>
    public int Weighted(ReadOnlySpan<double> weights)
    {
        double total = 0;
        foreach (var weight in weights)
        {
            total += weight;
        }

        var left = Next() * total;
        var index = 0;
        while (index < weights.Length - 1 && (left -= weights[index]) >= 0)
        {
            index++;
        }

        return index;
    }
}

namespace LiveInsight.Forecasting.Models;

/// <summary>
/// 80% intervals: the multiples of a forecast's spread that left a tenth of the backtest's values out on each side.
/// </summary>
internal sealed class Intervals
{
    /// <summary>From the middle to the edge of a normal distribution's central 80%.</summary>
    public const double Deviations = 1.2816;

    // What errors usually come to; it counts as this many values, and so decides while a backtest has few.
    private const double UsualMultiple = 1.3;
    private const double UsualWeight = 10;

    private readonly int cycle;
    private readonly double below;
    private readonly double above;

    public Intervals(IReadOnlyList<(int Ahead, double Forecast, double Spread, double Actual)> trials, int cycle)
    {
        this.cycle = cycle;
        var errors = trials
            .Select(trial => (trial.Actual - trial.Forecast) / ((trial.Spread * Widening(trial.Ahead)) + 1e-9))
            .Order()
            .ToList();
        double Multiple(double share, int sign) => errors.Count == 0 ? UsualMultiple : double.Lerp(
            UsualMultiple,
            Math.Clamp(sign * errors[(int)Math.Round(share * (errors.Count - 1))], 0, 10),
            errors.Count / (errors.Count + UsualWeight));

        (below, above) = (Multiple(0.1, -1), Multiple(0.9, 1));
    }

    /// <summary>Tukey's approximation, within 1% up to a chance of 0.999.</summary>
    public static double NormalQuantile(double chance) => 4.91 * (Math.Pow(chance, 0.14) - Math.Pow(1 - chance, 0.14));

    public Band Around(double forecast, double spread, int ahead) =>
        new(forecast, Math.Max(0, forecast - (below * spread * Widening(ahead))),
            forecast + (above * spread * Widening(ahead)));

    private double Widening(int ahead) => Math.Pow(1 + ((double)ahead / cycle), 0.15);
}

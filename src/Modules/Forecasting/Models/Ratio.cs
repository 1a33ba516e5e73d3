namespace LiveInsight.Forecasting.Models;

/// <summary>The ratio of sales to a baseline, as a short and a long exponential moving average.</summary>
internal struct Ratio
{
    private double fastSales, fastGuide, slowSales, slowGuide, weights;

    public int Count { get; private set; }

    public readonly double MeanGuide => Count == 0 ? 0 : slowGuide / weights;

    public void Add(double sales, double guide, double fast, double slow)
    {
        if (!double.IsNaN(guide))
        {
            (fastSales, fastGuide) = (fastSales + (fast * sales), fastGuide + (fast * guide));
            (slowSales, slowGuide) = (slowSales + (slow * sales), slowGuide + (slow * guide));
            (weights, Count) = (weights + slow, Count + 1);
        }
    }

    public readonly double Fast(double doubt) => (fastSales + (doubt / 4)) / (fastGuide + (doubt / 4));

    public readonly double Slow(double doubt) => (slowSales + doubt) / (slowGuide + doubt);
}

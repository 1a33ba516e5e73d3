using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Promotions;

/// <summary>What an item sold and took in each finished period. The one over the other is the price paid.</summary>
internal sealed record Takings(float[] Units, float[] Revenue);

/// <summary>Lays an item's promotions over the periods: the stated ones, and those that its prices show.</summary>
internal static class PromotionFinder
{
    private const double LeastCut = 0.1;

    // A lower price that lasts longer than this is the new regular price.
    private const int LongestDays = 42;

    // Fewer selling days at a lower price are one customer's bargain, such as a bulk order.
    private const int FewestSellingDays = 3;

    // An item whose price usually moves by more than this from one sale to the next has no regular one to be cut.
    private const double LargestUsualStep = 0.05;

    /// <summary>Null for an item that has had none, and has none coming.</summary>
    public static Promoted? Find(Periods periods, IReadOnlyList<StatedPromotion> stated, Takings takings)
    {
        var showsCuts = HasPriceCuts(takings) && HasSteadyPrice(takings);
        if (stated.Count == 0 && !showsCuts)
        {
            return null;
        }

        var promoted = new Promoted(new float[periods.Count], new float[periods.Count], IsPlanned: stated.Count > 0);
        var regular = Infer(periods, takings, promoted);
        if (!showsCuts)
        {
            Array.Clear(promoted.Share);
            Array.Clear(promoted.Cut);
        }

        Lay(periods, stated, regular, promoted);
        return promoted.Share.AsSpan().ContainsAnyExcept(0f) ? promoted : null;
    }

    /// <summary>The share of each period's days that are stated to be on promotion, whatever the prices were.</summary>
    public static float[] Stated(Periods periods, IReadOnlyList<StatedPromotion> stated)
    {
        var promoted = new Promoted(new float[periods.Count], new float[periods.Count], IsPlanned: true);
        Lay(periods, stated, [.. Enumerable.Repeat(double.NaN, periods.Count)], promoted);
        return promoted.Share;
    }

    private static double PriceAt(Takings takings, int period) =>
        takings.Units[period] > 0 && takings.Revenue[period] > 0
            ? takings.Revenue[period] / takings.Units[period]
            : double.NaN;

    private static bool HasPriceCuts(Takings takings)
    {
        double highest = 0;
        for (var period = 0; period < takings.Units.Length; period++)
        {
            var price = PriceAt(takings, period);
            if (price <= highest * (1 - LeastCut))
            {
                return true;
            }

            highest = price > highest ? price : highest;
        }

        return false;
    }

    /// <summary>False for an open-price item, or one whose price follows the size of its orders.</summary>
    private static bool HasSteadyPrice(Takings takings)
    {
        var prices = Enumerable.Range(0, takings.Units.Length).Select(period => PriceAt(takings, period))
            .Where(double.IsFinite).ToList();
        var steps = prices.Zip(prices.Skip(1), (price, next) => Math.Abs((next / price) - 1));
        var steady = steps.Count(step => step <= LargestUsualStep);
        return 2 * steady >= prices.Count - 1;
    }

    /// <summary>Marks each run of cut prices, and gives the regular price in every period; NaN before a sale.</summary>
    private static double[] Infer(Periods periods, Takings takings, Promoted promoted)
    {
        var fewest = periods.Cadence.Window == Window.Day ? FewestSellingDays : 1;
        var regular = new double[periods.Count];
        var price = double.NaN;
        var run = new List<int>();
        void EndRun()
        {
            if (run.Count >= fewest)
            {
                var cut = (float)run.Average(period => 1 - (PriceAt(takings, period) / regular[period]));
                promoted.Share.AsSpan(run[0]..(run[^1] + 1)).Fill(1);
                promoted.Cut.AsSpan(run[0]..(run[^1] + 1)).Fill(cut);
            }

            run.Clear();
        }

        for (var period = 0; period < periods.Count; period++)
        {
            var paid = period < periods.Known ? PriceAt(takings, period) : double.NaN;
            var isCut = paid <= price * (1 - LeastCut);
            if (isCut && run.Count > 0 && periods.Start(period) - periods.Start(run[0]) > LongestDays)
            {
                run.Clear();
                price = paid;
            }
            else if (isCut)
            {
                run.Add(period);
            }
            else if (!double.IsNaN(paid))
            {
                EndRun();

                // One dear sale must not make the usual price look like a cut.
                price = double.IsNaN(price) ? paid : Math.Min(double.Lerp(price, paid, 0.5), price * 1.05);
            }

            regular[period] = price;
        }

        EndRun();
        return regular;
    }

    private static void Lay(Periods periods, IReadOnlyList<StatedPromotion> stated, double[] regular, Promoted promoted)
    {
        var (first, end) = (periods.Start(0), periods.Start(periods.Count));
        var days = new StatedPromotion?[stated.Count == 0 ? 0 : end - first];
        foreach (var promotion in stated)
        {
            for (var day = Math.Max(first, promotion.Days.First); day <= promotion.Days.Last && day < end; day++)
            {
                days[day - first] = promotion;
            }
        }

        for (var period = 0; period < periods.Count && days.Length > 0; period++)
        {
            var (start, next) = (periods.Start(period), periods.Start(period + 1));
            var daysOn = 0;
            for (var day = start; day < next; day++)
            {
                var cut = 1 - (days[day - first]?.Price / regular[period]);
                if (days[day - first] is { IsOn: true } || cut >= LeastCut)
                {
                    daysOn++;
                    promoted.Cut[period] = cut > 0.01 ? (float)cut : promoted.Cut[period];
                }
            }

            promoted.Share[period] = daysOn > 0 ? (float)daysOn / (next - start) : promoted.Share[period];
        }
    }
}

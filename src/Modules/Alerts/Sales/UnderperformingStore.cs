using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// Transactions or revenue far below the store's usual for the weekday and hour, after allowing for how its peers are
/// doing.
/// </summary>
internal sealed class UnderperformingStore(Explainer explainer) : SalesRule(Declaration, sigmas: 3.2)
{
    public static readonly AlertRule Declaration = new(
        "underperforming-store", "A store sells far less than is usual, and its peers do not")
    {
        Breach = Breach.Below,
        Warning = 0.6,
        Critical = 0.25,
        Hysteresis = 0.2,
        Unit = "of the expected sales",
        CoolDown = TimeSpan.FromHours(3),
    };

    // Fewer expected transactions than this say too little, of a recovery or of a peer.
    private const double FewestExpected = 15;

    private static readonly int[] Hours = [1, 2, 3, 6];

    public override IEnumerable<Verdict> Judge(Round round) => Hours
        .SelectMany(hours =>
            Compare([.. round.Chain.Stores.Select(store => Measure(round, store, hours)).OfType<StoreWindow>()]))
        .GroupBy(stretch => stretch.Store)
        .Select(stretches => Judge(round, [.. stretches]));

    private static IEnumerable<StoreWindow> Compare(List<StoreWindow> stretches)
    {
        var ratios = stretches.Select(stretch => stretch.Transactions.Ratio).Order().ToList();
        return stretches.Select(stretch => stretch with { Peers = PeersOf(stretch.Transactions.Ratio, ratios) });
    }

    private static StoreWindow? Measure(Round round, StoreTrade store, int hours)
    {
        var weeks = store.Usual.WeeksBefore(round.End(store) - 1);

        // With no sale in the last slot it may be closed or silent, which is another matter.
        if (weeks.Length == 0 || !store.HasTimes || store.Transactions[round.End(store) - 1] == 0)
        {
            return null;
        }

        var open = Trading(store, round.Last(store, hours), weeks);
        var factor = open.Count == 0 ? 1 : store.Usual.Factor(open, weeks);
        Figure Of(float[] series) =>
            new(open.Sum(slots => slots.Sum(series)), UsualTrade.Mean(series, open, weeks) * factor);

        return Of(store.Transactions) is { Usual: >= FewestExpected } transactions ? new StoreWindow(
            store, open, weeks, transactions, Of(store.Revenue)) : null;
    }

    /// <summary>
    /// The parts of a window that are left without its closures and outages, and the part-traded slots on either side
    /// of those.
    /// </summary>
    private static List<Slots> Trading(StoreTrade store, Slots window, int[] weeks)
    {
        var open = new List<Slots>();
        var from = window.First;
        for (var slot = window.First - Slots.PerHour - 1; slot < window.End; slot++)
        {
            var gap = new Slots(slot, slot);
            while (store.Transactions[gap.End] == 0 && gap.End < window.End - 1)
            {
                gap = gap with { End = gap.End + 1 };
            }

            if (gap.End - gap.First >= Slots.PerHour
                || (gap.End > gap.First && UsualTrade.Mean(store.Transactions, [gap], weeks) >= FewestExpected))
            {
                open.Add(new Slots(from, gap.First - 1));
                from = Math.Max(from, gap.End + 1);
            }

            slot = gap.End;
        }

        return [.. open.Append(new Slots(from, window.End)).Where(slots => slots.End > slots.First)];
    }

    /// <param name="stretches">One store's, the shortest first.</param>
    private Verdict Judge(Round round, List<StoreWindow> stretches)
    {
        var (store, latest) = (stretches[0].Store, stretches[0]);
        if (round.IsClear(latest.Signs.Min(sign => sign.Ratio)))
        {
            return new(About(store, null, $"is trading as usual again: {Describe(latest)}") with { IsClear = true });
        }

        var (worst, sign) = stretches
            .SelectMany(stretch => stretch.Signs.Select(each => (StoreWindow: stretch, Sign: each)))
            .Where(each => each.Sign.Surprise <= -round.Sigmas && round.SeverityOf(each.Sign.Ratio) is not null)
            .OrderBy(each => each.Sign.Surprise)
            .FirstOrDefault();
        if (worst is null)
        {
            return new(About(store, null, "is not judged."));
        }

        var (basis, figure) = store.HasRevenue
            ? (Basis.Revenue, worst.Revenue)
            : (Basis.Transactions, worst.Transactions);
        var finding =
            About(store, null, $"is selling far less than usual: {Describe(worst)}{AgainstPeers(worst.Peers)}") with
            {
                Severity = round.SeverityOf(sign.Ratio),
                Expected = Finding.Number(figure.Usual * (worst.Peers ?? 1), places: 2),
                Actual = Finding.Number(figure.Actual, places: 2),
            };
        return new(finding, raised => explainer.Explain(raised, round.Chain, store, worst.Open, worst.Weeks, basis));
    }

    private static string Describe(StoreWindow stretch)
    {
        var (store, open, _, transactions, revenue) = stretch;
        string Amount(double count, double taken) =>
            Invariant($"{(store.HasRevenue ? $"{Money(store, taken)} in " : "")}{count:#,0} transactions");

        var expected = Amount(transactions.Usual * (stretch.Peers ?? 1), revenue.Usual * (stretch.Peers ?? 1));
        var when = During(store, new Slots(open[0].First, open[^1].End));
        return $"{Amount(transactions.Actual, revenue.Actual)} {when}, where {expected} were expected.";
    }

    private readonly record struct Figure(double Actual, double Usual)
    {
        public double Ratio => Usual > 0 ? Actual / Usual : 1;
    }

    private sealed record StoreWindow(
        StoreTrade Store, List<Slots> Open, int[] Weeks, Figure Transactions, Figure Revenue)
    {
        public double? Peers { get; init; }

        /// <summary>What transactions say, and what revenue says.</summary>
        public IEnumerable<(double Ratio, double Surprise)> Signs =>
            [Sign(Transactions, 1, Store.TransactionNoise),
                .. Store.HasRevenue
                    ? [Sign(Revenue, Store.RevenueUnit, Store.RevenueNoise)]
                    : Array.Empty<(double, double)>()];

        private (double, double) Sign(Figure figure, double unit, double noise) =>
            (figure.Ratio / (Peers ?? 1),
                Surprise.Of(figure.Actual / unit, figure.Usual * (Peers ?? 1) / unit, noise, Weeks.Length));
    }
}

using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// A category in far fewer of a store's transactions than is usual, after allowing for how it does in the other stores.
/// One that is down everywhere gives one alert for the chain.
/// </summary>
internal sealed class UnderperformingCategory(Explainer explainer) : SalesRule(Declaration, sigmas: 3.7)
{
    public static readonly AlertRule Declaration =
        new("underperforming-category", "A category sells far less than is usual while its store trades on")
        {
            Breach = Breach.Below,
            Warning = 0.5,
            Hysteresis = 0.3,
            Unit = "of the expected sales",
            CoolDown = TimeSpan.FromHours(6),
        };

    private const double FewestExpected = 8;

    private static readonly int[] Hours = [1, 2, 4, 6, 12];

    public override IEnumerable<string> Subjects(ChainTrade chain) =>
        chain.Stores.SelectMany(store =>
            store.Categories.Values.SelectMany(category => new[] { KeyOf(store, category), KeyOf(null, category) }));

    public override IEnumerable<Verdict> Judge(Round round) => round.Chain.Stores
        .SelectMany(store =>
            store.Categories.Values.Where(category => category.IsSteady)
                .Select(category => (Store: store, Category: category)))
        .GroupBy(place => place.Category.Key)
        .SelectMany(places => Hours
            .SelectMany(hours => Compare(
                [.. places.Select(place => Measure(place.Store, place.Category, round.Last(place.Store, hours)))]))
            .GroupBy(stretch => stretch.IsChain ? null : stretch.Store))
        .Select(stretches => Judge(round, [.. stretches]));

    private static CategoryWindow Measure(StoreTrade store, PartTrade category, Slots slots) =>
        new(store, category, slots, category.Actual(slots), category.Expected(store, slots));

    private static IEnumerable<CategoryWindow> Compare(List<CategoryWindow> all)
    {
        var judged = all.FindAll(stretch => stretch.Usual >= FewestExpected);
        var ratios = judged.Select(stretch => stretch.Ratio).Order().ToList();
        var inStores = judged.Select(stretch => stretch with { Peers = PeersOf(stretch.Ratio, ratios) });

        // The chain is judged by its middle store, so that one large store's trouble is not told twice.
        return ratios.Count < 2 ? inStores : inStores.Append(judged.MaxBy(stretch => stretch.Category.Noise)! with
        {
            Actual = judged.Sum(stretch => stretch.Actual),
            Usual = judged.Sum(stretch => stretch.Usual),
            MiddleStore = ratios[ratios.Count / 2],
        });
    }

    /// <param name="stretches">One subject's, the shortest first.</param>
    private Verdict Judge(Round round, List<CategoryWindow> stretches)
    {
        var worst =
            stretches.Where(stretch => stretch.Surprise <= -round.Sigmas && round.SeverityOf(stretch.Ratio) is not null)
            .MinBy(stretch => stretch.Surprise);
        if (round.IsClear(stretches[0].Ratio) || worst is null)
        {
            return new(Describe(
                stretches[0], "is selling as usual again") with
            { IsClear = round.IsClear(stretches[0].Ratio) });
        }

        var finding =
            Describe(worst, "is selling far less than usual") with { Severity = round.SeverityOf(worst.Ratio) };
        return new(finding, worst.IsChain ? null : raised => explainer.Explain(
            raised, round.Chain, worst.Store, [worst.Slots], worst.Store.Usual.WeeksBefore(worst.Slots.End - 1),
            Basis.InCategory(worst.Category.Key)));
    }

    private static Finding Describe(CategoryWindow stretch, string verb)
    {
        var (store, category, slots, actual, _) = stretch;
        var when = stretch.IsChain
            ? Invariant($"in the last {(slots.End - slots.First) / Slots.PerHour} h")
            : During(store, slots);
        var predicate = Invariant(
            $"{verb}: it was in {actual:#,0} transactions {when}, where {stretch.Expected:#,0} were expected.")
            + AgainstPeers(stretch.Peers);
        var subject = $"{category.Name} across the stores";
        var finding = stretch.IsChain
            ? new Finding(KeyOf(null, category), subject, null, $"{subject} {predicate}")
            : About(store, category, predicate);
        return finding with
        {
            Expected = Finding.Number(stretch.Expected, places: 1),
            Actual = Finding.Number(actual),
        };
    }

    private sealed record CategoryWindow(StoreTrade Store, PartTrade Category, Slots Slots, double Actual, double Usual)
    {
        public double? Peers { get; init; }

        /// <summary>Set when this is the sum of all stores.</summary>
        public double? MiddleStore { get; init; }

        public bool IsChain => MiddleStore is not null;

        public double Expected => Usual * (Peers ?? 1);

        public double Ratio => MiddleStore ?? (Expected > 0 ? Actual / Expected : 1);

        public double Surprise => Alerts.Surprise.Of(Actual, Expected, Category.Noise);
    }
}

using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>Far more returns than the store's usual share of its transactions.</summary>
internal sealed class ReturnSpike(Explainer explainer) : SalesRule(Declaration, sigmas: 3.7)
{
    public static readonly AlertRule Declaration = new("return-spike", "A store has far more returns than is usual")
    {
        Warning = 3,
        Hysteresis = 1,
        CoolDown = TimeSpan.FromHours(3),
        Unit = "times the expected returns",
    };

    private const int FewestReturns = 5;
    private const int FewestTransactions = 20;
    private const int FewestDays = 7;

    private static readonly int[] Hours = [1, 2, 3, 6];

    public override IEnumerable<Verdict> Judge(Round round) =>
        round.Chain.Stores.Where(store => store.LearntDays.Count() >= FewestDays).Select(store => Judge(round, store))
            .OfType<Verdict>();

    private Verdict? Judge(Round round, StoreTrade store)
    {
        var stretches = Hours.Select(hours => new ReturnWindow(store, round.Last(store, hours))).ToList();
        if (stretches.Find(stretch => stretch.All >= FewestTransactions) is { } latest && round.IsClear(latest.Ratio))
        {
            return new(Describe(latest, "is back to its usual returns") with { IsClear = true });
        }

        var worst = stretches
            .Where(stretch =>
                stretch.Returns >= FewestReturns && stretch.Surprise >= round.Sigmas
                    && round.SeverityOf(stretch.Ratio) is not null)
            .MaxBy(stretch => stretch.Surprise);
        return worst is null ? null : new(
            Describe(worst, "has far more returns than usual") with { Severity = round.SeverityOf(worst.Ratio) },
            raised => explainer.Explain(raised, round.Chain, store, [worst.Slots],
                store.Usual.WeeksBefore(worst.Slots.End - 1), Basis.Returns));
    }

    private static Finding Describe(ReturnWindow stretch, string verb) => About(
        stretch.Store,
        null,
        Invariant(
            $"{verb}: {stretch.Returns:#,0} of {stretch.All:#,0} transactions {During(stretch.Store, stretch.Slots)}, ")
            + Invariant($"where {stretch.Expected:#,0.#} were expected.")) with
    {
        Expected = Finding.Number(stretch.Expected, places: 1),
        Actual = Finding.Number(stretch.Returns),
    };

    private sealed record ReturnWindow(StoreTrade Store, Slots Slots)
    {
        public double All { get; } = Slots.Sum(Store.Transactions);

        public double Returns { get; } = Slots.Sum(Store.Returns);

        public double Expected => All * Store.ReturnRate;

        public double Ratio => Returns / Expected;

        public double Surprise => Alerts.Surprise.Of(Returns, Expected, Store.ReturnNoise);
    }
}

using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// A day's returns, discounts or voids are worth several times what they are on a high day: in a store, or with one
/// seller. A count misses one very large cancellation, and a store's total hides one seller among many.
/// </summary>
internal sealed class LossRule(Loss loss) : SalesRule(DeclarationOf(loss), sigmas: 0)
{
    private const int FewestDays = 7;

    // A high day is never taken for less than this share of a usual day's sales.
    private const double LeastShare = 0.05;

    private readonly string name = loss.ToString().ToLowerInvariant();

    public static AlertRule DeclarationOf(Loss loss) => new(
        $"{loss.ToString().ToLowerInvariant()[..^1]}-value",
        $"A day's {loss.ToString().ToLowerInvariant()} are worth far more than usual, in a store or with one seller")
    {
        Warning = 4,
        Critical = 12,
        Hysteresis = 1,
        CoolDown = TimeSpan.FromHours(3),
        Unit = "times a high day's",
    };

    /// <summary>None, so that an alert ends with its day, when it gets no more verdicts.</summary>
    public override IEnumerable<string> Subjects(ChainTrade chain) => [];

    public override IEnumerable<Verdict> Judge(Round round) => round.Chain.Losses.Tills(round.Chain.Revision, round.Now)
        .SelectMany(till => round.Chain.Find(till.Store) is { } store ? Judge(round, store, till) : []);

    private static double High(IEnumerable<double> values) => Quantile(values, 0.9);

    private static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[(int)(share * (sorted.Count - 1))] : 0;

    private IEnumerable<Verdict> Judge(Round round, StoreTrade store, Till till)
    {
        var end = round.KnownUntil(store);
        var first = (end - 1) / Slots.PerDay * Slots.PerDay;
        var today = till.Recent.FindAll(takings => takings.Slot >= first && takings.Slot < end && Lost(takings) != 0);
        if (today.Count == 0 || till.Bar(loss, null, () => StoreBar(till)) is not (> 0 and var bar))
        {
            return [];
        }

        var sellers = today.Where(takings => takings.Seller is not null).GroupBy(takings => takings.Seller!)
            .Select(same => (Name: same.Key, Lost: same.Sum(Lost))).OrderByDescending(seller => seller.Lost).ToList();
        var total = today.Sum(Lost);
        var most = sellers.Count > 0 && sellers[0].Lost > total / 2 ? $" Most of that was with {sellers[0].Name}." : "";
        var whole = Describe(round, store, till, null, total, bar, first, most);
        return sellers
            .Select(seller =>
                (seller.Name, seller.Lost, Bar: till.Bar(loss, seller.Name, () => SellerBar(till, seller.Name))))
            .Where(seller => seller.Bar > 0)
            .Select(seller => Describe(round, store, till, seller.Name, seller.Lost, seller.Bar, first, ""))
            .Select(finding => finding with { MayOpen = whole.Severity is null })
            .Prepend(whole)
            .Select(finding => new Verdict(finding));
    }

    private double Lost(Takings takings) => takings.Lost[(int)loss];

    /// <summary>0 while there are too few days to go by.</summary>
    private double StoreBar(Till till)
    {
        var days = till.Learnt.GroupBy(takings => takings.Slot).ToList();
        return days.Count < FewestDays ? 0 : Math.Max(
            High(days.Select(day => day.Sum(Lost))),
            LeastShare * Quantile(days.Select(day => day.Sum(takings => takings.Sales)), 0.5));
    }

    /// <summary>
    /// What the other sellers lose on a high day, for as much as this one sells. Half of this one's own high day counts
    /// too, so that whoever staffs the returns desk is not named daily.
    /// </summary>
    private double SellerBar(Till till, string seller)
    {
        var days = till.Learnt.Where(takings => takings.Seller is not null)
            .GroupBy(takings => (takings.Seller, takings.Slot))
            .ToLookup(day => day.Key.Seller == seller, day =>
                (Sales: day.Sum(takings => takings.Sales), Lost: day.Sum(Lost)));
        var (own, others) = (days[true].ToList(), days[false].Where(day => day.Sales > 0).ToList());
        var sales = Math.Max(
            Quantile(own.Select(day => day.Sales), 0.5), Quantile(others.Select(day => day.Sales), 0.5));
        var share = Math.Max(LeastShare, High(others.Select(day => day.Lost / day.Sales)));
        return others.Count < FewestDays ? 0 : Math.Max(share * sales, High(own.Select(day => day.Lost)) / 2);
    }

    private Finding Describe(
        Round round, StoreTrade store, Till till, string? seller, double lost, double bar, int firstSlot, string more)
    {
        string Amount(double value) => Invariant($"{value:#,0} {till.Currency}").TrimEnd();

        var subject = seller is null ? store.Name ?? "The store"
            : store.Name is null ? $"Seller {seller}"
            : $"Seller {seller} at {store.Name}";
        var message =
            Invariant($"{subject} has {name} worth {Amount(lost)} on {store.Calendar.StartOf(firstSlot):dddd}, ")
            + $"where a high day has up to {Amount(bar)}.{more}";
        return new Finding(Invariant($"{KeyOf(store)}{NameKey.Of(SaleLine.Seller, seller):x}/{till.Currency}"), subject,
            store.Name, message)
        {
            Severity = round.SeverityOf(lost / bar),
            IsClear = round.IsClear(lost / bar),
            Expected = Finding.Number(bar, places: 2),
            Actual = Finding.Number(lost, places: 2),
        };
    }
}

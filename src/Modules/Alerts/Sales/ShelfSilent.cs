using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// A steady seller is missing from so many of its store's transactions that the shelf is probably empty, whatever the
/// books say.
/// </summary>
internal sealed class ShelfSilent(Func<DateTimeOffset, IReadOnlyList<StockLevel>> stock, RuleBook rules)
    : SalesRule(Declaration, sigmas: 4.7)
{
    public static readonly AlertRule Declaration =
        new("shelf-silent", "A steady seller has stopped while its store trades on")
        {
            Warning = 59,
            CoolDown = TimeSpan.FromHours(6),
            Unit = "minutes without a sale",
        };

    private static readonly AlertRule OutOfStock = new("out-of-stock", "") { Enabled = false };

    // Silences that were put down to having no stock, by their start. A delivery must not turn one into news before the
    // next sale.
    private readonly Dictionary<(long Store, long Item), DateTime> soldOut = [];

    public override IEnumerable<string> Subjects(ChainTrade chain) =>
        chain.Stores.SelectMany(store => store.Items.Values.Select(item => KeyOf(store, item)));

    public override IEnumerable<Verdict> Judge(Round round)
    {
        var knownToBeOut = new Lazy<HashSet<StockKey>>(() => KnownToBeOut(round.Now));
        return round.Chain.Stores
            .SelectMany(store => store.Items.Values.Select(item => Judge(round, store, item, knownToBeOut)))
            .OfType<Verdict>();
    }

    private Verdict? Judge(Round round, StoreTrade store, PartTrade item, Lazy<HashSet<StockKey>> knownToBeOut)
    {
        if (item.LastSoldBefore(round.End(store)) is not { } last)
        {
            return null;
        }

        var empty = new Slots(last + 1, round.End(store));
        var minutes = (empty.End - empty.First) * Slots.Minutes;
        if (round.SeverityOf(minutes) is not { } severity)
        {
            return new(About(store, item, "is selling again.") with { IsClear = round.IsClear(minutes) });
        }

        var expected = item.Expected(store, empty);
        var since = store.Calendar.StartOf(empty.First);
        if (!item.IsSteady || soldOut.GetValueOrDefault((store.Key, item.Key)) == since
            || Surprise.Of(0, expected, item.Noise) > -round.Sigmas)
        {
            return null;
        }

        var day = since.Date == store.Calendar.StartOf(empty.End).Date ? "" : Invariant($" on {since:dddd}");
        var lost = store.HasRevenue ? $", worth {Money(store, expected * item.RevenuePerSale)}," : "";
        var predicate =
            Invariant($"has not sold since {since:HH:mm}{day}, in {empty.Sum(store.Transactions):#,0} transactions. ")
            + Invariant($"About {expected:#,0} sales{lost} may have been lost. Check the shelf.");
        var finding =
            About(store, item,
                predicate) with
            { Severity = severity, Expected = Finding.Number(expected, places: 1), Actual = 0 };
        return new(finding, raised =>
        {
            var isOut = knownToBeOut.Value.Overlaps([new(store.Key, item.Key), new(store.Key, item.Label)]);
            soldOut[(store.Key, item.Key)] = isOut ? since : default;
            return raised with { MayOpen = !isOut };
        });
    }

    /// <summary>Those that <c>out-of-stock</c> tells of already.</summary>
    private HashSet<StockKey> KnownToBeOut(DateTimeOffset now) =>
        rules.Tuned(OutOfStock).Enabled ? [.. stock(now).Where(level => level.OnHand <= 0).Select(StockKey.Of)] : [];
}

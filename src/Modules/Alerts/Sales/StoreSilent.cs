using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// A store that was trading has sent nothing, at a time when it always has. One that never opened today is taken to be closed.
/// </summary>
internal sealed class StoreSilent(Explainer explainer) : SalesRule(Declaration, sigmas: 4)
{
    // The wait lets sources catch up after LiveInsight itself was away.
    public static readonly AlertRule Declaration = new("store-silent", "A store's tills have stopped in its usual trading hours")
    {
        Critical = 30,
        For = TimeSpan.FromSeconds(20),
        CoolDown = TimeSpan.FromMinutes(30),
    };

    // Covers a store that trades through midnight.
    private static readonly TimeSpan StillTheSameShift = TimeSpan.FromHours(5);

    public override IEnumerable<Verdict> Judge(Round round) => round.Chain.Stores.Select(store => Judge(round, store)).OfType<Verdict>();

    private Verdict? Judge(Round round, StoreTrade store)
    {
        if (store.LastSaleBy(round.Now) is not { } last)
        {
            return null;
        }

        var silence = round.Now - last;
        if (round.SeverityOf(silence.TotalMinutes) is not { } severity)
        {
            return new(About(store, null,
                Invariant($"is reporting sales again, the latest at {last:HH:mm}.")) with
            { IsClear = round.IsClear(silence.TotalMinutes) });
        }

        var empty = new Slots(store.SlotAt(last) + 1, round.End(store));
        if (empty.End <= empty.First || (last.Date != store.Zone.ToLocal(round.Now).Date && silence > StillTheSameShift))
        {
            return null;
        }

        // In more than one week out of five with no sale then, these are not its usual hours.
        var weeks = store.WeeksBefore(empty.End - 1);
        var expected = StoreTrade.Usual(store.Transactions, [empty], weeks);
        if (weeks.Count(shift => empty.Sum(store.Transactions, shift) == 0) > weeks.Length / 5
            || Surprise.Of(0, expected, store.TransactionNoise, weeks.Length) > -round.Sigmas)
        {
            return null;
        }

        var revenue = StoreTrade.Usual(store.Revenue, [empty], weeks);
        var worth = store.HasRevenue ? $", worth {Money(store, revenue)}," : "";
        var finding = About(store, null, Invariant(
            $"has reported no sale since {last:HH:mm}. About {expected:#,0} transactions{worth} are usual {During(store, empty)}.")) with
        {
            Severity = severity,
            Expected = Finding.Number(store.HasRevenue ? revenue : expected, places: 2),
            Actual = 0,
        };
        return new(finding, raised =>
            explainer.Explain(raised, round.Chain, store, [empty], weeks, store.HasRevenue ? Basis.Revenue : Basis.Transactions));
    }
}

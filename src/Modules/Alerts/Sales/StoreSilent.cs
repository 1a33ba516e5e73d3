using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// A store that was trading has sent nothing, at a time when it always has. One that never opened today is taken to be
/// closed, and one that reports in batches is left to <see cref="BatchLate"/>.
/// </summary>
internal sealed class StoreSilent(Explainer explainer) : SalesRule(Declaration, sigmas: 4)
{
    // The wait lets sources catch up after LiveInsight itself was away.
    public static readonly AlertRule Declaration =
        new("store-silent", "A store's tills have stopped in its usual trading hours")
        {
            Critical = 30,
            For = TimeSpan.FromSeconds(20),
            CoolDown = TimeSpan.FromMinutes(30),
            Unit = "minutes without a sale",
        };

    // Covers a store that trades through midnight.
    private static readonly TimeSpan StillTheSameShift = TimeSpan.FromHours(5);

    public override IEnumerable<Verdict> Judge(Round round) =>
        round.Chain.Stores.Select(store => Judge(round, store)).OfType<Verdict>();

    private Verdict? Judge(Round round, StoreTrade store)
    {
        if (!store.IsLiveAt(round.Now))
        {
            return new(About(
                store, null, "reports in batches, so a pause says nothing of its tills.") with
            { IsClear = true });
        }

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
        if (empty.End <= empty.First || !store.Usual.IsOpenAt(empty.End - 1)
            || (last.Date != store.Zone.ToLocal(round.Now).Date && silence > StillTheSameShift))
        {
            return null;
        }

        var weeks = store.Usual.WeeksOrDaysBefore(empty.End - 1);
        var factor = store.Usual.Factor([empty], weeks);
        var expected = UsualTrade.Mean(store.Transactions, [empty], weeks) * factor;
        if (!AreUsualHours(store, empty, weeks) || FollowsStraySale(store, empty, weeks)
            || Surprise.Of(0, expected, store.TransactionNoise, weeks.Length) > -round.Sigmas
            || MayBeHalfDay(store, empty, weeks))
        {
            return null;
        }

        var revenue = UsualTrade.Mean(store.Revenue, [empty], weeks) * factor;
        var worth = store.HasRevenue ? $", worth {Money(store, revenue)}," : "";
        var finding = About(store, null, Invariant(
            $"has reported no sale since {last:HH:mm}. ")
                + Invariant($"About {expected:#,0} transactions{worth} are usual {During(store, empty)}.")) with
        {
            Severity = severity,
            Expected = Finding.Number(store.HasRevenue ? revenue : expected, places: 2),
            Actual = 0,
        };
        return new(finding, raised =>
            explainer.Explain(
                raised, round.Chain, store, [empty], weeks, store.HasRevenue ? Basis.Revenue : Basis.Transactions));
    }

    /// <summary>One earlier week with no sale then may have been an outage too. Two are a habit.</summary>
    private static bool AreUsualHours(StoreTrade store, Slots empty, int[] weeks)
    {
        var allowed = weeks.Length < 3 ? 0 : Math.Max(1, weeks.Length / 5);
        return weeks.Count(shift => empty.Sum(store.Transactions, shift) == 0) <= allowed;
    }

    /// <summary>A lone sale far outside its hours, such as a test of the till, does not open a store.</summary>
    private static bool FollowsStraySale(StoreTrade store, Slots empty, int[] weeks)
    {
        const int Near = 2 * Slots.PerHour, FewestToOpen = 3;
        var around = new Slots(empty.First - Near, empty.First + Near);
        return new Slots(around.First, empty.First).Sum(store.Transactions) < FewestToOpen
            && UsualTrade.Mean(store.Transactions, [around], weeks) == 0;
    }

    /// <summary>
    /// It shut for its usual break and has not opened again, as on some other days. On or beside a holiday, and where
    /// holidays are not known, that is more likely a half day than a fault.
    /// </summary>
    private static bool MayBeHalfDay(StoreTrade store, Slots empty, int[] weeks)
    {
        var breakAt = Enumerable.Range(empty.First, Math.Max(0, empty.End - empty.First - Slots.PerHour))
            .FirstOrDefault(slot =>
                UsualTrade.Mean(store.Transactions, [new Slots(slot, slot + Slots.PerHour)], weeks) < 1);
        bool EndedThere(int day) =>
            (StoreTrade.DayOf(day) with { First = (day * Slots.PerDay) + (breakAt % Slots.PerDay) + Slots.PerHour })
            .Sum(store.Transactions) == 0;

        var today = empty.First / Slots.PerDay;
        var mayBeHoliday = !store.Usual.KnowsHolidays || store.Usual.Holidays.Overlaps([today - 1, today, today + 1]);
        return breakAt > 0 && mayBeHoliday && store.LearntDays.Count(EndedThere) >= 2;
    }
}

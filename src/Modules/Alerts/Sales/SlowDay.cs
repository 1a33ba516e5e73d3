using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// A day far below its forecast. A small shop sells too little in a few hours for a drop to stand out, and a drop in
/// every store is no one store's fault; over most of a day both show.
/// </summary>
internal sealed class SlowDay(Explainer explainer) : SalesRule(Declaration, sigmas: 2.2)
{
    public static readonly AlertRule Declaration = new("slow-day", "A day's trade is far below its forecast")
    {
        Breach = Breach.Below,
        Warning = 0.55,
        Hysteresis = 0.15,
        CoolDown = TimeSpan.FromHours(12),
        Unit = "of the forecast",
    };

    private const double LeastShareOfDay = 0.5;
    private const int FewestStoresOfChain = 3;

    // Revenue swings more than transactions do, as baskets shrink when a season ends, so it has to fall further.
    private const double RevenueAllowance = 1.2;

    // A silence in which this many transactions were due is a closure or an outage, and no slow trade.
    private const double ClosureTransactions = 20;

    public override IEnumerable<string> Subjects(ChainTrade chain) => base.Subjects(chain).Append(KeyOf(null));

    public override IEnumerable<Verdict> Judge(Round round)
    {
        var days = round.Chain.Stores.Select(store => Measure(round, store)).OfType<Day>().ToList();
        var slow = days.FindAll(day =>
            day.Signs.Any(sign => sign.Surprise <= -round.Sigmas && round.SeverityOf(sign.Ratio) is not null));
        var isChainWide = slow.Count >= FewestStoresOfChain && slow.Count * 2 > days.Count;
        var verdicts = days.Select(day => Judge(round, day, isSlow: !isChainWide && slow.Contains(day)));
        return days.Count < FewestStoresOfChain
            ? verdicts
            : verdicts.Append(JudgeChain(round, days, isChainWide ? slow.Count : 0));
    }

    /// <summary>
    /// Today once half of its usual trade is past. Sales that have only a date are judged on the day after.
    /// </summary>
    private static Day? Measure(Round round, StoreTrade store)
    {
        var end = round.KnownUntil(store);
        var day = store.HasTimes ? (end - 1) / Slots.PerDay : (store.SlotAt(round.Now) / Slots.PerDay) - 1;
        var whole = StoreTrade.DayOf(day);
        var weeks = store.Usual.WeeksOrDaysBefore(whole.First);
        var past = store.HasTimes ? whole with { End = end } : whole;
        if (weeks.Length == 0 || past.Sum(store.Transactions) == 0 || store.Usual.Holidays.Contains(day))
        {
            return null;
        }

        var open = WithoutClosures(store, past, weeks);
        var usual = UsualTrade.Mean(store.Transactions, open, weeks);
        return usual < LeastShareOfDay * UsualTrade.Mean(store.Transactions, [whole], weeks)
            || store.Usual.WasQuietLastYear(day)
            ? null
            : new Day(store, open, weeks, store.Usual.Factor([past], weeks, most: weeks[0] < Slots.PerWeek ? 1 : 2));
    }

    private static List<Slots> WithoutClosures(StoreTrade store, Slots day, int[] weeks)
    {
        var (open, from) = (new List<Slots>(), day.First);
        for (var slot = day.First; slot < day.End; slot++)
        {
            var gap = new Slots(slot, slot);
            while (gap.End < day.End && store.Transactions[gap.End] == 0)
            {
                gap = gap with { End = gap.End + 1 };
            }

            if (gap.End > gap.First && UsualTrade.Mean(store.Transactions, [gap], weeks) >= ClosureTransactions)
            {
                open.Add(new Slots(from, gap.First));
                from = gap.End;
            }

            slot = gap.End;
        }

        return [.. open.Append(new Slots(from, day.End)).Where(slots => slots.End > slots.First)];
    }

    private static Verdict JudgeChain(Round round, List<Day> days, int slow)
    {
        const string Subject = "All stores";
        var ratio = days.Select(day => day.Ratio).Order().ElementAt(days.Count / 2);
        var state = slow > 0
            ? Invariant($"{slow} of {days.Count} are having a slow day")
            : "trade is as forecast again";
        return new(new Finding(KeyOf(null), Subject, null,
            Invariant($"{Subject}: {state}. The middle one is at {ratio * 100:0}% of its forecast."))
        {
            Severity = slow > 0 ? round.SeverityOf(ratio) : null,
            IsClear = round.IsClear(ratio),
            Expected = Finding.Number(days.Sum(day => day.Expected(day.Store.Transactions)), places: 0),
            Actual = Finding.Number(days.Sum(day => day.Actual(day.Store.Transactions))),
        });
    }

    private Verdict Judge(Round round, Day day, bool isSlow)
    {
        var store = day.Store;
        string Amount(Func<float[], double> sum) =>
            Invariant(
                $"{(store.HasRevenue ? $"{Money(store, sum(store.Revenue))} in " : "")}{sum(store.Transactions):#,0} transactions");

        var end = store.Calendar.StartOf(day.Open[^1].End);
        var when = end.TimeOfDay == TimeSpan.Zero
            ? Invariant($"on {end.AddDays(-1):dddd}")
            : Invariant($"by {end:HH:mm} on {end:dddd}");
        var figures = $"{Amount(day.Actual)} {when}, where {Amount(day.Expected)} were forecast.";
        if (!isSlow)
        {
            return new(About(
                store, null, $"is trading as forecast again: {figures}") with
            { IsClear = round.IsClear(day.Ratio) });
        }

        var (basis, series) = store.HasRevenue
            ? (Basis.Revenue, store.Revenue)
            : (Basis.Transactions, store.Transactions);
        var finding = About(store, null, $"is having a slow day: {figures}") with
        {
            Severity = round.SeverityOf(day.Ratio),
            Expected = Finding.Number(day.Expected(series), places: 2),
            Actual = Finding.Number(day.Actual(series), places: 2),
            MayOpen = !round.IsRaised(UnderperformingStore.Declaration, KeyOf(store)),
        };
        return new(finding, raised => explainer.Explain(raised, round.Chain, store, day.Open, day.Weeks, basis));
    }

    private sealed record Day(StoreTrade Store, List<Slots> Open, int[] Weeks, double Factor)
    {
        public double Ratio => Signs.Min(sign => sign.Ratio);

        /// <summary>What transactions say, and what revenue says.</summary>
        public IEnumerable<(double Ratio, double Surprise)> Signs
        {
            get
            {
                yield return Sign(Store.Transactions, 1, Store.DayNoise.Transactions);
                if (Store.HasRevenue)
                {
                    var (ratio, surprise) = Sign(Store.Revenue, Store.RevenueUnit, Store.DayNoise.Revenue);
                    yield return (ratio * RevenueAllowance, surprise);
                }
            }
        }

        public double Actual(float[] series) => Open.Sum(slots => slots.Sum(series));

        public double Expected(float[] series) => UsualTrade.Mean(series, Open, Weeks) * Factor;

        private (double, double) Sign(float[] series, double unit, double noise) =>
            Expected(series) is > 0 and var expected
            ? (Actual(series) / expected, Surprise.Of(Actual(series) / unit, expected / unit, noise, Weeks.Length))
            : (1, 0);
    }
}

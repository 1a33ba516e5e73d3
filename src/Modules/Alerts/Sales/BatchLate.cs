using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>A store whose sales come in batches has not sent the next one when it usually has.</summary>
internal sealed class BatchLate() : SalesRule(Declaration, sigmas: 0)
{
    public static readonly AlertRule Declaration = new("batch-late", "A store's next export or upload is overdue")
    {
        Warning = 30,
        CoolDown = TimeSpan.FromMinutes(30),
        Unit = "minutes overdue",
    };

    private const int FewestBatches = 3;
    private const int GapsCompared = 5;
    private const double FewestTransactions = 5;

    public override IEnumerable<Verdict> Judge(Round round) =>
        round.Chain.Stores.Select(store => Judge(round, store)).OfType<Verdict>();

    private static Verdict Judge(Round round, StoreTrade store)
    {
        if (store.Feed is not { IsLive: false, Batches: { Count: >= FewestBatches } batches })
        {
            return new(About(store, null, "no longer reports in batches.") with { IsClear = true });
        }

        var (last, gap) = (batches[^1], UsualGap(batches));
        var due = last + gap;
        while (due < round.Now && !HasTraded(store, due))
        {
            due += gap;
        }

        var overdue = (round.Now - due - (gap / 10)).TotalMinutes;
        var (came, awaited) = (store.Zone.ToLocal(last), store.Zone.ToLocal(due));
        return round.SeverityOf(overdue) is { } severity
            ? new(About(store, null,
                Invariant(
                    $"last sent its sales on {came:dddd 'at' HH:mm}. The next were due on {awaited:dddd 'at' HH:mm}."))
                with
            { Severity = severity, Actual = Finding.Number(overdue, places: 0) })
            : new(About(store, null, Invariant($"has sent its sales, on {came:dddd 'at' HH:mm}."))
                with
            { IsClear = round.IsClear(overdue) });
    }

    /// <summary>
    /// The median wait after earlier batches like the last: those at its time of the week, else at its time of day,
    /// else any. So the last hourly export of a day is followed by a night, and Friday's by a weekend.
    /// </summary>
    private static TimeSpan UsualGap(List<DateTimeOffset> batches)
    {
        var gaps = batches.Zip(batches.Skip(1), (came, next) => (Ago: batches[^1] - came, Wait: next - came)).ToList();
        var near = Math.Min(6, gaps.Select(gap => gap.Wait.TotalHours).Order().ElementAt(gaps.Count / 2) / 2);
        List<TimeSpan> Alike(double cycleHours) =>
        [
            .. gaps.Where(gap =>
                gap.Ago.TotalHours > near && Math.Abs(Math.IEEERemainder(gap.Ago.TotalHours, cycleHours)) < near)
                .Select(gap => gap.Wait),
        ];

        var waits = new[] { Alike(7 * 24), Alike(24), gaps.ConvertAll(gap => gap.Wait) }.First(list => list.Count > 0)
            .TakeLast(GapsCompared).Order().ToList();
        return waits[waits.Count / 2];
    }

    /// <summary>
    /// Whether the store would have had sales to send by then: not after a holiday or a closed weekday.
    /// </summary>
    private static bool HasTraded(StoreTrade store, DateTimeOffset due)
    {
        var since = new Slots(store.SlotAt(EventTime.At(store.Newest.At)) + 1, store.SlotAt(due));
        if (store.LearntDays.Count() < 14 || since.First < 3 * Slots.PerWeek)
        {
            return true;
        }

        double expected = 0;
        for (var day = since.First / Slots.PerDay; day * Slots.PerDay < since.End; day++)
        {
            var whole = StoreTrade.DayOf(day);
            var part = new Slots(Math.Max(whole.First, since.First), Math.Min(whole.End, since.End));
            expected += store.Usual.Holidays.Contains(day)
                ? 0
                : UsualTrade.Mean(store.Transactions, [part], store.Usual.WeeksBefore(whole.First));
        }

        return expected >= FewestTransactions;
    }
}

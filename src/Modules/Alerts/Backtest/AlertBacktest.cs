namespace LiveInsight.Alerts;

/// <summary>
/// Walks the rules through stored history, as if its sales had come in live. The sales rules read only the slots that
/// have ended, so later sales change nothing.
/// </summary>
internal sealed class AlertBacktest(
    Explainer explainer, IQueries queries, TradeReader trade, RuleBook rules, IStockLevels stock,
    IEnumerable<IAlertHistory> histories,
    IReferenceData reference, AlertSettings settings, TimeProvider time) : IAlertBacktest
{
    private static readonly TimeSpan Step = TimeSpan.FromMinutes(Slots.Minutes);

    /// <summary>When sales arrived is not part of history, so <c>batch-late</c> cannot be tried.</summary>
    public bool Covers(AlertRule rule) => rule.Name != BatchLate.Declaration.Name
        && SalesJudge.Declarations.Concat(histories.SelectMany(history => history.Rules))
        .Any(known => known.Name == rule.Name);

    public ResultTable Run(BacktestRequest request, CancellationToken cancel)
    {
        AlertsDataset.Check(request.Where);
        var alerts = AlertsDataset.Facts.Where(Replay(request, cancel), request.Where);
        return AlertDesk.Describe(alerts, reference.Current);
    }

    /// <summary>The oldest first.</summary>
    public List<Alert> Replay(BacktestRequest request, CancellationToken cancel)
    {
        if (request.From >= request.To)
        {
            throw new UsageException("from must be before to, which is the first day that is left out.");
        }

        if (request.Days < 1)
        {
            throw new UsageException($"days is {request.Days}. Give a whole number from 1.");
        }

        var sold = queries.Run(new Query("sales") { Window = Window.Day, Measures = ["lines"] }, cancel).Rows
            .Select(row => EventTime.Day(DateOnly.FromDateTime(((DateTimeOffset)row[0]!).Date))).ToHashSet();
        var last = request.To is { } to ? EventTime.Day(to) - 1 : sold.DefaultIfEmpty(DayRange.All.Last).Max();
        var days = new DayRange(request.From is { } from
            ? EventTime.Day(from)
            : Math.Max(0, last + 1 - (request.Days ?? last + 1)), last);

        var book = new BacktestBook(settings);
        ReplaySales(book, days, sold, cancel);
        foreach (var (at, rule, observations) in histories.SelectMany(history => history.Replay(days, cancel)))
        {
            book.Now = at;
            book.Apply(rules.Tuned(rule), [.. observations.Select(seen => Finding.Of(rules.Tuned(rule), seen))],
                isComplete: false);
        }

        var snapshot = reference.Current;
        long DayOf(Alert alert) =>
            EventTime.Day(DateOnly.FromDateTime(AlertsDataset.ZoneOf(alert, snapshot).ToLocal(alert.OpenedAt).Date));
        return
        [
            .. book.All.Where(alert => DayOf(alert) >= days.First && (request.To is null || DayOf(alert) <= days.Last))
                .OrderBy(alert => alert.OpenedAt)
                .Select((alert, index) => alert with { Id = index + 1, IsNotified = false }),
        ];
    }

    /// <param name="sold">The days that have sales. Nothing opens far from them, so long gaps are passed over.</param>
    private void ReplaySales(BacktestBook book, DayRange days, HashSet<long> sold, CancellationToken cancel)
    {
        var judge = new SalesJudge(explainer, book, rules, settings, now => stock.Read(TimeBound.At(now), cancel));

        var lastSold = sold.DefaultIfEmpty().Max();

        // A store's day may start and end on the days either side of UTC's.
        var walked = sold.Where(day => day >= days.First && day <= days.Last)
            .SelectMany(day => new[] { day - 1, day, day + 1 });
        foreach (var midnight in walked.Distinct().Order().Select(day => EventTime.At(day * EventTime.MicrosPerDay)))
        {
            var chain = trade.Read(midnight, cancel);
            foreach (var shop in chain.Stores)
            {
                // An export that stops at noon on its last day is no dead till.
                shop.IsAtEndOfHistory =
                    chain.Calendar.FirstDay + (shop.SlotAt(EventTime.At(shop.Newest.At)) / Slots.PerDay) >= lastSold;
            }

            var end = new[] { midnight.AddDays(1), time.GetUtcNow() }.Min();
            for (book.Now = midnight + Round.Grace; book.Now < end; book.Now += Step)
            {
                cancel.ThrowIfCancellationRequested();
                judge.Judge(chain, book.Now);
            }
        }
    }
}

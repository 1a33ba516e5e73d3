using LiveInsight.Forecasting.Forecasts;
using LiveInsight.Forecasting.Models;
using LiveInsight.Forecasting.Promotions;

namespace LiveInsight.Forecasting.Ordering;

/// <summary>One store's counted items, and the demand for each.</summary>
/// <param name="FirstDay">The day that the forecasts start on.</param>
internal sealed record StoreDemand(long Store, long FirstDay, List<StockLevel> Levels, ItemDemand[] Demands);

/// <summary>
/// Works out demand store by store. History is read for a few stores at a time, so memory does not grow with the chain,
/// and a store's figures are the same whichever others are asked for.
/// </summary>
internal sealed class DemandPlanner(
    IStockHistory stock, SalesHistory history, DataVersions versions, IReferenceData reference,
    ForecastingSettings settings, TimeProvider time)
{
    public const int MostLeadDays = 180;

    // Two years to look back on, and the weeks before them that a level rests on.
    private const int MostDays = (2 * 364) + 63;
    private const int LeastHorizon = 28;
    private const long MostItemsAtOnce = 40_000, MostCellsAtOnce = 16_000_000;
    private const int MostStoresAtOnce = 100;
    private const int MostItemsKept = 200_000;

    private readonly Lock gate = new();
    private readonly Dictionary<long, Kept> kept = [];

    public static double LeadOf(StockLevel level, ReorderRequest request) =>
        request.LeadDays ?? Math.Min(MostLeadDays, level.Terms.LeadDays);

    /// <summary>The stores that a request's filter leaves, with about how many items each has.</summary>
    public List<(long Store, long Items)> Stores(ReorderRequest request, CancellationToken cancel) =>
    [
        .. stock.Stores(cancel).Where(stocked => request.Where.Where(filter => filter.Dimension == "store")
            .All(filter => filter.Values.Any(name => NameKey.Of(SaleLine.Store, name) == stocked.Store))),
    ];

    public IEnumerable<StoreDemand> Plan(
        ReorderRequest request, List<(long Store, long Items)> stores, CancellationToken cancel)
    {
        var asOf = request.AsOf is { } date ? EventTime.Day(date) : history.EndOrToday(cancel);
        var places = stores.Count == 0
            ? []
            : history.Places(new DayRange(Math.Max(31, asOf - MostDays), asOf - 1), cancel);
        var days = places.Count == 0 ? 1 : asOf - places.Values.Min(place => place.FirstDay);
        var run = new Run(
            request, asOf, places, versions.SalesBefore(asOf, cancel), versions.Stock(cancel), time.GetUtcNow());
        return Parts(stores, Math.Min(MostItemsAtOnce, MostCellsAtOnce / days)).SelectMany(part =>
        {
            lock (gate)
            {
                return PlanPart(run, part, cancel);
            }
        });
    }

    private static IEnumerable<long[]> Parts(List<(long Store, long Items)> stores, long mostItems)
    {
        var waiting = new Queue<(long Store, long Items)>(stores);
        while (waiting.TryDequeue(out var first))
        {
            var (part, items) = (new List<long> { first.Store }, first.Items);
            while (waiting.TryPeek(out var next) && items + next.Items <= mostItems && part.Count < MostStoresAtOnce)
            {
                part.Add(waiting.Dequeue().Store);
                items += next.Items;
            }

            yield return [.. part];
        }
    }

    private List<StoreDemand> PlanPart(Run run, long[] stores, CancellationToken cancel)
    {
        var before = run.Request.AsOf is { } date ? TimeBound.Local(date) : (TimeBound?)null;
        var plans = stock.Levels(stores, before, cancel)
            .Where(level => level.OnHand is not null)
            .Select(level => (Level: level, Key: StockKey.Of(level)))
            .OrderBy(item => item.Key.Item)
            .GroupBy(item => item.Key.Store, item => item.Level)
            .Select(levels => new StoreDemand(levels.Key, run.AsOf, [.. levels], new ItemDemand[levels.Count()]))
            .ToList();
        var unknown = plans.FindAll(plan => !TryRecall(run, plan));
        var trading = unknown.FindAll(plan => run.Places.ContainsKey(plan.Store));
        var none = ItemDemand.None with { IsUnknown = run.Places.Count == 0 };
        unknown.ForEach(plan => Array.Fill(plan.Demands, none));
        if (trading.Count > 0)
        {
            var range = new DayRange(run.Places.Values.Min(place => place.FirstDay), run.AsOf - 1);
            var days = new Queue<StockDays>(
                stock.Days([.. trading.SelectMany(plan => plan.Levels)], range, before, cancel));
            trading.ForEach(plan => Forecast(run, plan, range, days, cancel));
        }

        unknown.ForEach(plan => Keep(run, plan));
        return plans;
    }

    /// <param name="days">Starts with those of this store's items.</param>
    private void Forecast(Run run, StoreDemand plan, DayRange range, Queue<StockDays> days, CancellationToken cancel)
    {
        var promotions = PromotionCalendar.Of(reference.Current);
        var items = plan.Levels.ConvertAll(level => new StockedItem(
            days.Dequeue(),
            promotions.IsEmpty
                ? []
                : promotions.For(
                    plan.Store, NameKey.Of(SaleLine.Sku, level.Sku), NameKey.Of(SaleLine.Product, level.Product)),
            LeadOf(level, run.Request) + settings.OrderEveryDays));
        var horizon = Math.Max(LeastHorizon, (int)Math.Ceiling(items.Max(item => item.Span)));
        var model = new DemandModel(
            new Periods(Cadence.Day, range.First, run.AsOf, horizon), run.Places[plan.Store], stock.RecentDays,
            stock.DeadAfterDays);
        model.Run(items, run.Request.ServiceLevel ?? settings.ServiceLevel, cancel).CopyTo(plan.Demands, 0);
    }

    /// <summary>
    /// Movements that empty no shelf and add no item change little, so an answer may be as stale as was asked.
    /// </summary>
    private bool TryRecall(Run run, StoreDemand plan)
    {
        if (!kept.TryGetValue(plan.Store, out var known) || known.Question != QuestionOf(run, plan)
            || (known.Movements != run.Movements && run.At - known.At >= run.Request.Staleness))
        {
            return false;
        }

        known.Demands.CopyTo(plan.Demands, 0);
        return true;
    }

    private void Keep(Run run, StoreDemand plan)
    {
        kept.Remove(plan.Store);
        if (run.Request.Staleness > TimeSpan.Zero
            && kept.Values.Sum(known => known.Demands.Length) + plan.Demands.Length <= MostItemsKept)
        {
            kept[plan.Store] = new Kept(QuestionOf(run, plan), run.Movements, run.At, plan.Demands);
        }
    }

    private static Question QuestionOf(Run run, StoreDemand plan) => new(
        run.AsOf, run.Request.AsOf, run.Request.LeadDays, run.Request.ServiceLevel, run.Sales,
        plan.Levels.Aggregate(0L, (hash, level) =>
            KeyHash.Combine(hash, StockKey.Of(level).Item + (level.OnHand <= 0 ? 1 : 0))));

    /// <param name="Places">The stores that are trading.</param>
    /// <param name="Movements">The revision of the stock movements.</param>
    private sealed record Run(
        ReorderRequest Request, long AsOf, Dictionary<long, Place> Places, DataVersion Sales, long Movements,
        DateTimeOffset At);

    /// <param name="Items">A hash of the store's items, and of which are out.</param>
    private sealed record Question(
        long FirstDay, DateOnly? AsOf, double? LeadDays, double? ServiceLevel, DataVersion Sales, long Items);

    private sealed record Kept(Question Question, long Movements, DateTimeOffset At, ItemDemand[] Demands);
}

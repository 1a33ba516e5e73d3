using System.Collections;
using LiveInsight.Forecasting.Forecasts;

namespace LiveInsight.Forecasting.Ordering;

/// <summary>Turns demand and stock levels into a date and an order for each item.</summary>
internal sealed class Reordering(DemandPlanner planner, SalesHistory history)
{
    private static readonly ListedFacts<StockLevel> Levels = new(
        [
            ("store", level => level.Store), ("sku", level => level.Sku), ("product", level => level.Product),
            ("supplier", level => level.Terms.Supplier),
        ],
        []);

    public ResultTable Advise(ReorderRequest request, CancellationToken cancel)
    {
        Check(request);
        var stores = planner.Stores(request, cancel);
        var listsAll = request.List is ReorderList.Everything or ReorderList.BestSellers;
        var keepsAll = listsAll && request.Top is null && request.Where.All(filter => filter.Dimension == "store");
        var advice = new List<Advice>(keepsAll ? (int)stores.Sum(store => store.Items) : 0);
        var shared = new HashSet<object?>();
        object? Share(object? value) => shared.Add(value) || !shared.TryGetValue(value, out var known) ? value : known;

        long firstDay = 0;
        foreach (var plan in planner.Plan(request, stores, cancel))
        {
            firstDay = plan.FirstDay;
            var wanted = Levels.Where(plan.Levels, request.Where).ToHashSet(ReferenceEqualityComparer.Instance);
            advice.AddRange(plan.Levels.Zip(plan.Demands)
                .Where(item => wanted.Contains(item.First))
                .Select(item => new Advice(item.First, item.Second, DemandPlanner.LeadOf(item.First, request), Share))
                .Where(item => listsAll || item.IsToOrder));
            if (advice.Count / 2 > request.Top)
            {
                SortAndCut(advice, request);
            }
        }

        SortAndCut(advice, request);
        var today = request.AsOf is { } date ? EventTime.Day(date) : history.Today;
        return request.List == ReorderList.PurchaseOrder
            ? new ResultTable(Advice.OrderColumns, new Rows(advice, item => item.OrderRow(today)))
            : new ResultTable(Advice.Columns, new Rows(advice, item => item.Row(firstDay)));
    }

    private static void SortAndCut(List<Advice> advice, ReorderRequest request)
    {
        advice.Sort(request.List switch
        {
            ReorderList.PurchaseOrder => Advice.BySupplier,
            ReorderList.BestSellers => Advice.BySales,
            _ => (Comparison<Advice>)Advice.ByUrgency,
        });
        if (request.Top is { } top && top < advice.Count)
        {
            advice.RemoveRange(top, advice.Count - top);
        }
    }

    private static void Check(ReorderRequest request)
    {
        if (request.LeadDays is not (null or (>= 0 and <= DemandPlanner.MostLeadDays)))
        {
            throw new UsageException($"The lead time must be from 0 to {DemandPlanner.MostLeadDays} days.");
        }

        if (request.ServiceLevel is not (null or (>= 0.5 and <= 0.999)))
        {
            throw new UsageException("The service level must be from 0.5 to 0.999, such as 0.95.");
        }

        if (request.Where.FirstOrDefault(filter => !Levels.Dimensions.Contains(filter.Dimension)) is { } unknown)
        {
            throw new UsageException(Nearest.Unknown("dimension", unknown.Dimension, Levels.Dimensions));
        }
    }

    /// <summary>Makes each row as it is read, since a row takes ten times the memory of its advice.</summary>
    private sealed class Rows(List<Advice> advice, Func<Advice, object?[]> describe) : IReadOnlyList<object?[]>
    {
        public int Count => advice.Count;

        public object?[] this[int index] => describe(advice[index]);

        public IEnumerator<object?[]> GetEnumerator() => advice.Select(describe).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

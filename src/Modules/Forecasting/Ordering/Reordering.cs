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
        var keepsAll = request.List == ReorderList.Everything
            && request.Where.All(filter => filter.Dimension == "store");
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
                .Where(item => request.List == ReorderList.Everything || item.IsToOrder));
        }

        if (request.List == ReorderList.PurchaseOrder)
        {
            var today = request.AsOf is { } date ? EventTime.Day(date) : history.Today;
            advice.Sort(Advice.BySupplier);
            return new ResultTable(Advice.OrderColumns, new Rows(advice, item => item.OrderRow(today)));
        }

        advice.Sort(Advice.ByUrgency);
        return new ResultTable(Advice.Columns, new Rows(advice, item => item.Row(firstDay)));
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

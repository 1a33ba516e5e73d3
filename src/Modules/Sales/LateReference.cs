using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>
/// Fills the gaps in stored lines when reference data arrives after them, so that the order of loading does not matter.
/// A value that a line already has stays: last year's sales keep last year's category.
/// </summary>
internal sealed class LateReference(SaleEnricher enricher) : IReferenceObserver
{
    public DayRange? Changed(IStoreWriter store, ReferenceSnapshot reference)
    {
        var stores = reference.Stores.ToDictionary(pair => pair.Key, pair => pair.Value.Values
            .Concat(pair.Value.Features.SelectMany(day => day.Values).DistinctBy(value => value.Column))
            .ToArray());
        var days = new[] { (Store, stores), (Sku, reference.Products), (Product, reference.Products), (Customer, reference.Customers) }
            .SelectMany(join => DaysWithGaps(store, join.Item1, join.Item2))
            .Distinct()
            .Order()
            .ToList();

        if (days.Count > 0)
        {
            var supplied = stores.Values.Concat(reference.Products.Values).Concat(reference.Customers.Values).SelectMany(values => values);
            store.Expect(Schema, supplied.Select(value => value.Column).Append(Currency).Distinct());
        }

        DayRange? changed = null;
        foreach (var run in days.Select((day, index) => (Day: day, Run: day - index)).GroupBy(day => day.Run, day => day.Day))
        {
            foreach (var slice in store.Slices(Schema, new DayRange(run.First(), run.Last())))
            {
                var lines = store.Load(Schema, slice);
                ForgetSizeOnlyFeatures(lines, reference);
                if (enricher.Enrich(lines, reference))
                {
                    store.Execute($"DELETE FROM {Schema.Table} WHERE {slice}");
                    store.Append(lines);
                    changed = new DayRange(changed?.First ?? run.First(), run.Last());
                    store.Announce(Schema.Kind);
                }
            }
        }

        return changed;
    }

    /// <summary>A line that got only its store's size, for want of a dated row, can now have that row.</summary>
    private static void ForgetSizeOnlyFeatures(ColumnBatch lines, ReferenceSnapshot reference)
    {
        for (var row = 0; row < lines.Count; row++)
        {
            if (reference.Stores.TryGetValue(lines[Store, row], out var store)
                && store.Features is [{ Values: [var sizeOnly] } undated, _, ..]
                && lines[Features, row] == sizeOnly.Key
                && store.FeaturesOn(lines[EventColumns.Day, row]) != undated)
            {
                lines[Features, row] = NameKey.Unknown;
            }
        }
    }

    private static IEnumerable<long> DaysWithGaps(IStoreReader store, Column key, IReadOnlyDictionary<long, ReferenceValue[]> known) =>
        known
            .SelectMany(entry => entry.Value.Select(value => (value.Column, entry.Key)))
            .GroupBy(pair => pair.Column, pair => pair.Key)
            .SelectMany(column => store.Query(
                $"SELECT DISTINCT local_day FROM {Schema.Table} "
                + $"WHERE {(column.Key == Features ? "TRUE" : $"{column.Key} = 0")} AND {store.IsIn(key, [.. column])}",
                row => row.Whole(0)));
}

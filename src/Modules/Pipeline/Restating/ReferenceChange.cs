namespace LiveInsight.Pipeline;

/// <summary>Finds the days whose sales a change of the reference data can reach.</summary>
/// <param name="before">Null reaches every day.</param>
internal sealed class ReferenceChange(ReferenceSnapshot? before, ReferenceSnapshot after)
{
    /// <summary>Conditions for reading those days of a table of sale lines, in bounded batches.</summary>
    public List<string> Slices(IStoreReader store, TableSchema table)
    {
        if (before is null || ReachesEverySale(before))
        {
            return [.. store.Slices(table, DayRange.All)];
        }

        long[] keys =
        [
            .. Changed(before.Stores, after.Stores, IsSameStore),
            .. Changed(before.Products, after.Products, Enumerable.SequenceEqual),
            .. Changed(before.Customers, after.Customers, Enumerable.SequenceEqual),
            .. Changed(before.SameAs, after.SameAs, (one, other) => one == other),
        ];

        // A name's key includes its column, so one list serves for them all.
        var days = SaleLine.Merged.SelectMany(pair => new[] { pair.Shown, pair.Stated })
            .SelectMany(column => store.Query(
                $"SELECT DISTINCT local_day FROM {table.Table} WHERE {store.IsIn(column, keys)}", row => row.Whole(0)))
            .Distinct()
            .Order();
        var runs = days.Select((day, index) => (Day: day, Run: day - index)).GroupBy(day => day.Run, day => day.Day);
        return [.. runs.SelectMany(run => store.Slices(table, new DayRange(run.First(), run.Last())))];
    }

    private static IEnumerable<long> Changed<T>(
        IReadOnlyDictionary<long, T> old, IReadOnlyDictionary<long, T> now, Func<T, T, bool> isSame) =>
        old.Keys.Union(now.Keys).Where(
            key => !old.TryGetValue(key, out var one) || !now.TryGetValue(key, out var other) || !isSame(one, other));

    private static bool IsSameStore(StoreReference one, StoreReference other) =>
        one.Zone?.Id == other.Zone?.Id
        && one.Values.SequenceEqual(other.Values)
        && one.Features.Length == other.Features.Length
        && one.Features.Zip(other.Features)
            .All(pair => pair.First.Day == pair.Second.Day && pair.First.Values.SequenceEqual(pair.Second.Values));

    private bool ReachesEverySale(ReferenceSnapshot old) =>
        (old.DefaultZone.Id, old.IsZoneSet, old.Calendar.DayStart, old.Currency)
        != (after.DefaultZone.Id, after.IsZoneSet, after.Calendar.DayStart, after.Currency);
}

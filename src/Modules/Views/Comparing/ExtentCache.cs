using System.Collections.Concurrent;

namespace LiveInsight.Views;

/// <summary>
/// Keeps each dataset's extent, which every request of a page starts from. Live sales change the revision many times a
/// second, but move the extent only once a minute.
/// </summary>
internal sealed class ExtentCache(IStore store, TimeProvider time)
{
    private readonly ConcurrentDictionary<string, Lock> reading = new();
    private readonly ConcurrentDictionary<string, Entry> entries = new();

    public DataExtent Of(IDataset dataset, Activity activity, ReferenceSnapshot reference, CancellationToken cancel)
    {
        var now = time.GetUtcNow();
        var revision =
            store.Read(reader => dataset.TracksRevisions ? reader.RevisionOf(dataset.Name) : reader.Revision, cancel);
        object basis = (reference.Tables, reference.Calendar, reference.DefaultZone, now.ToUnixTimeSeconds() / 60);
        lock (reading.GetOrAdd(dataset.Name, _ => new Lock()))
        {
            var known = entries.TryGetValue(dataset.Name, out var entry) && entry.Basis.Equals(basis) ? entry : null;
            if (known?.Revision >= revision)
            {
                return known.Extent;
            }

            var extent = known is not null && dataset.TracksRevisions && StillHolds(known, activity)
                ? known.Extent
                : Read(dataset, activity, reference, now);
            entries[dataset.Name] = new Entry(basis, revision, extent);
            return extent;
        }
    }

    /// <summary>Only today has changed, it ends in the same minute, and no stopped store has sold since.</summary>
    private static bool StillHolds(Entry known, Activity activity)
    {
        var data = known.Extent;
        var stopped = data.Stopped.Select(each => each.Store).ToList();
        return data.CutAt is not null && data.Last == data.Today
            && activity.DaysChangedAfter(known.Revision).All(day => day == data.Last)
            && activity.EndOf(data.Last, []) == data.CutAt
            && activity.EndsOf(data.Last, stopped).All(data.Stopped.Contains);
    }

    private static DataExtent Read(IDataset dataset, Activity activity, ReferenceSnapshot reference, DateTimeOffset now)
    {
        var extent = new ExtentReader(activity, reference.Calendar).Read(now, reference.DefaultZone);
        if (dataset.Name != SaleLine.Schema.Kind || extent.Days.Count == 0)
        {
            return extent;
        }

        var stores = new StoppedStores(activity, reference.Calendar, new StoreDates(reference), extent);
        return extent with { Stopped = stores.Find() };
    }

    /// <param name="Basis">What the extent depends on beside the dataset.</param>
    private sealed record Entry(object Basis, long Revision, DataExtent Extent);
}

using System.Collections.Concurrent;

namespace LiveInsight.Views;

/// <summary>
/// Each measure's value for no rows at all: zero for a total, and none for an average. A dataset is asked only once.
/// </summary>
internal sealed class BlankValues
{
    private static readonly TimeBound LongAgo = TimeBound.Local(new DateOnly(1970, 3, 1));

    private readonly ConcurrentDictionary<(string Dataset, string Measure), decimal?> known = new();

    public decimal?[] Of(IDataset dataset, IEnumerable<string> measures, CancellationToken cancel) =>
        [.. measures.Select(measure => known.GetOrAdd((dataset.Name, measure), _ => Ask(dataset, measure, cancel)))];

    private static decimal? Ask(IDataset dataset, string measure, CancellationToken cancel)
    {
        // Growth cannot be asked for without a window.
        if (measure == "growth")
        {
            return null;
        }

        var noTime = new Query(dataset.Name) { Measures = [measure], From = LongAgo, To = LongAgo };
        var nothing = dataset.Run(noTime, cancel);
        return nothing.Rows is [var row] && nothing.Number(row, measure) == 0 ? 0m : null;
    }
}

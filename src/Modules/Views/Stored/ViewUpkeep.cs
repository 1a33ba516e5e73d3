using System.Globalization;

namespace LiveInsight.Views;

/// <summary>Merges the deltas that small commits leave, so that queries stay quick. It changes no result and no revision.</summary>
/// <param name="queries">Asked for so that every dataset exists, and a wrong view stops the server at its start.</param>
internal sealed class ViewUpkeep(IStore store, ViewEngine engine, IQueries queries, TimeProvider time) : IWorker
{
    private const string CheckedUpTo = "views.compacted";
    private const long FewestWorthMerging = 5_000;

    // Keeps each transaction short, because the pipeline waits for it.
    private const long RowsPerTransaction = 30_000;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    public string Name => "view upkeep";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        foreach (var dataset in engine.Datasets.Where(queries.Datasets.Contains))
        {
            dataset.DropUnwanted();
        }

        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(cancel))
        {
            await CompactAsync(FewestWorthMerging, cancel);
        }
    }

    public async Task CompactAsync(long fewestNewRows, CancellationToken cancel)
    {
        var (windows, upTo) = store.Read(reader => (Crowded(reader, fewestNewRows), reader.Revision), cancel);
        if (windows is null)
        {
            return;
        }

        for (var next = 0; next < windows.Count;)
        {
            var slice = new List<ViewWindow>();
            for (long rows = 0; next < windows.Count && (rows == 0 || rows + windows[next].Rows <= RowsPerTransaction); next++)
            {
                slice.Add(windows[next]);
                rows += windows[next].Rows;
            }

            store.Write(writer => Merge(writer, slice));

            // Gives waiting batches their turn.
            await Task.Delay(TimeSpan.FromMilliseconds(25), TimeProvider.System, cancel);
        }

        store.Write(writer => writer.SetState(CheckedUpTo, upTo.ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>
    /// The windows touched since the last round that have at least as many new deltas as merged rows, so that a row is rewritten
    /// only a few times in its life. Null when too little is new to look.
    /// </summary>
    private static List<ViewWindow>? Crowded(IStoreReader reader, long fewestNewRows)
    {
        var after = long.Parse(reader.GetState(CheckedUpTo) ?? "0", CultureInfo.InvariantCulture);
        var (added, first) = reader.Query(
            "SELECT count(*), min(local_start) FROM view_rows WHERE revision > $1", row => (row.Whole(0), row.Whole(1)), after)[0];
        return added < fewestNewRows ? null : reader.Query(
            """
            SELECT view_id, local_start, count(*) FROM view_rows WHERE local_start >= $1 GROUP BY 1, 2
            HAVING max(revision) > $2 AND min(revision) < max(revision) AND count(*) >= 2 * sum(merged) ORDER BY 1, 2
            """,
            row => new ViewWindow(row.Whole(0), row.Whole(1), row.Whole(2)),
            first, after);
    }

    private static void Merge(IStoreWriter writer, List<ViewWindow> slice)
    {
        var ranges = slice.GroupBy(window => window.View).Select(view => FormattableString.Invariant(
            $"(view_id = {view.Key} AND local_start BETWEEN {view.First().Start} AND {view.Last().Start} AND local_start IN ({string.Join(',', view.Select(window => window.Start))}))"));
        var condition = FormattableString.Invariant(
            $"view_id BETWEEN {slice[0].View} AND {slice[^1].View} AND local_start BETWEEN {slice.Min(window => window.Start)} AND {slice.Max(window => window.Start)} AND ({string.Join(" OR ", ranges)})");
        var merged = DeltaMerger.Merge(writer.Load(ViewRow.Schema, condition), keepEmpty: true);
        merged.Values(ViewRow.Merged).Fill(1);
        writer.Expect(ViewRow.Schema, [ViewRow.Merged]);
        writer.Execute($"DELETE FROM view_rows WHERE {condition}");
        writer.Append(merged);
    }

    private sealed record ViewWindow(long View, long Start, long Rows);
}

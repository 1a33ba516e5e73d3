using static System.FormattableString;

namespace LiveInsight.Views;

/// <summary>
/// Merges the cells that many commits leave, so that queries stay quick. It changes no result and no revision.
/// </summary>
/// <param name="queries">
/// Asked for so that every dataset exists, and a wrong view stops the server at its start.
/// </param>
internal sealed class ViewUpkeep(
    IStore store, ViewEngine engine, IQueries queries, IPipeline pipeline, TimeProvider time) : IWorker
{
    private const string CheckedUpTo = "views.compacted";
    private const long FewestWorthMerging = 5_000;

    // Keeps each transaction short, because the pipeline waits for it.
    private const long CellsPerTransaction = 150_000;

    // Reading a block costs about as much as reading this many of its cells.
    private const string Weight = "(cell_count + 16)";

    // A bulk load brings more of the same periods, so merging waits for its end, though not for ever.
    private const long RecordsInBulkRound = 500_000;
    private const int MostRoundsSkipped = 12;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    public string Name => "view upkeep";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        foreach (var dataset in engine.Datasets.Where(queries.Datasets.Contains))
        {
            dataset.DropUnwanted();
        }

        var (received, skipped) = (0L, 0);
        while (true)
        {
            var before = received;
            received = pipeline.Figures.Ledger.Received;
            skipped = received - before >= RecordsInBulkRound && skipped < MostRoundsSkipped ? skipped + 1 : 0;
            if (skipped == 0)
            {
                await CompactAsync(FewestWorthMerging, cancel);
            }

            await Task.Delay(Interval, time, cancel);
        }
    }

    public async Task CompactAsync(long fewestNewCells, CancellationToken cancel)
    {
        var (slices, upTo) = store.Read(reader => (Crowded(reader, fewestNewCells), reader.Revision), cancel);
        if (slices is null)
        {
            return;
        }

        foreach (var slice in slices)
        {
            // Gives waiting batches their turn.
            await Task.Delay(TimeSpan.FromMilliseconds(10), TimeProvider.System, cancel);
            store.Write(writer => StoredCells.Rewrite(writer, slice, merger => merger.Merged()));
        }

        store.Write(writer => writer.SetCounter(CheckedUpTo, upTo));
    }

    /// <summary>
    /// What to merge, of the periods touched since the last round. Null when too little is new to look.
    /// </summary>
    private static List<string>? Crowded(IStoreReader reader, long fewestNewCells)
    {
        var after = reader.Counter(CheckedUpTo) ?? 0;
        var (added, first) = reader.Query(
            $"SELECT sum({Weight}), min(period) FROM view_blocks WHERE revision > $1",
            row => (row.Sum(0), row.Whole(1)), after)[0];
        if (added < fewestNewCells)
        {
            return null;
        }

        var touched = Invariant($"max(revision) > {after} AND min(revision) < max(revision)");
        IEnumerable<string> Slices(string having) => StoredCells.Slices(
            StoredCells.Periods(reader, Invariant($"period >= {first}"), $"{touched} AND {having}"),
            CellsPerTransaction);

        // A period is merged whole once its new cells outweigh the rest, so a cell is rewritten only a few times in its
        // life. In one that has grown too large for that, the new cells are merged among themselves.
        const string Old = $"sum(merged * {Weight})", New = $"sum((1 - merged) * {Weight})";
        return
        [
            .. Slices(Invariant($"{Old} <= {StoredCells.MostKeysMerged} AND {New} >= {Old}")),
            .. Slices(Invariant($"{Old} > {StoredCells.MostKeysMerged} AND {New} >= {CellsPerTransaction}"))
                .Select(slice => $"{slice} AND merged = 0"),
        ];
    }
}

using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace LiveInsight.Views;

/// <summary>
/// The stored views of one dataset. The table <c>stored_views</c> says which there are, not this process's settings:
/// a command or another worker with other settings must keep them all complete.
/// </summary>
internal sealed class FactViews(
    Facts facts, IReadOnlyList<StoredView> wanted, IStore store, IReferenceData reference, TimeProvider time)
    : IFactViews
{
    private const long MostCellsEmptied = 500_000;

    private volatile List<StoredView> lastSeen = [];

    public string Name => facts.Dataset;

    public IReadOnlyList<string> Dimensions { get; } =
        [.. facts.Dimensions.Select(column => column.PublicName),
            .. TimeDimension.All.Select(dimension => dimension.Name)];

    public IReadOnlyList<string> Measures { get; } = [.. facts.Measures.Select(measure => measure.Name)];

    public bool TracksRevisions => true;

    public ResultTable Run(Query query, CancellationToken cancel) => store.Read(
        reader => new FactQuery(facts, query, reader, time.GetUtcNow(), reference.Current.Calendar.DayStart)
            .Run(Stored(reader), cancel),
        cancel);

    public void Replace(IStoreWriter writer, ColumnBatch before, ColumnBatch after)
    {
        var blocks = new ColumnBatch(ViewBlock.Schema);
        var views = Stored(writer);
        using var change = new CellMerger();
        Aggregator.RemoveTotals(facts, before, views, change.Add);
        Aggregator.AddTotals(facts, after, views, change.Add);
        BlockPacker.Pack(change.Difference(), blocks);
        Append(writer, blocks);
    }

    /// <summary>
    /// A cell holds its sums by their places, so the views are filled again when the list of sums is another.
    /// </summary>
    public void FollowDeclaredSums(ILogger log)
    {
        var (state, terms) =
            ($"views.{Name}.terms", string.Join(',', facts.Sums.Concat(facts.Flags).Select(term => term.Name)));
        if (store.Read(reader => reader.GetState(state)) == terms)
        {
            return;
        }

        store.Write(writer =>
        {
            if (writer.GetState(state) != terms && writer.Whole($"SELECT 1 FROM {facts.Table.Table} LIMIT 1") > 0)
            {
                log.LogInformation("Filling the views of {Dataset} from history, for their new measures.", Name);
                Rebuild(writer, DayRange.All);
            }

            writer.SetState(state, terms);
        });
    }

    public IPendingChanges Aggregate(ColumnBatch rows) => new PendingBlocks(this, rows, lastSeen);

    public void Rebuild(IStoreWriter writer, DayRange days)
    {
        var months = new DayRange(
            Window.Month.Start(days.First * EventTime.SecondsPerDay) / EventTime.SecondsPerDay,
            (Window.Month.Next(Window.Month.Start(days.Last * EventTime.SecondsPerDay)) / EventTime.SecondsPerDay) - 1);
        var views = Stored(writer);
        var periods = StoredCells.Periods(
            writer, Invariant($"{IsOf(writer, views)} AND period BETWEEN {months.First} AND {months.Last}"));

        // An empty cell at the new revision stays for each old key, so that publishers learn of rows that are gone.
        var revision = writer.Announce(Name);
        foreach (var slice in StoredCells.Slices(periods, MostCellsEmptied))
        {
            StoredCells.Rewrite(writer, slice, merger => merger.Emptied(revision));
        }

        Fill(writer, views, months);
    }

    public void Forget(IStoreWriter writer, long firstKeptDay) =>
        writer.Execute($"DELETE FROM view_blocks WHERE {IsOf(writer, Stored(writer))} AND period < $1", firstKeptDay);

    /// <summary>Stores the declared views that are new, and fills them from history.</summary>
    public void AddMissing(ILogger log)
    {
        if (Missing(store.Read(Stored)).Count == 0)
        {
            return;
        }

        store.Write(writer =>
        {
            var lastId = writer.Whole("SELECT max(view_id) FROM stored_views");
            var added = Missing(Stored(writer)).Select(view => view with { Id = ++lastId }).ToList();
            added.ForEach(view => writer.Execute(
                "INSERT INTO stored_views VALUES ($1, $2, $3, $4)", view.Id, Name, view.DimensionNames,
                view.Window.Name));
            if (added.Count > 0 && writer.Whole($"SELECT 1 FROM {facts.Table.Table} LIMIT 1") > 0)
            {
                log.LogInformation("Filling {Count} new view(s) of {Dataset} from history.", added.Count, Name);
                Fill(writer, added, DayRange.All);
            }

            Stored(writer);
        });
    }

    /// <summary>Frees the stored views that nothing declares any more. Their ids stay taken.</summary>
    public void DropUnwanted()
    {
        foreach (var view in store.Read(Stored).Where(view => !wanted.Any(view.IsSameAs)))
        {
            store.Write(writer =>
            {
                writer.Execute("UPDATE stored_views SET dataset = NULL WHERE view_id = $1", view.Id);
                writer.Execute("DELETE FROM view_blocks WHERE view_id = $1", view.Id);
            });
        }
    }

    private static string IsOf(IStoreReader reader, List<StoredView> views) =>
        reader.IsIn(ViewBlock.View, [.. views.Select(view => view.Id)]);

    private List<StoredView> Missing(List<StoredView> stored) => [.. wanted.Where(view => !stored.Any(view.IsSameAs))];

    private List<StoredView> Stored(IStoreReader reader) => lastSeen = reader.Query(
        "SELECT view_id, dimensions, window_name FROM stored_views WHERE dataset = $1 ORDER BY 1",
        row => new StoredView(
            row.Whole(0), [.. row.Text(1)!.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(ColumnOf)],
            Window.Parse(row.Text(2)!)),
        Name);

    private Column ColumnOf(string name) =>
        facts.Dimensions.FirstOrDefault(column => column.Name == name) ?? facts.Table.Find(name)!;

    private void Fill(IStoreWriter writer, IReadOnlyList<StoredView> views, DayRange days)
    {
        foreach (var rows in writer.Scan(
            facts.Table, days, [.. facts.Table.Stored.Where(column => column.Kind != ColumnKind.Text)]))
        {
            Append(writer, BlocksOf(views, rows));
            rows.Release();
        }
    }

    private ColumnBatch BlocksOf(IReadOnlyList<StoredView> views, ColumnBatch rows)
    {
        var blocks = new ColumnBatch(ViewBlock.Schema, views.Count + (rows.Count / 32));
        Aggregator.AddTotals(facts, rows, views, cells => BlockPacker.Pack(cells, blocks));
        return blocks;
    }

    private void Append(IStoreWriter writer, ColumnBatch blocks)
    {
        blocks.Values(ViewBlock.Revision).Fill(writer.Announce(Name));
        writer.Append(blocks);
        blocks.Release();
    }

    /// <summary>
    /// The blocks counted every group as new. For groups with earlier rows, take back both that count and the earlier
    /// one, and count them again whole: their first row, and so their window, may have changed.
    /// </summary>
    private void RecountContinuedGroups(
        IReadOnlyList<StoredView> views, ColumnBatch rows, ColumnBatch earlier, ColumnBatch blocks)
    {
        var continued =
            rows.Take(KeyIndex.Of(earlier.Values(EventColumns.GroupKey)).Find(rows.Values(EventColumns.GroupKey)));
        var whole = new ColumnBatch(facts.Table, earlier.Count + continued.Count);
        whole.Append(earlier);
        whole.Append(continued);

        using var corrections = new CellMerger();
        Aggregator.AddGroupCounts(facts, whole, views, sign: 1, corrections.Add);
        Aggregator.AddGroupCounts(facts, earlier, views, sign: -1, corrections.Add);
        Aggregator.AddGroupCounts(facts, continued, views, sign: -1, corrections.Add);
        BlockPacker.Pack(corrections.Difference(), blocks);
    }

    private sealed class PendingBlocks(FactViews owner, ColumnBatch rows, List<StoredView> supposed) : IPendingChanges
    {
        private readonly ColumnBatch prepared = owner.BlocksOf(supposed, rows);

        public void Write(IStoreWriter store, ColumnBatch earlier)
        {
            var views = owner.Stored(store);
            var blocks = views.Select(view => view.Id).SequenceEqual(supposed.Select(view => view.Id))
                ? prepared
                : owner.BlocksOf(views, rows);
            if (earlier.Count > 0)
            {
                owner.RecountContinuedGroups(views, rows, earlier, blocks);
            }

            owner.Append(store, blocks);
        }
    }
}

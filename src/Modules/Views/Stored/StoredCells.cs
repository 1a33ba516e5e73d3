using static System.FormattableString;

namespace LiveInsight.Views;

/// <summary>How many cells a view has in one period.</summary>
internal sealed record ViewPeriod(long View, long Period, long Cells);

/// <summary>Reads and replaces the cells in <c>view_blocks</c>, in bounded memory.</summary>
internal static class StoredCells
{
    /// <summary>Bounds the memory of a merge.</summary>
    public const int MostKeysMerged = 250_000;

    private const long MostCellsLoaded = 1_000_000;
    private const int MostCellsUnpacked = 4_096;

    /// <summary>
    /// The cells of the blocks that meet a condition. Each batch is good until the next is asked for.
    /// </summary>
    public static IEnumerable<ColumnBatch> Read(IStoreReader store, string condition) =>
        Slices(Periods(store, condition), MostCellsLoaded).SelectMany(slice => Load(store, $"{condition} AND {slice}"));

    /// <param name="having">A condition on each period's blocks together.</param>
    public static List<ViewPeriod> Periods(IStoreReader store, string condition, string having = "TRUE") => store.Query(
        $"SELECT view_id, period, sum(cell_count) FROM view_blocks WHERE {condition} GROUP BY 1, "
        + $"2 HAVING {having} ORDER BY 1, 2",
        row => new ViewPeriod(row.Whole(0), row.Whole(1), (long)row.Sum(2)));

    /// <summary>Conditions that each take whole periods, with about so many cells.</summary>
    public static IEnumerable<string> Slices(List<ViewPeriod> periods, long mostCells)
    {
        for (var next = 0; next < periods.Count;)
        {
            var first = next;
            for (long cells = 0; next < periods.Count && (next == first || cells + periods[next].Cells <= mostCells);
                next++)
            {
                cells += periods[next].Cells;
            }

            yield return ConditionFor(periods[first..next]);
        }
    }

    /// <summary>
    /// Replaces the blocks of a slice with merged ones. A slice of very many keys is merged in parts.
    /// </summary>
    public static void Rewrite(IStoreWriter store, string slice, Func<CellMerger, ColumnBatch> result)
    {
        var blocks = new ColumnBatch(ViewBlock.Schema);
        using var source = Load(store, slice).GetEnumerator();
        for (var more = true; more;)
        {
            using var merger = new CellMerger();
            while (merger.Count < MostKeysMerged && (more = source.MoveNext()))
            {
                merger.Add(source.Current);
            }

            var merged = result(merger);
            BlockPacker.Pack(merged, blocks);
            merged.Release();
        }

        blocks.Values(ViewBlock.Merged).Fill(1);
        store.Execute($"DELETE FROM view_blocks WHERE {slice}");
        store.Append(blocks);
        blocks.Release();
    }

    /// <summary>The ranges let the database skip rows, and the lists leave out the periods between.</summary>
    private static string ConditionFor(List<ViewPeriod> periods)
    {
        var views = periods.GroupBy(period => period.View).Select(view =>
            Invariant(
                $"(view_id = {view.Key} AND period IN ")
                    + Invariant($"({string.Join(',', view.Select(period => Invariant($"{period.Period}")))}))"));
        var (first, last) = (periods.Min(period => period.Period), periods.Max(period => period.Period));
        var ranges = Invariant(
            $"view_id BETWEEN {periods[0].View} AND {periods[^1].View} AND period BETWEEN {first} AND {last}");
        return $"{ranges} AND ({string.Join(" OR ", views)})";
    }

    private static IEnumerable<ColumnBatch> Load(IStoreReader store, string condition)
    {
        var blocks = store.Load(ViewBlock.Schema, condition);
        var cells = new ColumnBatch(
            ViewCell.Schema, (int)Math.Min(MostCellsUnpacked, blocks.Count * (long)BlockPacker.MostCells));
        for (var block = 0; block < blocks.Count; block++)
        {
            BlockPacker.Unpack(blocks, block, cells);
            if (block == blocks.Count - 1 || cells.Count > MostCellsUnpacked - BlockPacker.MostCells)
            {
                yield return cells;
                cells.Truncate(0);
            }
        }

        blocks.Release();
    }
}

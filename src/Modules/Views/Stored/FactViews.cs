using Microsoft.Extensions.Logging;

namespace LiveInsight.Views;

/// <summary>
/// The stored views of one dataset. The table <c>stored_views</c> says which there are, not this process's settings:
/// a command or another worker with other settings must keep them all complete.
/// </summary>
internal sealed class FactViews(Facts facts, IReadOnlyList<StoredView> wanted, IStore store, TimeProvider time) : IFactViews
{
    private volatile List<StoredView> lastSeen = [];

    public string Name => facts.Dataset;

    public IReadOnlyList<string> Dimensions { get; } = [.. facts.Dimensions.Select(column => column.Name), .. TimeDimension.All.Select(dimension => dimension.Name)];

    public IReadOnlyList<string> Measures { get; } = [.. facts.Measures.Select(measure => measure.Name)];

    public bool TracksRevisions => true;

    public ResultTable Run(Query query, CancellationToken cancel) =>
        store.Read(reader => new FactQuery(facts, query, reader, time.GetUtcNow()).Run(Stored(reader)), cancel);

    public IPendingChanges Aggregate(ColumnBatch rows) => new PendingDeltas(this, rows, lastSeen);

    public void Rebuild(IStoreWriter writer, DayRange days)
    {
        var months = new DayRange(
            Window.Month.Start(days.First * EventTime.SecondsPerDay) / EventTime.SecondsPerDay,
            (Window.Month.Next(Window.Month.Start(days.Last * EventTime.SecondsPerDay)) / EventTime.SecondsPerDay) - 1);
        var views = Stored(writer);
        var range = FormattableString.Invariant(
            $"{writer.IsIn(ViewRow.View, [.. views.Select(view => view.Id)])} AND local_start >= {months.First * EventTime.SecondsPerDay} AND local_start < {(months.Last + 1) * EventTime.SecondsPerDay}");

        writer.Expect(ViewRow.Schema, ViewRow.Schema.Stored);

        // An empty row at the new revision stays for each old key, so that publishers learn of rows that are gone.
        var key = string.Join(", ", ViewRow.Key.AsEnumerable());
        writer.Execute($"CREATE TEMP TABLE old_keys AS SELECT DISTINCT {key} FROM view_rows WHERE {range}");
        writer.Execute($"DELETE FROM view_rows WHERE {range}");
        writer.Execute(
            $"INSERT INTO view_rows ({key}, revision, merged, s1, s2, s3, s4, row_count, group_count, flagged_count) SELECT {key}, $1, 0, 0, 0, 0, 0, 0, 0, 0 FROM old_keys",
            writer.Announce(Name));
        writer.Execute("DROP TABLE old_keys");
        Fill(writer, views, months);
    }

    public void Forget(IStoreWriter writer, long firstKeptDay)
    {
        var views = writer.IsIn(ViewRow.View, [.. Stored(writer).Select(view => view.Id)]);
        writer.Execute($"DELETE FROM view_rows WHERE {views} AND local_start < $1", firstKeptDay * EventTime.SecondsPerDay);
    }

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
            added.ForEach(view => writer.Execute("INSERT INTO stored_views VALUES ($1, $2, $3, $4)", view.Id, Name, view.DimensionNames, view.Window.Name));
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
                writer.Execute("DELETE FROM view_rows WHERE view_id = $1", view.Id);
            });
        }
    }

    private List<StoredView> Missing(List<StoredView> stored) => [.. wanted.Where(view => !stored.Any(view.IsSameAs))];

    private List<StoredView> Stored(IStoreReader reader) => lastSeen = reader.Query(
        "SELECT view_id, dimensions, window_name FROM stored_views WHERE dataset = $1 ORDER BY 1",
        row => new StoredView(
            row.Whole(0), [.. row.Text(1)!.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(name => facts.Table.Find(name)!)], Window.Parse(row.Text(2)!)),
        Name);

    private void Fill(IStoreWriter writer, IReadOnlyList<StoredView> views, DayRange days)
    {
        foreach (var rows in writer.Scan(facts.Table, days, [.. facts.Table.Stored.Where(column => column.Kind != ColumnKind.Text)]))
        {
            Append(writer, Deltas(views, rows));
            rows.Release();
        }
    }

    private ColumnBatch Deltas(IReadOnlyList<StoredView> views, ColumnBatch rows)
    {
        var deltas = new ColumnBatch(ViewRow.Schema, Math.Min((rows.Count * 2) + views.Count, 1 << 17));
        new Aggregator(facts, rows).AddTotals(views, deltas);
        return deltas;
    }

    private void Append(IStoreWriter writer, ColumnBatch deltas)
    {
        deltas.Values(ViewRow.Revision).Fill(writer.Announce(Name));
        writer.Append(deltas);
        deltas.Release();
    }

    /// <summary>
    /// The deltas counted every group as new. For groups with earlier rows, take back both that count and the earlier one,
    /// and count them again whole: their first row, and so their window, may have changed.
    /// </summary>
    private void RecountContinuedGroups(IReadOnlyList<StoredView> views, ColumnBatch rows, ColumnBatch earlier, ColumnBatch deltas)
    {
        var known = KeyIndex.Of(earlier.Values(EventColumns.GroupKey));
        var continued = rows.Take([.. Enumerable.Range(0, rows.Count).Where(row => known.IndexOf(rows[EventColumns.GroupKey, row]) >= 0)]);
        var whole = new ColumnBatch(facts.Table, earlier.Count + continued.Count);
        whole.Append(earlier);
        whole.Append(continued);

        var corrections = new ColumnBatch(ViewRow.Schema);
        new Aggregator(facts, whole).AddGroupCounts(views, corrections, sign: 1);
        new Aggregator(facts, earlier).AddGroupCounts(views, corrections, sign: -1);
        new Aggregator(facts, continued).AddGroupCounts(views, corrections, sign: -1);
        deltas.Append(DeltaMerger.Merge(corrections, keepEmpty: false));
    }

    private sealed class PendingDeltas(FactViews owner, ColumnBatch rows, List<StoredView> supposed) : IPendingChanges
    {
        private readonly ColumnBatch prepared = owner.Deltas(supposed, rows);

        public void Write(IStoreWriter store, ColumnBatch earlier)
        {
            var views = owner.Stored(store);
            var deltas = views.Select(view => view.Id).SequenceEqual(supposed.Select(view => view.Id)) ? prepared : owner.Deltas(views, rows);
            if (earlier.Count > 0)
            {
                owner.RecountContinuedGroups(views, rows, earlier, deltas);
            }

            owner.Append(store, deltas);
        }
    }
}

using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Brings stored sales in line with a zone, a calendar or reference data that came after them, so that the order of
/// loading does not matter. Their keys move with them, and the same export then still adds nothing.
/// </summary>
internal sealed class Restater(
    IEnumerable<IEventHandler> handlers, IEnumerable<IHistoryObserver> observers, EarlierEvents earlierEvents,
    CoarserReports coarser)
    : IReferenceObserver
{
    private readonly IEventHandler sales = handlers.Single(handler => handler.Schema == SaleLine.Schema);

    /// <summary>Does again to validated events all that depends on the reference data.</summary>
    public static void Restate(
        IEventHandler handler, ColumnBatch events, ReferenceSnapshot reference, long format1Revision)
    {
        if (handler.Schema == SaleLine.Schema)
        {
            Placement.Move(events, reference, format1Revision);
            handler.Group(events);
        }

        handler.Enrich(events, reference);
    }

    public void Changed(IStoreWriter store, ReferenceSnapshot? before, ReferenceSnapshot after)
    {
        var change = new ReferenceChange(before, after);
        var format1Revision = store.Counter(PipelineTables.Format1Revision) ?? 0;
        Rewrite(store, table => change.Slices(store, table), lines => Restate(sales, lines, after, format1Revision));
    }

    /// <summary>Moves the sales of a source's deliveries to the zone that its settings now name.</summary>
    public void SourceZoneChanged(IStoreWriter store, ReferenceSnapshot reference, long[] deliveries, Zone? zone)
    {
        var (own, format1Revision) = (KeyIndex.Of(deliveries), store.Counter(PipelineTables.Format1Revision) ?? 0);
        List<string> SlicesOf(TableSchema table) =>
            [.. store.Slices(table, DayRange.All, store.IsIn(EventColumns.Delivery, deliveries))];

        Rewrite(store, SlicesOf, lines =>
        {
            foreach (var row in own.Find(lines.Values(EventColumns.Delivery)))
            {
                if (lines[Revision, row] is 0 || lines[Revision, row] > format1Revision)
                {
                    Placement.SetSourceZone(lines, row, zone);
                }
            }

            Restate(sales, lines, reference, format1Revision);
        });
    }

    private void Rewrite(IStoreWriter store, Func<TableSchema, List<string>> slicesOf, Action<ColumnBatch> restate)
    {
        var slices = new[] { SaleLine.Schema, VersionTable.Schema, CoarserReports.Schema }.ToDictionary(
            table => table, slicesOf);

        // Room for new columns has to be made before the first delete, so the slices are tried first.
        var (changed, filled) = (new List<(TableSchema Table, string Slice)>(), new HashSet<Column>());
        foreach (var (table, slice) in slices.SelectMany(table => table.Value.Select(slice => (table.Key, slice))))
        {
            var (old, restated) = Load(store, table, slice, restate);
            var columns = SaleLine.Schema.Stored.Where(column => Differs(old, restated, column)).ToList();
            filled.UnionWith(columns);
            changed.AddRange(columns.Count > 0 ? [(table, slice)] : []);
            Array.ForEach([old, restated], batch => batch.Release());
        }

        VersionTable.Expect(store, filled);
        DayRange? days = null;
        foreach (var (table, slice) in changed)
        {
            var (old, restated) = Load(store, table, slice, restate);
            if (old.Count > 0)
            {
                store.Execute($"DELETE FROM {table.Table} WHERE {slice}");
                store.Append(restated.Share(table));
                Repeat.Rekey(store, old, restated);
                var touched = DayRange.Of(old).Including(DayRange.Of(restated));
                days = table == SaleLine.Schema ? days?.Including(touched) ?? touched : days;
            }

            Array.ForEach([old, restated], batch => batch.Release());
        }

        earlierEvents.Forget();
        if (days is { } rewritten)
        {
            store.Announce(SaleLine.Schema.Kind);
            observers.ToList().ForEach(observer => observer.Rewritten(store, SaleLine.Schema, rewritten));
        }

        if (changed.Count > 0 && CoarserReports.IsInUse(store))
        {
            coarser.Settle(store, DayRange.All, new RevenueChange());
        }
    }

    private static bool Differs(ColumnBatch old, ColumnBatch restated, Column column) =>
        column.Kind != ColumnKind.Text && restated.Has(column)
            && !old.Values(column).SequenceEqual(restated.Values(column));

    private static (ColumnBatch Old, ColumnBatch Restated) Load(
        IStoreReader store, TableSchema table, string slice, Action<ColumnBatch> restate)
    {
        var old = store.Load(table, slice);
        var restated = new ColumnBatch(SaleLine.Schema, old.Count);
        restated.Append(old);
        foreach (var (key, zone) in store.NamesOf(KeyIndex.Of(old.Values(EventColumns.TimeZone)).Keys.ToArray()))
        {
            restated.Names.Add(key, zone);
        }

        restate(restated);
        return (old, restated);
    }
}

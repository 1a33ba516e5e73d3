namespace LiveInsight.Sales;

/// <summary>
/// The names, such as customers' and sellers', that only expired sales have. Those of columns that other events share,
/// such as stores and products, are never among them.
/// </summary>
internal sealed class ExpiredNames
{
    private static readonly Column[] OwnColumns = FindOwnColumns();

    private readonly HashSet<long> keys = [];
    private readonly List<TableSchema> tables;
    private readonly DayRange kept;
    private readonly long foundAt;

    private ExpiredNames(IEnumerable<Migrations> modules, long firstKeptDay, long revision)
    {
        tables = [.. modules.SelectMany(module => module.Declared).Where(table => ColumnsOf(table).Count > 1)];
        (kept, foundAt) = (DayRange.All with { First = firstKeptDay }, revision);
    }

    /// <summary>Reads all history, so call it outside a write. <see cref="Delete"/> allows for later rows.</summary>
    public static ExpiredNames Find(
        IStoreReader store, IEnumerable<Migrations> modules, long firstKeptDay, CancellationToken cancel)
    {
        var names = new ExpiredNames(modules, firstKeptDay, store.Revision);
        names.Visit(store, new DayRange(0, firstKeptDay - 1), "TRUE", names.keys.Add, cancel);
        if (names.keys.Count > 0)
        {
            names.Visit(store, names.kept, "TRUE", names.keys.Remove, cancel);
        }

        return names;
    }

    public void Delete(IStoreWriter store)
    {
        if (keys.Count == 0)
        {
            return;
        }

        Visit(store, kept, FormattableString.Invariant($"revision > {foundAt}"), keys.Remove, CancellationToken.None);
        if (store.ForgetNames([.. keys]) > 0)
        {
            store.Announce(Topics.Erasure);
        }
    }

    private static Column[] FindOwnColumns()
    {
        var shared = EventSchema.All.Where(kind => kind != SaleLine.Schema)
            .SelectMany(kind => kind.Columns.Select(column => column.Name))
            .ToHashSet();
        var sharedAsStated =
            SaleLine.Merged.Where(pair => shared.Contains(pair.Shown.Name)).Select(pair => pair.Stated);
        return
        [
            .. SaleLine.Schema.Stored
                .Where(column => column.Kind == ColumnKind.Name && !shared.Contains(column.Name))
                .Except(sharedAsStated),
        ];
    }

    /// <summary>The day comes along because a table may have none of the others yet.</summary>
    private static List<Column> ColumnsOf(TableSchema table) =>
        [EventColumns.Day, .. OwnColumns.Select(own => table.Find(own.Name)).OfType<Column>()];

    private void Visit(
        IStoreReader store, DayRange days, string condition, Func<long, bool> visit, CancellationToken cancel)
    {
        foreach (var table in tables)
        {
            var columns = ColumnsOf(table);
            foreach (var slice in store.Slices(table, days, condition))
            {
                cancel.ThrowIfCancellationRequested();
                var rows = store.Load(table, $"{slice} AND {condition}", columns);
                foreach (var column in columns.Skip(1).Where(rows.Has))
                {
                    foreach (var key in rows.Values(column))
                    {
                        if (key != NameKey.Unknown)
                        {
                            visit(key);
                        }
                    }
                }

                rows.Release();
            }
        }
    }
}

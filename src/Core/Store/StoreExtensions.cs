namespace LiveInsight.Core;

internal static class StoreExtensions
{
    public static void Write(this IStore store, Action<IStoreWriter> write) => store.Write(writer =>
    {
        write(writer);
        return true;
    });

    /// <summary>The first column of the first row; 0 for none or NULL.</summary>
    public static long Whole(this IStoreReader store, string sql, params object?[] parameters) =>
        store.Query(sql, row => row.Whole(0), parameters).FirstOrDefault();

    /// <summary>When a topic last changed; 0 for never.</summary>
    public static long RevisionOf(this IStoreReader store, string topic) =>
        store.Whole("SELECT revision FROM topics WHERE topic = $1", topic);

    /// <summary>How many events have a value in a column, and the days that they span.</summary>
    public static (long Events, DayRange Days) Extent(
        this IStoreReader store, TableSchema table, Column column, long value) => store.Query(
        $"SELECT count(*), min(local_day), max(local_day) FROM {table.Table} WHERE {column} = $1",
        row => (row.Whole(0), new DayRange(row.Whole(1), row.Whole(2))),
        value)[0];

    /// <summary>Makes a name unknown wherever it stands in a column.</summary>
    public static void Clear(this IStoreWriter store, TableSchema table, Column column, long key)
    {
        // A sparse column that has never had a value cannot be updated.
        if (store.Extent(table, column, key).Events > 0)
        {
            store.Execute($"UPDATE {table.Table} SET {column} = 0 WHERE {column} = $1", key);
        }
    }

    /// <summary>A small durable value, such as a cursor or a secret. Start the name with the module's.</summary>
    public static string? GetState(this IStoreReader store, string name) =>
        store.Query("SELECT content FROM state WHERE name = $1", row => row.Text(0), name).FirstOrDefault();

    public static void SetState(this IStoreWriter store, string name, string content)
    {
        if (store.Execute("UPDATE state SET content = $1 WHERE name = $2", content, name) == 0)
        {
            store.Execute("INSERT INTO state VALUES ($1, $2)", name, content);
        }
    }

    /// <summary>The text of name keys, as first seen.</summary>
    public static Dictionary<long, string> NamesOf(this IStoreReader store, IEnumerable<long> keys)
    {
        var wanted = keys.Where(key => key != NameKey.Unknown).Distinct().ToArray();
        var names = new Dictionary<long, string>(wanted.Length);
        if (wanted.Length > 0)
        {
            var rows = store.Load(NamesTable.Schema, store.IsIn(NamesTable.Key, wanted));
            for (var row = 0; row < rows.Count; row++)
            {
                names[rows[NamesTable.Key, row]] = rows.GetText(NamesTable.Text, row)!;
            }
        }

        return names;
    }

    /// <summary>Fills in <see cref="ColumnBatch.Names"/> of rows that were read from the store.</summary>
    public static ColumnBatch WithNames(this IStoreReader store, ColumnBatch rows)
    {
        var keys = new HashSet<long>();
        foreach (var column in rows.Schema.Columns.Where(column => column.Kind == ColumnKind.Name && rows.Has(column)))
        {
            foreach (var key in rows.Values(column))
            {
                keys.Add(key);
            }
        }

        foreach (var (key, text) in store.NamesOf(keys))
        {
            rows.Names.Add(key, text);
        }

        return rows;
    }

    /// <summary>
    /// Reads history in batches of bounded size, by rising day. The events of one group stay together.
    /// </summary>
    public static IEnumerable<ColumnBatch> Scan(
        this IStoreReader store, TableSchema table, DayRange days, IReadOnlyList<Column>? columns = null) =>
        store.Slices(table, days).Select(slice => store.Load(table, slice, columns));

    /// <summary>The conditions that <see cref="Scan"/> reads by.</summary>
    /// <param name="counted">Only rows that meet it are counted. It is no part of the conditions.</param>
    public static IEnumerable<string> Slices(
        this IStoreReader store, TableSchema table, DayRange days, string counted = "TRUE")
    {
        const long BatchRows = 200_000;
        var counts = store.Query(
            $"SELECT local_day, count(*) FROM {table.Table} WHERE {days.Sql} AND {counted} GROUP BY 1 ORDER BY 1",
            row => (Day: row.Whole(0), Rows: row.Whole(1)));
        for (var next = 0; next < counts.Count;)
        {
            var (first, rows) = counts[next++];
            while (next < counts.Count && rows + counts[next].Rows <= BatchRows)
            {
                rows += counts[next++].Rows;
            }

            var range = new DayRange(first, counts[next - 1].Day).Sql;
            var slices = (rows + BatchRows - 1) / BatchRows;
            for (var slice = 0; slice < slices; slice++)
            {
                yield return slices == 1
                    ? range
                    : FormattableString.Invariant($"{range} AND abs(group_key % {slices}) = {slice}");
            }
        }
    }
}

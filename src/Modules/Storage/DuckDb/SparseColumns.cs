using System.Text.RegularExpressions;

namespace LiveInsight.Storage;

/// <summary>
/// DuckDB spends as long on a column of zeros as on one of data, and a shop's export fills about half of a sale's
/// columns. So a <c>SPARSE</c> column starts as a generated constant, which takes no room, and becomes a stored one
/// with its first value. Even a constant is bound again for every chunk that is inserted, so a spare column is left out
/// altogether until then. Used by one writer at a time.
/// </summary>
internal sealed partial class SparseColumns
{
    private readonly Dictionary<string, Layout> layouts = [];

    public static string Declare(string sql) => sql
        .Replace(Migration.SparseNull, "BIGINT GENERATED ALWAYS AS (NULL) VIRTUAL", StringComparison.Ordinal)
        .Replace(Migration.SparseZero, "BIGINT GENERATED ALWAYS AS (0) VIRTUAL", StringComparison.Ordinal);

    /// <summary>Makes room for the batch's values, and gives the columns that an insert takes, in its order.</summary>
    public IReadOnlyList<Column> Prepare(IStoreWriter store, ColumnBatch rows)
    {
        var layout = LayoutOf(store, rows.Schema.Table);
        bool NeedsRoom(Column column) =>
            !layout.Stored.Contains(column.Name) && rows.Has(column) && (column.Kind == ColumnKind.Text
            ? rows.HasValues(column)
            : rows.Values(column).ContainsAnyExcept(layout.ConstantOf(column)));

        Store(store, rows.Schema.Table, rows.Schema.Stored.Where(NeedsRoom));
        return [.. LayoutOf(store, rows.Schema.Table).Stored.Select(name => rows.Schema.Find(name)!)];
    }

    public void Store(IStoreWriter store, string table, IEnumerable<Column> columns)
    {
        var layout = LayoutOf(store, table);
        foreach (var column in columns.Where(column => !layout.Stored.Contains(column.Name)))
        {
            layouts.Remove(table);
            var drop = layout.Constants.ContainsKey(column.Name) ? $"ALTER TABLE {table} DROP COLUMN {column}; " : "";
            var unset = layout.ConstantOf(column) == 0 ? "0" : "NULL";
            store.Execute($"{drop}ALTER TABLE {table} ADD COLUMN {column} {TypeOf(column)} DEFAULT {unset}");
        }
    }

    /// <summary>Those of the columns that can hold something.</summary>
    public List<Column> Filled(IStoreReader store, string table, IReadOnlyList<Column> columns)
    {
        var layout = LayoutOf(store, table);
        return
        [
            .. columns.Where(
                column => layout.Stored.Contains(column.Name) || layout.ConstantOf(column) != UnsetOf(column)),
        ];
    }

    /// <summary>DuckDB cannot add a generated column to a table, so the table is copied.</summary>
    public void AddMissing(IStoreWriter store, TableSchema schema)
    {
        var (table, layout) = (schema.Table, LayoutOf(store, schema.Table));
        var names = layout.Stored.Concat(layout.Constants.Keys).ToList();
        if (names.Except(schema.Stored.Select(column => column.Name)).Any())
        {
            throw Migrator.FromNewerVersion();
        }

        var wanted = schema.Stored.Where(column => !column.IsSpare || names.Contains(column.Name)).ToList();
        if (names.Count == wanted.Count)
        {
            return;
        }

        var stored = schema.Stored.Where(column => layout.Stored.Contains(column.Name)).ToList();
        var definitions = wanted.Select(column => stored.Contains(column)
            ? $"{column} {TypeOf(column)}"
            : $"{column} {TypeOf(column)} GENERATED ALWAYS AS ({(UnsetOf(column) == 0 ? "0" : "NULL")}) VIRTUAL");
        store.Execute($"""
            CREATE TEMP TABLE copied AS SELECT {string.Join(", ", stored)} FROM {table};
            DROP TABLE {table};
            CREATE TABLE {table} ({string.Join(", ", definitions)});
            INSERT INTO {table} FROM copied;
            DROP TABLE copied
            """);
        layouts.Remove(table);
    }

    /// <summary>For when the tables may have changed in another way, as by a rollback.</summary>
    public void Forget() => layouts.Clear();

    private static string TypeOf(Column column) => column.Kind == ColumnKind.Text ? "VARCHAR" : "BIGINT";

    private static long UnsetOf(Column column) => column.Kind == ColumnKind.Text ? Column.Missing : column.Unset;

    [GeneratedRegex("""(\w+)"? (?:BIGINT|VARCHAR) GENERATED ALWAYS AS\((0)?""")]
    private static partial Regex Generated();

    private Layout LayoutOf(IStoreReader store, string table)
    {
        if (layouts.TryGetValue(table, out var known))
        {
            return known;
        }

        var definition =
            store.Query("SELECT sql FROM duckdb_tables() WHERE table_name = $1", row => row.Text(0)!, table)[0];
        var constants = Generated().Matches(definition)
            .ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Success ? 0 : Column.Missing);
        var names = store.Query($"SELECT name FROM pragma_table_info('{table}') ORDER BY cid", row => row.Text(0)!);
        return layouts[table] = new Layout([.. names.Where(name => !constants.ContainsKey(name))], constants);
    }

    private sealed record Layout(IReadOnlyList<string> Stored, Dictionary<string, long> Constants)
    {
        /// <summary>What a column that is not stored holds.</summary>
        public long ConstantOf(Column column) => Constants.GetValueOrDefault(column.Name, UnsetOf(column));
    }
}

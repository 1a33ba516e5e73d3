using System.Data.Common;
using DuckDB.NET.Data;
using DuckDB.NET.Native;

namespace LiveInsight.Storage;

internal sealed class DuckDbSession : SqlSession
{
    // Searching a longer list for every row costs more than a join.
    private const int LongestList = 32;

    private static readonly ColumnList KeyColumns = new();
    private static readonly Column Key = KeyColumns.Whole("wanted");
    private static readonly TableSchema WantedKeys = new("wanted_keys", KeyColumns.All);

    private readonly DuckDBConnection connection;
    private readonly SparseColumns? sparse;
    private readonly Action release;
    private HandedRows? keyList;

    /// <param name="sparse">Null for a reader.</param>
    public DuckDbSession(DuckDBConnection connection, SparseColumns? sparse, Action release)
        : base(connection)
    {
        (this.connection, this.sparse, this.release) = (connection, sparse, release);
        Execute("BEGIN");
    }

    public override string Divide(string dividend, long divisor) =>
        FormattableString.Invariant($"(({dividend}) // {divisor})");

    public override IEnumerable<ColumnBatch> ReadAll(TableSchema table)
    {
        var last = this.Whole($"SELECT max(rowid) FROM {table.Table}");
        for (long first = 0; first <= last; first += BatchRows)
        {
            yield return Load(table, FormattableString.Invariant($"rowid >= {first} AND rowid < {first + BatchRows}"));
        }
    }

    public override void Apply(Migration step) =>
        Execute(SparseColumns.Declare(step.Sql)
            .Replace(Migration.Packed, "BLOB USING COMPRESSION uncompressed", StringComparison.Ordinal));

    public override void AddMissingColumns(TableSchema table) => sparse!.AddMissing(this, table);

    public override void Expect(TableSchema table, IEnumerable<Column> columns) =>
        sparse!.Store(this, table.Table, columns);

    public override void Interrupt() => NativeMethods.Startup.DuckDBInterrupt(connection.NativeConnection);

    public override void Dispose()
    {
        try
        {
            if (!IsCommitted)
            {
                sparse?.Forget();
                Execute("ROLLBACK");
            }
        }
        catch (Exception error) when (error is DbException or OperationCanceledException)
        {
            // A failed commit has rolled back already, and its own error is on its way up.
        }
        finally
        {
            keyList?.Dispose();
            release();
        }
    }

    protected override string IsInAny(Column column, ReadOnlySpan<long> keys)
    {
        if (keys.Length <= LongestList)
        {
            // Unlike IN, this is tested inside the scan: once for a run of equal values, and before other columns are
            // read.
            long[] listed = [.. keys];
            return FormattableString.Invariant(
                $"({column} BETWEEN {listed.Min()} AND {listed.Max()} AND list_contains([{Listed(keys)}], {column}))");
        }

        var rows = new ColumnBatch(WantedKeys, keys.Length);
        rows.AddRows(keys.Length);
        keys.CopyTo(rows.Values(Key));
        keyList?.Dispose();
        keyList = new HandedRows(rows, WantedKeys.Stored);
        return $"{column} IN (FROM {keyList.Sql})";
    }

    protected override IReadOnlyList<Column> WithValues(TableSchema table, IReadOnlyList<Column> columns)
    {
        // A reader's snapshot may be older than the writer's tables, so it looks for itself.
        var known = sparse ?? (columns.Any(column => column.IsSpare) ? new SparseColumns() : null);
        return known?.Filled(this, table.Table, columns) is { Count: > 0 } filled ? filled : columns;
    }

    protected override void CommitTransaction() => Execute("COMMIT");

    protected override void ReadColumns(string sql, IReadOnlyList<Column> columns, ColumnBatch rows) =>
        DuckDbChunks.Read(connection.NativeConnection, sql, columns, rows);

    protected override void WriteColumns(ColumnBatch rows)
    {
        using var handed = new HandedRows(rows, sparse!.Prepare(this, rows));
        Execute($"INSERT INTO {rows.Schema.Table} FROM {handed.Sql}");
    }
}

using System.Data.Common;
using DuckDB.NET.Data;
using DuckDB.NET.Native;

namespace LiveInsight.Storage;

internal sealed class DuckDbSession : SqlSession
{
    // Parsing a longer list of literals costs more than filling a table.
    private const int LongestList = 64;

    private static readonly ColumnList KeyColumns = new();
    private static readonly Column Key = KeyColumns.Whole("wanted");
    private static readonly TableSchema WantedKeys = new("wanted_keys", KeyColumns.All);

    private readonly DuckDBConnection connection;
    private readonly SparseColumns? sparse;
    private readonly Action release;
    private bool hasKeyTable;

    /// <param name="sparse">Null for a reader.</param>
    public DuckDbSession(DuckDBConnection connection, SparseColumns? sparse, Action release)
        : base(connection)
    {
        (this.connection, this.sparse, this.release) = (connection, sparse, release);
        Execute("BEGIN");
    }

    public override string Divide(string dividend, long divisor) => FormattableString.Invariant($"(({dividend}) // {divisor})");

    public override IEnumerable<ColumnBatch> ReadAll(TableSchema table)
    {
        var last = this.Whole($"SELECT max(rowid) FROM {table.Table}");
        for (long first = 0; first <= last; first += BatchRows)
        {
            yield return Load(table, FormattableString.Invariant($"rowid >= {first} AND rowid < {first + BatchRows}"));
        }
    }

    public override void Apply(Migration step) =>
        Execute(SparseColumns.Declare(step.Sql).Replace(Migration.Packed, "BLOB USING COMPRESSION uncompressed", StringComparison.Ordinal));

    public override void Expect(TableSchema table, IEnumerable<Column> columns) => sparse!.Store(this, table.Table, columns);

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
            release();
        }
    }

    protected override string IsInAny(Column column, ReadOnlySpan<long> keys)
    {
        if (keys.Length <= LongestList)
        {
            return $"{column} IN ({Listed(keys)})";
        }

        Execute($"CREATE OR REPLACE TEMP TABLE {WantedKeys.Table} ({Key} BIGINT)");
        hasKeyTable = true;
        var rows = new ColumnBatch(WantedKeys, keys.Length);
        rows.AddRows(keys.Length);
        keys.CopyTo(rows.Values(Key));
        DuckDbChunks.Write(connection.NativeConnection, rows, WantedKeys.Stored);
        return $"{column} IN (SELECT {Key} FROM {WantedKeys.Table})";
    }

    protected override void CommitTransaction() => Execute(hasKeyTable ? $"DROP TABLE {WantedKeys.Table}; COMMIT" : "COMMIT");

    protected override void ReadColumns(string sql, IReadOnlyList<Column> columns, ColumnBatch rows) =>
        DuckDbChunks.Read(connection.NativeConnection, sql, columns, rows);

    protected override void WriteColumns(ColumnBatch rows) => DuckDbChunks.Write(connection.NativeConnection, rows, sparse!.Prepare(this, rows));
}

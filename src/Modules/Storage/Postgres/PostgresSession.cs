using System.Data;
using System.Text.RegularExpressions;
using Npgsql;
using NpgsqlTypes;
using static LiveInsight.Storage.PostgresDatabase;

namespace LiveInsight.Storage;

internal sealed class PostgresSession : SqlSession
{
    private const long DaysPerPartition = 32;

    // Compiling plans costs more than these queries take.
    private const string NoJit = "set_config('jit', 'off', true)";

    private readonly PostgresDatabase database;
    private readonly NpgsqlConnection connection;
    private readonly NpgsqlTransaction transaction;
    private readonly HashSet<string> knownPartitions;
    private long transactionId;

    private PostgresSession(
        PostgresDatabase database, NpgsqlConnection connection, bool writing, HashSet<string> knownPartitions)
        : base(connection)
    {
        (this.database, this.connection, this.knownPartitions) = (database, connection, knownPartitions);

        // A writer must see what was committed while it waited for its turn.
        transaction =
            connection.BeginTransaction(writing ? IsolationLevel.ReadCommitted : IsolationLevel.RepeatableRead);
    }

    public static PostgresSession Begin(PostgresDatabase database, bool writing, HashSet<string> knownPartitions)
    {
        var session = new PostgresSession(database, database.Source.OpenConnection(), writing, knownPartitions);
        try
        {
            if (writing)
            {
                session.TakeWriteLock();
            }
            else
            {
                // A reader may work on its rows for long, and holds up nobody meanwhile.
                session.Execute($"SELECT {NoJit}, {SetLocal("idle_in_transaction_session_timeout", TimeSpan.Zero)}");
            }

            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    public override string Divide(string dividend, long divisor) =>
        FormattableString.Invariant($"(({dividend}) / {divisor})");

    public override IEnumerable<ColumnBatch> ReadAll(TableSchema table)
    {
        using var export = Export($"SELECT {string.Join(", ", table.Stored)} FROM {table.Table}");
        for (var more = true; more;)
        {
            var rows = new ColumnBatch(table);
            more = ReadRows(export, table.Stored, rows, BatchRows);
            yield return rows;
        }
    }

    public override void Apply(Migration step)
    {
        var sql = step.Sql
            .Replace(Migration.SparseNull, "BIGINT", StringComparison.Ordinal)
            .Replace(Migration.SparseZero, "BIGINT", StringComparison.Ordinal)
            .Replace(Migration.Packed, "BYTEA", StringComparison.Ordinal);
        foreach (var statement in sql.Split(
            ';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var partitioned = step.PartitionedByDay.Any(table => Regex.IsMatch(statement, $@"^CREATE TABLE {table}\b"));
            Execute(partitioned ? $"{statement} PARTITION BY RANGE (local_day)" : statement);
        }

        foreach (var index in step.Indexes)
        {
            Execute($"CREATE INDEX ON {index}");
        }
    }

    public override void AddMissingColumns(TableSchema table)
    {
        var names = Query(
            "SELECT CAST(attname AS TEXT) FROM pg_attribute WHERE attrelid = to_regclass($1) AND attnum > 0 "
            + "AND NOT attisdropped",
            row => row.Text(0)!, table.Table);
        if (names.Except(table.Stored.Select(column => column.Name)).Any())
        {
            throw Migrator.FromNewerVersion();
        }

        var additions = table.Stored.Where(column => !names.Contains(column.Name)).Select(column => column switch
        {
            { Kind: ColumnKind.Text } => $"ADD COLUMN {column} TEXT",
            { IsOptional: true } => $"ADD COLUMN {column} BIGINT",
            _ => $"ADD COLUMN {column} BIGINT DEFAULT 0",
        }).ToList();
        if (additions.Count > 0)
        {
            Execute($"ALTER TABLE {table.Table} {string.Join(", ", additions)}");
        }
    }

    public override void Dispose() => connection.Dispose();

    protected override string IsInAny(Column column, ReadOnlySpan<long> keys) =>
        $"{column} = ANY ('{{{Listed(keys)}}}'::bigint[])";

    protected override void CommitTransaction()
    {
        try
        {
            transaction.Commit();
        }
        catch (NpgsqlException) when (transactionId > 0 && WasCommitted())
        {
            // Only the reply was lost.
        }
    }

    protected override void ReadColumns(string sql, IReadOnlyList<Column> columns, ColumnBatch rows)
    {
        using var export = Export(sql);
        ReadRows(export, columns, rows, int.MaxValue);
    }

    protected override void WriteColumns(ColumnBatch rows)
    {
        AddPartitions(rows);
        // A column that is left out is NULL.
        Column[] columns = [.. rows.Schema.Stored.Where(column => rows.Has(column) || !column.IsOptional)];
        columns = columns.Length > 0 ? columns : [.. rows.Schema.Stored];
        using var copy = connection.BeginRawBinaryCopy(
            $"COPY {rows.Schema.Table} ({string.Join(", ", columns.AsEnumerable())}) FROM STDIN (FORMAT BINARY)");
        BinaryCopy.Write(rows, columns, copy);
    }

    /// <summary>False once the export has ended.</summary>
    private static bool ReadRows(NpgsqlBinaryExporter export, IReadOnlyList<Column> columns, ColumnBatch rows, int most)
    {
        while (rows.Count < most && export.StartRow() >= 0)
        {
            var row = rows.AddRows();
            foreach (var column in columns)
            {
                if (export.IsNull)
                {
                    export.Skip();
                }
                else if (column.Kind == ColumnKind.Text)
                {
                    rows.Texts(column)[row] = export.Read<string>(NpgsqlDbType.Text);
                }
                else
                {
                    rows.Put(column, row, column.Kind switch
                    {
                        ColumnKind.Real => BitConverter.DoubleToInt64Bits(export.Read<double>(NpgsqlDbType.Double)),
                        ColumnKind.Bytes => rows.Heap.Add(export.Read<byte[]>(NpgsqlDbType.Bytea)),
                        _ => export.Read<long>(NpgsqlDbType.Bigint),
                    });
                }
            }
        }

        return rows.Count == most;
    }

    /// <summary>
    /// Gives up with <c>lock_not_available</c> after a while, so that the caller can look at the holder.
    /// </summary>
    private void TakeWriteLock() => transactionId = this.Whole(
        $"""
        SELECT txid_current(), {NoJit}, {database.EndIfIdle}, {SetLocal("lock_timeout", WriteLock.Patience(database))},
            pg_advisory_xact_lock($1), {SetLocal("lock_timeout", TimeSpan.Zero)}
        """,
        WriteLock.Key);

    private NpgsqlBinaryExporter Export(string sql) =>
        connection.BeginBinaryExport($"COPY ({sql}) TO STDOUT (FORMAT BINARY)");

    /// <summary>Asks the server what became of this transaction, for as long as a restart may take.</summary>
    private bool WasCommitted()
    {
        for (var attempt = 0; attempt < 60; attempt++, Thread.Sleep(250))
        {
            try
            {
                using var command = database.Source.CreateCommand("SELECT txid_status($1)");
                command.Parameters.AddWithValue(transactionId);
                if (command.ExecuteScalar() is string status and not "in progress")
                {
                    return status == "committed";
                }
            }
            catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InvalidParameterValue)
            {
                // The server restarted without ever having recorded the transaction.
                return false;
            }
            catch (NpgsqlException)
            {
                // Still away.
            }
        }

        return false;
    }

    private void AddPartitions(ColumnBatch rows)
    {
        if (rows.Schema.Find(EventColumns.Day.Name) is not { } day)
        {
            return;
        }

        var table = rows.Schema.Table;
        var starts = new KeyIndex();
        foreach (var value in rows.Values(day))
        {
            starts.Add(value - (value % DaysPerPartition));
        }

        foreach (var start in starts.Keys)
        {
            var name = FormattableString.Invariant($"{table}_{EventTime.Date(start):yyyyMMdd}");
            if (knownPartitions.Contains(name))
            {
                continue;
            }

            if (this.Whole(
                "SELECT count(*) FROM pg_partitioned_table WHERE partrelid = to_regclass($1) AND "
                + "to_regclass($2) IS NULL",
                table, name) > 0)
            {
                // Attaching, unlike CREATE ... PARTITION OF, does not wait for readers.
                Execute($"CREATE TABLE {name} (LIKE {table})");
                Execute(FormattableString.Invariant(
                    $"ALTER TABLE {table} ATTACH PARTITION {name} FOR VALUES FROM ({start}) TO ")
                        + FormattableString.Invariant($"({start + DaysPerPartition})"));
            }

            AfterCommit(() => knownPartitions.Add(name));
        }
    }
}

using System.Data.Common;
using Npgsql;
using NpgsqlTypes;

namespace LiveInsight.Sources;

internal sealed class PostgresDialect(DatabaseUrl url) : SqlDialect(url.Address)
{
    public override string BeginSql => "BEGIN READ ONLY";

    // Any user may read the locks, whereas pg_stat_activity hides other users' transactions.
    public override string OpenTransactionsSql =>
        "SELECT transactionid::text FROM pg_locks WHERE locktype = 'transactionid' AND granted";

    public override string PrimaryKeySql => """
        SELECT attname::text FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey)
        WHERE indisprimary AND indrelid = to_regclass(concat_ws('.', quote_ident(nullif(@schema, '')), quote_ident(@table))) ORDER BY attnum
        """;

    public override DbConnection NewConnection()
    {
        var options = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "liveinsight",
            Timeout = ConnectSeconds,
            Pooling = false,
        };
        PostgresUrl.Fill(options, url);
        return new NpgsqlConnection(options.ConnectionString);
    }

    public override string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public override DbParameter Bound(string name, CursorValue value) =>
        new NpgsqlParameter(name, NpgsqlDbType.Unknown) { Value = value.Text };

    public override bool IsInstant(string typeName) => typeName.EndsWith("with time zone", StringComparison.Ordinal);
}

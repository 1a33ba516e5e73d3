using System.Data.Common;
using MySqlConnector;

namespace LiveInsight.Sources;

internal sealed class MySqlDialect(Uri url) : SqlDialect(url)
{
    // In UTC a TIMESTAMP never repeats an hour. The server waits while the pipeline holds the reading back.
    public override string SessionSql => "SET time_zone = '+00:00', net_write_timeout = 3600; SET SESSION TRANSACTION READ ONLY";

    public override string OpenTransactionsSql =>
        "SELECT CAST(trx_id AS CHAR) FROM information_schema.innodb_trx WHERE trx_rows_modified > 0";

    public override string PrimaryKeySql => """
        SELECT column_name FROM information_schema.statistics
        WHERE index_name = 'PRIMARY' AND table_name = @table AND table_schema = coalesce(nullif(@schema, ''), database())
        ORDER BY seq_in_index
        """;

    public override DbConnection NewConnection() => new MySqlConnection(WithParameters(
        new MySqlConnectionStringBuilder
        {
            Server = Url.IdnHost,
            Port = Url.Port > 0 ? (uint)Url.Port : 3306,
            Database = Database,
            UserID = User,
            Password = Password,
            ConnectionTimeout = ConnectSeconds,
            Pooling = false,
            ConvertZeroDateTime = true,

            // Old schemas keep quantities in TINYINT(1), and ids in CHAR(36).
            TreatTinyAsBoolean = false,
            GuidFormat = MySqlGuidFormat.None,
        },
        new() { ["sslmode"] = "SSL Mode", ["sslrootcert"] = "SSL CA", ["sslcert"] = "SSL Cert", ["sslkey"] = "SSL Key" }));

    public override string Quote(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    public override DbParameter Bound(string name, CursorValue value) => new MySqlParameter(name, value.Value);

    public override bool IsInstant(string typeName) => typeName == "TIMESTAMP";

    public override bool IsDenied(DbException error) => error is MySqlException { ErrorCode: MySqlErrorCode.SpecifiedAccessDeniedError };
}

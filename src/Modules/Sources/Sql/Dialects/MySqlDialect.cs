using System.Data.Common;
using MySqlConnector;
using static LiveInsight.Core.DatabaseUrl;

namespace LiveInsight.Sources;

internal sealed class MySqlDialect(DatabaseUrl url) : SqlDialect(url.Address)
{
    private const string SslMode = "SSL Mode";

    private static readonly UrlParameter Ssl = OneOf(SslMode, new()
    {
        ["disable"] = "None",
        ["disabled"] = "None",
        ["none"] = "None",
        ["false"] = "None",
        ["prefer"] = "Preferred",
        ["preferred"] = "Preferred",
        ["require"] = "Required",
        ["required"] = "Required",
        ["true"] = "Required",
        ["skip-verify"] = "Required",
        ["accept_invalid_certs"] = "Required",
        ["""{"rejectUnauthorized":false}"""] = "Required",
        ["verify-ca"] = "VerifyCA",
        ["verify-full"] = "VerifyFull",
        ["verify_identity"] = "VerifyFull",
        ["strict"] = "VerifyFull",
        ["""{"rejectUnauthorized":true}"""] = "VerifyFull",
    });

    private static readonly Dictionary<string, UrlParameter> Parameters = new()
    {
        ["sslmode"] = Ssl,
        ["ssl"] = Ssl,
        ["sslaccept"] = Ssl,
        ["useSSL"] = Ssl,
        ["tls"] = OneOf(SslMode, new() { ["true"] = "VerifyFull", ["skip-verify"] = "Required", ["false"] = "None" }),
        ["sslrootcert"] = As("SSL CA"),
        ["ssl-ca"] = As("SSL CA"),
        ["sslcert"] = As("SSL Cert"),
        ["sslkey"] = As("SSL Key"),
        ["connect_timeout"] = As("Connection Timeout"),
        ["allowPublicKeyRetrieval"] = As("Allow Public Key Retrieval"),
        ["user"] = As("User ID"),
        ["password"] = As("Password"),
        ["charset"] = Ignored,
        ["reconnect"] = Ignored,
        ["parseTime"] = Ignored,
        ["serverTimezone"] = Ignored,
        ["connection_limit"] = Ignored,
    };

    // In UTC a TIMESTAMP never repeats an hour. The server waits while the pipeline holds the reading back.
    // MySQL's poolers keep such variables apart for each client.
    public override string BeginSql =>
        "SET time_zone = '+00:00', net_write_timeout = 3600; START TRANSACTION READ ONLY";

    public override string OpenTransactionsSql =>
        "SELECT CAST(trx_id AS CHAR) FROM information_schema.innodb_trx WHERE trx_rows_modified > 0";

    public override string MonitoringPrivilege => "PROCESS";

    public override string PrimaryKeySql => """
        SELECT column_name FROM information_schema.statistics
        WHERE index_name = 'PRIMARY' AND table_name = @table AND table_schema = coalesce(nullif(@schema, ''), database())
        ORDER BY seq_in_index
        """;

    public override bool HidesInstants => true;

    public override DbConnection NewConnection()
    {
        var options = new MySqlConnectionStringBuilder
        {
            Server = url.Host,
            Port = (uint)(url.Port ?? 3306),
            Database = url.Database,
            UserID = url.User,
            Password = url.Password,
            ConnectionTimeout = ConnectSeconds,
            Pooling = false,
            ConvertZeroDateTime = true,

            // Old schemas keep quantities in TINYINT(1), and ids in CHAR(36).
            TreatTinyAsBoolean = false,
            GuidFormat = MySqlGuidFormat.None,
        };
        url.Apply(options, Parameters);
        return new MySqlConnection(options.ConnectionString);
    }

    public override string Quote(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    public override DbParameter Bound(string name, CursorValue value) => new MySqlParameter(name, value.Value);

    public override bool IsInstant(string typeName) => typeName == "TIMESTAMP";

    public override bool IsDenied(DbException error) =>
        error is MySqlException { ErrorCode: MySqlErrorCode.SpecifiedAccessDeniedError };
}

using System.Data;
using System.Data.Common;
using System.Globalization;
using Microsoft.Data.SqlClient;
using static LiveInsight.Core.DatabaseUrl;

namespace LiveInsight.Sources;

/// <summary>SQL Server has no read-only transactions, so only the user's rights keep a query from writing.</summary>
internal sealed class SqlServerDialect(DatabaseUrl url) : SqlDialect(url.Address)
{
    private const string InvariantSwitch = "System.Globalization.Invariant";

    private static readonly Dictionary<string, UrlParameter> Parameters = new()
    {
        ["database"] = As("Initial Catalog"),
        ["instance"] = (options, name) => options["Data Source"] = $@"{options["Data Source"]}\{name}",
        ["encrypt"] = As("Encrypt"),
        ["trustServerCertificate"] = As("Trust Server Certificate"),
        ["hostNameInCertificate"] = As("Host Name In Certificate"),
        ["applicationIntent"] = As("Application Intent"),
        ["connect_timeout"] = As("Connect Timeout"),
    };

    public override string OpenTransactionsSql => """
        SELECT CAST(transaction_id AS varchar(20)) FROM sys.dm_tran_database_transactions
        WHERE database_id = DB_ID() AND database_transaction_begin_time IS NOT NULL
        """;

    public override string MonitoringPrivilege => "VIEW SERVER STATE";

    public override string PrimaryKeySql => """
        SELECT COL_NAME(part.object_id, part.column_id)
        FROM sys.indexes AS pk
            JOIN sys.index_columns AS part ON part.object_id = pk.object_id AND part.index_id = pk.index_id
        WHERE pk.is_primary_key = 1
            AND pk.object_id = OBJECT_ID(COALESCE(QUOTENAME(NULLIF(@schema, '')) + '.', '') + QUOTENAME(@table))
        ORDER BY part.key_ordinal
        """;

    public override DbConnection NewConnection()
    {
        RequireCultures();
        var options = new SqlConnectionStringBuilder
        {
            DataSource = url.Port is { } port ? FormattableString.Invariant($"tcp:{url.Host},{port}") : url.Host,
            InitialCatalog = url.Database,
            IntegratedSecurity = url.User is null,
            UserID = url.User ?? "",
            Password = url.Password ?? "",
            ApplicationName = "liveinsight",
            ConnectTimeout = ConnectSeconds,
            Pooling = false,
        };
        url.Apply(options, Parameters);
        return new SqlConnection(options.ConnectionString);
    }

    public override string Quote(string name) => $"[{name.Replace("]", "]]", StringComparison.Ordinal)}]";

    /// <summary>
    /// A <c>datetime</c> counts in 300ths of a second and equals no <c>datetime2</c>, so a time is sent as text,
    /// which the server converts to the column's type. That type takes at most three decimals.
    /// </summary>
    public override DbParameter Bound(string name, CursorValue value) => value.Value is DateTime time
        ? new SqlParameter(name, SqlDbType.VarChar, 40)
        {
            Value = time.ToString(
            "yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture)
        }
        : new SqlParameter(
            name, long.TryParse(value.Text, CultureInfo.InvariantCulture, out var whole) ? whole : value.Value);

    public override string First(int rows, string selection) =>
        FormattableString.Invariant($"SELECT TOP ({rows}) {selection}");

    // 300 and 297 name a missing VIEW SERVER STATE; 262 is Azure's number for it.
    public override bool IsDenied(DbException error) => error is SqlException { Number: 262 or 297 or 300 };

    /// <summary>
    /// The driver reads collations through the system's culture data, which LiveInsight otherwise does without.
    /// </summary>
    private static void RequireCultures()
    {
        if (CultureInfo.GetCultures(CultureTypes.SpecificCultures).Length <= 1)
        {
            throw new RefusalException(
                "SQL Server's driver needs culture data. "
                + "Start LiveInsight with DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=0; "
                + "on Linux, install ICU (libicu) first.");
        }

        // The runtime lets that variable overrule the built-in switch, but the driver looks only at the switch.
        AppContext.SetSwitch(InvariantSwitch, false);
    }
}

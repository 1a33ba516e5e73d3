using System.Data.Common;

namespace LiveInsight.Sources;

/// <summary>What differs between the databases that can be polled.</summary>
/// <param name="address">Without the credentials, so fit for messages.</param>
internal abstract class SqlDialect(string address)
{
    protected const int ConnectSeconds = 10;

    public string Address { get; } = address;

    /// <summary>
    /// Starts a transaction that cannot write, where the database has those. Nothing is left set when it ends:
    /// behind a pooler, the connection then serves the tills.
    /// </summary>
    public virtual string? BeginSql => null;

    /// <summary>
    /// Gives an id for each open transaction that has written something; null where rows commit in order.
    /// </summary>
    public abstract string? OpenTransactionsSql { get; }

    /// <summary>What a user needs in order to run <see cref="OpenTransactionsSql"/>.</summary>
    public virtual string MonitoringPrivilege => "";

    /// <summary>
    /// Gives the columns of the primary key of <c>@table</c> in <c>@schema</c>, which is empty for the usual one.
    /// </summary>
    public abstract string PrimaryKeySql { get; }

    /// <summary>A reader keeps writers out of the file, so it takes its rows at once and closes it.</summary>
    public virtual bool IsFile => false;

    /// <summary>The database's times can depend on the session's zone without their type showing it.</summary>
    public virtual bool HidesInstants => false;

    public static SqlDialect For(string name, string address, GeneralSettings general)
    {
        var setting = $"sources.sql.{name}.url";
        if (SqliteDialect.PathOf(address) is { } path)
        {
            return new SqliteDialect(general.FullPath(path));
        }

        return (Uri.TryCreate(address, UriKind.Absolute, out var url) ? url.Scheme : "") switch
        {
            "postgres" or "postgresql" => new PostgresDialect(new DatabaseUrl(url!, setting)),
            "mysql" or "mariadb" => new MySqlDialect(new DatabaseUrl(url!, setting)),
            "sqlserver" or "mssql" => new SqlServerDialect(new DatabaseUrl(url!, setting)),
            _ => throw new UsageException(
                $"{setting} is not a database address. Write postgres://user:password@host/name, "
                + "the same with mysql:// or sqlserver://, or sqlite:FILE, "
                + "with any @, :, # or / of the password percent-encoded."),
        };
    }

    public abstract DbConnection NewConnection();

    public abstract string Quote(string name);

    /// <summary>A parameter that compares with the cursor column as its own type does.</summary>
    public abstract DbParameter Bound(string name, CursorValue value);

    /// <summary>Whether a column holds instants, rather than readings of a wall clock.</summary>
    public virtual bool IsInstant(string typeName) => false;

    public virtual bool CanBeCursor(Type type) => CursorValue.CanHold(type);

    /// <summary>What stands after FROM for a table.</summary>
    public virtual string From(string table, string? cursor) => string.Join('.', table.Split('.').Select(Quote));

    /// <summary>A query for the first so many rows.</summary>
    /// <param name="selection">All that follows SELECT.</param>
    public virtual string First(int rows, string selection) =>
        FormattableString.Invariant($"SELECT {selection} LIMIT {rows}");

    /// <summary>The database refused for want of a privilege.</summary>
    public virtual bool IsDenied(DbException error) => false;
}

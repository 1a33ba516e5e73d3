using System.Data.Common;

namespace LiveInsight.Sources;

/// <summary>What differs between the databases that can be polled.</summary>
internal abstract class SqlDialect(Uri url)
{
    protected const int ConnectSeconds = 10;

    /// <summary>Without the credentials, so fit for messages.</summary>
    public string Address { get; } = url.Authority + url.AbsolutePath;

    /// <summary>Makes the session read-only, and whatever else reading needs.</summary>
    public abstract string SessionSql { get; }

    /// <summary>Gives an id for each open transaction that has written something.</summary>
    public abstract string OpenTransactionsSql { get; }

    /// <summary>Gives the columns of the primary key of <c>@table</c> in <c>@schema</c>, which is empty for the usual one.</summary>
    public abstract string PrimaryKeySql { get; }

    protected Uri Url { get; } = url;

    protected string Database => Uri.UnescapeDataString(Url.AbsolutePath.TrimStart('/'));

    protected string? User => Url.UserInfo.Length > 0 ? Uri.UnescapeDataString(Url.UserInfo.Split(':')[0]) : null;

    protected string? Password => Url.UserInfo.Split(':', 2) is [_, var password] ? Uri.UnescapeDataString(password) : null;

    public static SqlDialect For(string name, string address) =>
        (Uri.TryCreate(address, UriKind.Absolute, out var url) ? url.Scheme : "") switch
        {
            "postgres" or "postgresql" => new PostgresDialect(url!),
            "mysql" or "mariadb" => new MySqlDialect(url!),
            _ => throw new UsageException(
                $"sources.sql.{name}.url is not a database address. "
                + "Write postgres://user:password@host/name or mysql://user:password@host/name, "
                + "with any @, :, # or / of the password percent-encoded."),
        };

    public abstract DbConnection NewConnection();

    public abstract string Quote(string name);

    /// <summary>A parameter that compares with the cursor column as its own type does.</summary>
    public abstract DbParameter Bound(string name, CursorValue value);

    /// <summary>Whether a column holds instants, rather than readings of a wall clock.</summary>
    public abstract bool IsInstant(string typeName);

    /// <summary>The database refused for want of a privilege.</summary>
    public virtual bool IsDenied(DbException error) => false;

    /// <summary>Applies the address's query to a connection string.</summary>
    /// <param name="keywords">The driver's keyword for each parameter that an address may have.</param>
    protected string WithParameters(DbConnectionStringBuilder options, Dictionary<string, string> keywords)
    {
        foreach (var pair in Url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
        {
            var keyword = keywords.GetValueOrDefault(pair[0])
                ?? throw new UsageException($"url: {Nearest.Unknown("parameter", pair[0], keywords.Keys)}");
            var value = Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? "");
            try
            {
                options[keyword] = pair[0] == "sslmode" ? string.Concat(value.Where(char.IsLetter)) : value;
            }
            catch (ArgumentException)
            {
                throw new UsageException($"url: {pair[0]} cannot be '{value}'. For a checked certificate, write sslmode=verify-full.");
            }
        }

        return options.ConnectionString;
    }
}

using Npgsql;

namespace LiveInsight.Storage;

/// <summary>
/// Connections to the database that a <c>postgres://</c> address names. Nothing is set on a connection outside a
/// transaction, because a pooler in transaction mode hands it to another client afterwards.
/// </summary>
internal sealed class PostgresDatabase : IDisposable
{
    public PostgresDatabase(GeneralSettings general, StoreSettings settings)
    {
        var options = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = $"liveinsight {general.Node}",
            Timeout = 5,
            CommandTimeout = 0,
            TcpKeepAlive = true,
            MaxPoolSize = 40,
            NoResetOnClose = true,
        };
        PostgresUrl.Fill(options, Parse(general.Database!));
        Address = $"{options.Host}:{options.Port}/{options.Database}";
        (User, Takeover) = (options.Username ?? Environment.UserName, settings.Takeover);
        Source = NpgsqlDataSource.Create(options);
    }

    /// <summary>Without the credentials, so fit for messages.</summary>
    public string Address { get; }

    public string User { get; }

    public TimeSpan Takeover { get; }

    public NpgsqlDataSource Source { get; }

    /// <summary>For a select list: the server ends this transaction if it stays idle for too long.</summary>
    public string EndIfIdle => SetLocal("idle_in_transaction_session_timeout", Takeover);

    /// <summary>For a select list: <c>SET LOCAL</c> without a statement of its own. Zero is no limit.</summary>
    public static string SetLocal(string name, TimeSpan limit) =>
        FormattableString.Invariant($"set_config('{name}', '{Math.Ceiling(limit.TotalMilliseconds):F0}', true)");

    public void Dispose() => Source.Dispose();

    private static DatabaseUrl Parse(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql"
            ? new DatabaseUrl(url, "database")
            : throw new UsageException(
                "database is not a PostgreSQL address. "
                + "Write postgres://user:password@host:5432/name, with any @, : or / of the password percent-encoded.");
}

using Npgsql;

namespace LiveInsight.Storage;

/// <summary>Connections to the database that a <c>postgres://</c> address names.</summary>
internal sealed class PostgresDatabase : IDisposable
{
    public PostgresDatabase(GeneralSettings general, StoreSettings settings)
    {
        var options = Parse(general.Database!);
        Address = $"{options.Host}:{options.Port}/{options.Database}";
        options.ApplicationName = $"liveinsight {general.Node}";
        options.Timeout = 5;
        options.CommandTimeout = 0;
        options.KeepAlive = 0;
        options.TcpKeepAlive = true;
        options.MaxPoolSize = 40;
        options.GssEncryptionMode = GssEncryptionMode.Disable;

        // A frozen process must not keep the writer's turn for ever. Compiling plans costs more than these queries take.
        options.Options = $"{options.Options} -c idle_in_transaction_session_timeout={(long)settings.Takeover.TotalMilliseconds} -c jit=off";
        Source = NpgsqlDataSource.Create(options);
    }

    /// <summary>Without the credentials, so fit for messages.</summary>
    public string Address { get; }

    public NpgsqlDataSource Source { get; }

    public void Dispose() => Source.Dispose();

    private static NpgsqlConnectionStringBuilder Parse(string address)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var url) || url.Scheme is not ("postgres" or "postgresql"))
        {
            throw new UsageException(
                "database is not a PostgreSQL address. "
                + "Write postgres://user:password@host:5432/name, with any @, : or / of the password percent-encoded.");
        }

        var credentials = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var options = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = credentials[0] is { Length: > 0 } user ? user : null,
            Password = credentials.ElementAtOrDefault(1),
        };
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
        {
            var value = Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? "");
            switch (pair[0])
            {
                case "sslmode"
                    when Enum.TryParse<SslMode>(value.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out var mode):
                    options.SslMode = mode;
                    break;
                case "sslrootcert": options.RootCertificate = value; break;
                case "sslcert": options.SslCertificate = value; break;
                case "sslkey": options.SslKey = value; break;
                case "options": options.Options = value; break;
                default:
                    throw new UsageException(
                        $"database: '{pair[0]}' is not understood. "
                        + "Use sslmode (such as require or verify-full), sslrootcert, sslcert, sslkey or options.");
            }
        }

        return options;
    }
}

using Npgsql;

[assembly: AssemblyFixture(typeof(PostgresServer.Cleanup))]

namespace LiveInsight.Tests.Support;

/// <summary>Debian's PostgreSQL, in a scratch folder and on loopback.</summary>
internal sealed class PostgresServer : IDisposable
{
    private static readonly Lazy<PostgresServer> SharedServer = new(() => new PostgresServer());

    // PostgreSQL refuses to run as root.
    private static readonly string? User = Environment.IsPrivilegedProcess ? "postgres" : null;

    private readonly string tools;
    private readonly string folder = Path.Combine(Path.GetTempPath(), $"liveinsight-postgres-{Guid.NewGuid():N}");
    private readonly bool durable;
    private int databases;
    private bool running;

    /// <param name="durable">Waits for the disk at each commit, as a real server does.</param>
    public PostgresServer(bool durable = false)
    {
        this.durable = durable;
        const string Versions = "/usr/lib/postgresql";
        var installed = Directory.Exists(Versions)
            ? Directory.GetDirectories(Versions).Select(version => Path.Combine(version, "bin"))
            : [];
        tools = Path.GetDirectoryName(Machine.Require("initdb", "postgresql", [.. installed]))!;
        Tool("initdb", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-locale", "--no-sync");
        Start();
    }

    /// <summary>One server for all tests that leave it running.</summary>
    public static PostgresServer Shared => SharedServer.Value;

    public int Port { get; } = Machine.FreePort();

    public string ProcessId => File.ReadLines(Path.Combine(folder, "postmaster.pid")).First();

    /// <summary>Creates an empty database, and gives its <c>postgres://</c> address.</summary>
    public string NewDatabase()
    {
        var name = $"test{Interlocked.Increment(ref databases)}";
        using var connection = Connect("postgres");
        using var create = new NpgsqlCommand($"CREATE DATABASE {name}", connection);
        create.ExecuteNonQuery();
        return $"postgres://test@127.0.0.1:{Port}/{name}";
    }

    /// <param name="database">Its name or its address.</param>
    public NpgsqlConnection Connect(string database)
    {
        var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={Port};Username=test;Database={database.Split('/')[^1]};Pooling=false");
        connection.Open();
        return connection;
    }

    public void Start()
    {
        var options =
            $"-p {Port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync={durable} -c "
            + $"max_connections=300";
        Tool("pg_ctl", "start", "--wait", "--log", Path.Combine(folder, "log"), "--options", options);
        running = true;
    }

    /// <summary>Stops it as a crash would.</summary>
    public void Stop()
    {
        running = false;
        Tool("pg_ctl", "stop", "--wait", "--mode", "immediate");
    }

    public void Dispose()
    {
        if (running)
        {
            Stop();
        }

        Directory.Delete(folder, recursive: true);
    }

    private void Tool(string name, params string[] args) =>
        Machine.Run(Path.Combine(tools, name), ["--pgdata", folder, .. args], user: User);

    public sealed class Cleanup : IDisposable
    {
        public void Dispose()
        {
            if (SharedServer.IsValueCreated)
            {
                Shared.Dispose();
            }
        }
    }
}

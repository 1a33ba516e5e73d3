using System.Diagnostics;
using Npgsql;

namespace LiveInsight.Tests.Support;

/// <summary>Debian's PgBouncer on loopback, in front of the shared PostgreSQL.</summary>
internal sealed class PgBouncer : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("liveinsight-pgbouncer-").FullName;
    private readonly int port = Machine.FreePort();
    private readonly Process process;

    public PgBouncer(string poolMode, int poolSize)
    {
        var program = Machine.Require("pgbouncer", "pgbouncer", "/usr/sbin");
        var settings = Path.Combine(folder, "pgbouncer.ini");
        File.WriteAllText(settings, $"""
            [databases]
            * = host=127.0.0.1 port={PostgresServer.Shared.Port} user=test
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = {poolMode}
            default_pool_size = {poolSize}
            """);

        // It refuses to run as root.
        string[] user = Environment.IsPrivilegedProcess ? ["--user", "postgres"] : [];
        var log = new SharedText();
        process = Process.Start(new ProcessStartInfo(program, [.. user, settings]) { RedirectStandardError = true })!;
        process.ErrorDataReceived += (_, line) => log.Write(line.Data + "\n");
        process.BeginErrorReadLine();
        Eventually.True(() => process.HasExited || log.ToString().Contains("process up")).Wait();
        Assert.False(process.HasExited, log.ToString());
    }

    /// <summary>The address of the same database through the pooler.</summary>
    public string Before(string url) => $"postgres://test@127.0.0.1:{port}/{url.Split('/')[^1]}";

    public NpgsqlConnection Connect(string url)
    {
        var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={port};Username=test;Database={url.Split('/')[^1]};Pooling=false");
        connection.Open();
        return connection;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        Directory.Delete(folder, recursive: true);
    }
}

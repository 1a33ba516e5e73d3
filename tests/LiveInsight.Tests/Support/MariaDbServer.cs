using System.Diagnostics;
using MySqlConnector;

[assembly: AssemblyFixture(typeof(MariaDbServer.Cleanup))]

namespace LiveInsight.Tests.Support;

/// <summary>Debian's MariaDB, in a scratch folder and on loopback.</summary>
internal sealed class MariaDbServer : IDisposable
{
    private static readonly Lazy<MariaDbServer> SharedServer = new(() => new MariaDbServer());

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"liveinsight-mariadb-{Guid.NewGuid():N}");
    private readonly Process process;
    private int databases;

    private MariaDbServer()
    {
        var server = Machine.Require("mariadbd", "mariadb-server", "/usr/sbin");
        string[] options =
        [
            "--no-defaults", $"--datadir={folder}", $"--user={Environment.UserName}", "--skip-name-resolve",
            "--innodb-log-file-size=8M", "--innodb-buffer-pool-size=32M", "--innodb-flush-log-at-trx-commit=0",
            "--innodb-use-native-aio=0",
        ];
        Machine.Run(Machine.Require(
            "mariadb-install-db", "mariadb-server"),
            [.. options, "--auth-root-authentication-method=normal", "--skip-test-db"]);
        var log = Path.Combine(folder, "server.log");
        process = Process.Start(new ProcessStartInfo(
            server,
            [.. options, $"--port={Port}", "--bind-address=127.0.0.1", $"--socket={folder}/socket",
                $"--log-error={log}"])
        {
            RedirectStandardError = true,
        })!;
        try
        {
            Eventually.True(() => process.HasExited
                || (File.Exists(log) && File.ReadAllText(log).Contains("ready for connections"))).Wait();
            Assert.False(process.HasExited, File.ReadAllText(log));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static MariaDbServer Shared => SharedServer.Value;

    public int Port { get; } = Machine.FreePort();

    /// <summary>Creates an empty database, and gives its <c>mysql://</c> address.</summary>
    public string NewDatabase()
    {
        var name = $"test{Interlocked.Increment(ref databases)}";
        using var connection = Connect("");
        using var create = new MySqlCommand($"CREATE DATABASE {name} CHARACTER SET utf8mb4", connection);
        create.ExecuteNonQuery();
        return $"mysql://root@127.0.0.1:{Port}/{name}";
    }

    /// <param name="database">Its name or its address.</param>
    public MySqlConnection Connect(string database)
    {
        var connection = new MySqlConnection(
            $"Server=127.0.0.1;Port={Port};User ID=root;Database={database.Split('/')[^1]};Pooling=false");
        connection.Open();
        return connection;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        Directory.Delete(folder, recursive: true);
    }

    /// <summary>Stops the shared server after the last test.</summary>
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

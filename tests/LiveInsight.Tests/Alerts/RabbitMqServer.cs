using System.Diagnostics;
using System.Globalization;
using LiveInsight.Alerts;

namespace LiveInsight.Tests.Alerts;

/// <summary>
/// Debian's RabbitMQ in a scratch folder, on loopback, with a port mapper of its own so that nothing outlives the test.
/// </summary>
internal sealed class RabbitMqServer : IDisposable
{
    private readonly string program = Machine.Require("rabbitmq-server", "rabbitmq-server", "/usr/lib/rabbitmq/bin");
    private readonly string folder = Directory.CreateTempSubdirectory("liveinsight-rabbitmq-").FullName;
    private readonly string port = NewPort();
    private readonly string mapperPort = NewPort();
    private readonly string clusterPort = NewPort();
    private readonly SharedText log = new();
    private readonly Process mapper;
    private Process? broker;

    public RabbitMqServer()
    {
        File.WriteAllText(Path.Combine(folder, "plugins"), "[].");
        mapper = Launch(
            new ProcessStartInfo(
                Machine.Require("epmd", "rabbitmq-server"), ["-port", mapperPort, "-address", "127.0.0.1"]), log);
    }

    public string Url => $"amqp://guest:guest@127.0.0.1:{port}";

    public static Process Launch(ProcessStartInfo start, SharedText output)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => output.Write(line.Data + "\n");
        process.ErrorDataReceived += (_, line) => output.Write(line.Data + "\n");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }

    public async Task StartAsync()
    {
        broker = Launch(
            new ProcessStartInfo(program)
            {
                WorkingDirectory = folder,
                Environment =
                {
                    ["HOME"] = folder,
                    ["ERL_EPMD_PORT"] = mapperPort,
                    ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
                    ["RABBITMQ_NODENAME"] = "rabbit@localhost",
                    ["RABBITMQ_NODE_IP_ADDRESS"] = "127.0.0.1",
                    ["RABBITMQ_NODE_PORT"] = port,
                    ["RABBITMQ_DIST_PORT"] = clusterPort,
                    ["RABBITMQ_MNESIA_BASE"] = Path.Combine(folder, "data"),
                    ["RABBITMQ_LOG_BASE"] = Path.Combine(folder, "log"),
                    ["RABBITMQ_PID_FILE"] = Path.Combine(folder, "pid"),
                    ["RABBITMQ_ENABLED_PLUGINS_FILE"] = Path.Combine(folder, "plugins"),
                    ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] =
                        "+S 1:1 +sbwt none +sbwtdcpu none +sbwtdio none -kernel inet_dist_use_interface {127,0,0,1}",
                },
            },
            log);

        // Erlang boots slowly on a busy machine, so this has a longer limit than other waits.
        for (var clock = Stopwatch.StartNew(); !await AnswersAsync(); await Task.Delay(500))
        {
            Assert.False(broker.HasExited || clock.Elapsed > TimeSpan.FromMinutes(5), $"RabbitMQ did not start: {log}");
        }
    }

    /// <summary>Stops it in good order, as a restart does.</summary>
    public async Task StopAsync()
    {
        Machine.Run("sh",
            ["-c",
                $"kill -TERM {int.Parse(File.ReadAllText(Path.Combine(folder, "pid")), CultureInfo.InvariantCulture)}"]);
        await broker!.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
    }

    public void Dispose()
    {
        foreach (var process in new[] { broker, mapper }.OfType<Process>())
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit(TimeSpan.FromSeconds(30));
            process.Dispose();
        }

        Directory.Delete(folder, recursive: true);
    }

    private static string NewPort() => Machine.FreePort().ToString(CultureInfo.InvariantCulture);

    private async Task<bool> AnswersAsync()
    {
        try
        {
            await RabbitMqBus.CheckAsync(RabbitMqAddress.Parse(Url), CancellationToken.None);
            return true;
        }
        catch (SubscriberAwayException)
        {
            return false;
        }
    }
}

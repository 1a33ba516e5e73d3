using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Sources;

/// <summary>
/// Listens for records, one a line. A sender that closes its side gets the connection's ledger, after the last commit.
/// </summary>
internal sealed class LineListener(
    TcpSettings settings, TcpGate gate, LineIntake intake, IStreamDecoders decoders, StatusBoard status,
    ILogger<LineListener> log)
    : BackgroundService
{
    private const string Component = "tcp listener";

    private static readonly TimeSpan AcceptPause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan FarewellWait = TimeSpan.FromSeconds(5);

    private readonly TcpListener listener = new(gate.Address, settings.Port!.Value);
    private readonly ConcurrentDictionary<Task, bool> running = [];
    private int connections;
    private long turnedAway;

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        // A mistyped layout or field is refused now, and not at every connection.
        decoders.Create(settings.Options, messagesStandAlone: false);
        try
        {
            listener.Start();
        }
        catch (SocketException error)
        {
            throw new RefusalException(
                $"Cannot listen for TCP on {listener.LocalEndpoint}: {error.Message}. Choose another with --tcp-port.");
        }

        log.LogInformation("Taking records, one a line, on TCP port {Port}.", Port);
        Report();
        return base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        listener.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptSocketAsync(stoppingToken);
                var serving = Task.Run(() => ServeAsync(socket, stoppingToken), CancellationToken.None);
                running[serving] = true;
                _ = serving.ContinueWith(done => running.TryRemove(done, out _), TaskScheduler.Default);
            }
            catch (Exception error) when (error is SocketException or OperationCanceledException)
            {
                // Out of file handles, or stopping.
                await Task.Delay(AcceptPause, TimeProvider.System, stoppingToken)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        listener.Stop();
        await Task.WhenAll(running.Keys);
    }

    private static ValueTask<int> ReplyAsync(Socket socket, object reply, CancellationToken cancel) =>
        socket.SendAsync(
            Encoding.UTF8.GetBytes(JsonSerializer.Serialize(reply, ResultFormats.Json) + "\n").AsMemory(), cancel);

    /// <summary>Closing with bytes unread would reset the connection, and the sender might never see why.</summary>
    private static async Task TurnAwayAsync(Socket socket, string reason, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(FarewellWait);
        await ReplyAsync(socket, new { Error = reason }, patience.Token);
        socket.Shutdown(SocketShutdown.Send);
        for (var unread = new byte[4096]; await socket.ReceiveAsync(unread, patience.Token) > 0;)
        {
        }
    }

    private async Task ServeAsync(Socket socket, CancellationToken cancel)
    {
        var isOverLimit = Interlocked.Increment(ref connections) > settings.MaxConnections;
        try
        {
            LineIntake.KeepAlive(socket);
            var lines = new LineSplitter(LineIntake.LongestLine);
            var refusal = !gate.Allows(((IPEndPoint)socket.RemoteEndPoint!).Address)
                ? "This address is not in tcp.allow."
                : isOverLimit
                    ? $"All {settings.MaxConnections} connections are in use (tcp.max_connections). Try again later."
                : await gate.RefusalAsync(socket, lines, cancel);
            if (refusal is not null)
            {
                NoteRefusal(refusal);
                await TurnAwayAsync(socket, refusal, cancel);
                return;
            }

            Report();
            var source = new LineSource($"port {Port}", settings);
            if (await intake.TakeAsync(socket, lines, source, cancel) is (var ledger, true))
            {
                await ReplyAsync(socket, ledger, CancellationToken.None);
            }
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            // The sender has gone, or the server is stopping.
        }
        catch (Exception error)
        {
            log.LogError(error, "A TCP connection was closed, and its last records were not stored.");
        }
        finally
        {
            Interlocked.Decrement(ref connections);
            socket.Dispose();
            Report();
        }
    }

    /// <summary>Logs the 1st, 2nd, 4th, 8th…, so that a sender in a loop cannot fill the log.</summary>
    private void NoteRefusal(string refusal)
    {
        if (Interlocked.Increment(ref turnedAway) is var count && long.IsPow2(count))
        {
            log.LogWarning("A TCP connection was turned away ({Count} so far). {Reason}", count, refusal);
        }
    }

    private void Report() =>
        status.Report(Component, Condition.Working, $"Port {Port}: {connections} connected, {turnedAway} turned away.");
}

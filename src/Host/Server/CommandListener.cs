using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Host;

/// <summary>Runs the commands that other processes on this machine hand to the server.</summary>
internal sealed class CommandListener(GeneralSettings general, RunningServer server) : BackgroundService
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly string token = RandomNumberGenerator.GetHexString(64);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        listener.Start();
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        File.Delete(ServerCard.PathIn(general.DataFolder));
        using (var file = new FileStream(ServerCard.PathIn(general.DataFolder), options))
        {
            var port = ((IPEndPoint)listener.LocalEndpoint).Port;
            JsonSerializer.Serialize(file, new ServerCard(port, token, ServerHost.AddressOf(server.Services)));
        }

        return base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        listener.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var running = new List<Task>();
        try
        {
            while (true)
            {
                var client = await listener.AcceptTcpClientAsync(stoppingToken);
                running.RemoveAll(command => command.IsCompleted);
                running.Add(Task.Run(() => ServeAsync(client, stoppingToken), CancellationToken.None));
            }
        }
        catch (OperationCanceledException)
        {
            listener.Stop();
            File.Delete(ServerCard.PathIn(general.DataFolder));
            await Task.WhenAll(running);
        }
    }

    /// <summary>Feeds standard input to the command, and cancels it when its sender goes.</summary>
    private static async Task ListenAsync(CommandChannel channel, PipeWriter input, CancellationTokenSource command)
    {
        try
        {
            while (true)
            {
                var (_, payload) = await channel.ReceiveAsync(command.Token);
                await (payload.Length > 0
                    ? input.WriteAsync(payload, command.Token).AsTask()
                    : input.CompleteAsync().AsTask());
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            await input.CompleteAsync(new IOException("Standard input broke off."));
            await command.CancelAsync();
        }
    }

    private async Task ServeAsync(TcpClient client, CancellationToken stopping)
    {
        using var closing = client;
        using var command = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        client.NoDelay = true;
        var channel = new CommandChannel(client.GetStream());
        var listening = Task.CompletedTask;
        try
        {
            var (_, payload) =
                await channel.ReceiveAsync(command.Token).WaitAsync(RequestTimeout, TimeProvider.System, command.Token);
            if (JsonSerializer.Deserialize<CommandRequest>(payload) is not { Token: not null } request
                || !CryptographicOperations.FixedTimeEquals(
                    Encoding.UTF8.GetBytes(request.Token), Encoding.UTF8.GetBytes(token)))
            {
                return;
            }

            var input = new Pipe();
            Stream OpenInput()
            {
                channel.Send(FrameKind.Input, []);
                return input.Reader.AsStream();
            }

            listening = ListenAsync(channel, input.Writer, command);
            var terminal = new Terminal(
                channel.Writer(FrameKind.Out), TextWriter.Synchronized(channel.Writer(FrameKind.Error)), OpenInput,
                request.WorkingFolder)
            {
                IsInteractive = request.IsInteractive,
            };
            channel.Send(FrameKind.Exit, [(byte)await new Cli(terminal).RunAsync(request.Args, server, command.Token)]);
        }
        catch (Exception error)
            when (error is IOException or JsonException or TimeoutException or OperationCanceledException)
        {
            // The sender has gone, or was no sender.
        }
        finally
        {
            await command.CancelAsync();
            await listening;
        }
    }
}

using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Host;

/// <summary>Hands a command line to the running server, and relays its input and output.</summary>
internal sealed class CommandSender(TcpClient client, ServerCard card) : IDisposable
{
    public string? DashboardAddress => card.Address;

    /// <summary>Null when no server is running on the folder.</summary>
    public static async Task<CommandSender?> ConnectAsync(string folder, CancellationToken cancel)
    {
        var client = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
        try
        {
            var card =
                JsonSerializer.Deserialize<ServerCard>(await File.ReadAllTextAsync(ServerCard.PathIn(folder), cancel))!;
            await client.ConnectAsync(IPAddress.Loopback, card.Port, cancel);
            return new CommandSender(client, card);
        }
        catch (Exception error) when (error is IOException or JsonException or SocketException)
        {
            client.Dispose();
            return null;
        }
    }

    public async Task<int> RunAsync(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancel)
    {
        var channel = new CommandChannel(client.GetStream());
        try
        {
            channel.Send(
                FrameKind.Request,
                JsonSerializer.SerializeToUtf8Bytes(
                    new CommandRequest(card.Token, args, terminal.WorkingFolder, terminal.IsInteractive)));
            while (true)
            {
                var (kind, payload) = await channel.ReceiveAsync(cancel);
                if (kind == FrameKind.Exit)
                {
                    return payload[0];
                }

                if (kind == FrameKind.Input)
                {
                    _ = Task.Run(() => SendInputAsync(channel, terminal.OpenInput(), cancel), cancel);
                    continue;
                }

                var writer = kind == FrameKind.Out ? terminal.Out : terminal.Error;
                await writer.WriteAsync(Encoding.UTF8.GetString(payload));
                await writer.FlushAsync(cancel);
            }
        }
        catch (IOException error)
        {
            throw new RefusalException(
                "The server stopped before the command was done. What it had committed stays; run the command again.",
                error);
        }
    }

    public void Dispose() => client.Dispose();

    private static async Task SendInputAsync(CommandChannel channel, Stream input, CancellationToken cancel)
    {
        var block = new byte[1 << 16];
        int length;
        do
        {
            length = await input.ReadAsync(block, cancel);
            channel.Send(FrameKind.Input, block.AsSpan(0, length));
        }
        while (length > 0);
    }
}

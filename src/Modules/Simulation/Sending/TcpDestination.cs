using System.Net.Sockets;

namespace LiveInsight.Simulation.Sending;

internal sealed class TcpDestination(Uri address) : LineDestination
{
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(30);

    private readonly TcpClient client = new() { NoDelay = true };
    private NetworkStream? stream;
    private Task replies = Task.CompletedTask;

    /// <summary>
    /// A plain socket has no receipts. The receiver's closing of its side is the only sign that it has read to the end.
    /// </summary>
    public override async Task FinishAsync()
    {
        if (stream is not null)
        {
            client.Client.Shutdown(SocketShutdown.Send);
            await replies.WaitAsync(ClosingPatience, TimeProvider.System)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (replies.Exception is { } error)
            {
                throw Broken(error);
            }
        }
    }

    public override void Dispose() => client.Dispose();

    protected override async Task WriteAsync(EventSchema kind, ReadOnlyMemory<byte> lines, CancellationToken cancel)
    {
        try
        {
            if (stream is null)
            {
                await client.ConnectAsync(address.IdnHost, address.Port, cancel);
                stream = client.GetStream();
                replies = stream.CopyToAsync(Stream.Null, CancellationToken.None);
            }

            await stream.WriteAsync(lines, cancel);
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            throw Broken(error);
        }
    }

    private RefusalException Broken(Exception error) =>
        new(
            $"Cannot send to {address.Authority}: {error.GetBaseException().Message}. "
            + "Check that a server listens there, as 'serve --tcp-port' does.",
            error);
}

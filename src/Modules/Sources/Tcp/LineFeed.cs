using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Sources;

/// <summary>
/// Dials a socket that sends one record a line. When the connection ends this throws, and so is started again after a
/// pause.
/// </summary>
internal sealed class LineFeed(string name, FeedSettings settings, IServiceProvider services) : IWorker, IOutsideService
{
    private static readonly TimeSpan ConnectWait = TimeSpan.FromSeconds(10);

    private readonly Uri address =
        Uri.TryCreate(settings.Address.Contains("://") ? settings.Address : $"tcp://{settings.Address}",
            UriKind.Absolute, out var url)
        && url is { Scheme: "tcp", Port: > 0, UserInfo: "" }
            ? url
            : throw new UsageException(
                $"sources.feeds.{name}.address is not a host and port. Write it as tills.example.com:9999.");

    public string Name => $"feed {name}";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        using var socket = await ConnectAsync(cancel);
        LineIntake.KeepAlive(socket);
        if (settings.Send is { } greeting)
        {
            await socket.SendAsync(Encoding.UTF8.GetBytes(greeting + "\n"), cancel);
        }

        services.GetRequiredService<StatusBoard>()
            .Report(Name, Condition.Working, $"Connected to {address.Authority}.");
        var source = new LineSource(Name, settings);
        var intake = services.GetRequiredService<LineIntake>();
        await intake.TakeAsync(
            socket, new LineSplitter(LineIntake.LongestLine), settings.Repeats ? source with { Origin = 0 } : source,
            cancel);
        throw new RefusalException($"The connection to {address.Authority} ended. Dialling again.");
    }

    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        using var socket = await ConnectAsync(cancel);
        return $"{address.Authority} takes connections.";
    }

    private async Task<Socket> ConnectAsync(CancellationToken cancel)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(ConnectWait);
        try
        {
            await socket.ConnectAsync(address.IdnHost, address.Port, patience.Token);
            return socket;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            socket.Dispose();
            cancel.ThrowIfCancellationRequested();
            var cause = error is SocketException ? error.Message : "no answer";
            throw new RefusalException($"Cannot reach {address.Authority}: {cause}. Check that the feed is running.");
        }
    }
}

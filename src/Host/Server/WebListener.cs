using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http.Features;

namespace LiveInsight.Host;

/// <summary>The port cannot be used, whatever the stored settings are.</summary>
internal sealed class CannotListenException(string message, Exception cause) : RefusalException(message, cause);

/// <summary>
/// Kestrel, which stays for the life of the process, so that a change of settings closes no connection.
/// </summary>
/// <param name="answer">Answers a request, and gives what is to be done once the response has ended.</param>
internal sealed class WebListener(
    IServer kestrel, GeneralSettings general, Func<IFeatureCollection, Task<Action?>> answer)
    : IHttpApplication<WebListener.Request>
{
    private static readonly TimeSpan LongestDrain = TimeSpan.FromSeconds(30);

    private Task? listening;

    public IFeatureCollection Features => kestrel.Features;

    /// <summary>Incomplete only between <see cref="Close"/> and the end of the last request.</summary>
    public Task Drained { get; private set; } = Task.CompletedTask;

    public Task ListenAsync() => listening ??= StartAsync();

    public void Close()
    {
        async Task DrainAsync()
        {
            using var patience = new CancellationTokenSource(LongestDrain);
            await kestrel.StopAsync(patience.Token);
        }

        Drained = DrainAsync();
    }

    public Request CreateContext(IFeatureCollection contextFeatures) => new(contextFeatures);

    public async Task ProcessRequestAsync(Request context) => context.Finish = await answer(context.Features);

    public void DisposeContext(Request context, Exception? exception) => context.Finish?.Invoke();

    private async Task StartAsync()
    {
        try
        {
            await kestrel.StartAsync(this, CancellationToken.None);
        }
        catch (Exception error) when (error.GetBaseException() is SocketException socket)
        {
            throw new CannotListenException(
                $"Cannot listen on {general.Bind}:{general.Port}: {socket.Message}. "
                + "Choose another with --port or --bind.",
                error);
        }
    }

    internal sealed record Request(IFeatureCollection Features)
    {
        public Action? Finish { get; set; }
    }
}

using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Host;

/// <summary>
/// Runs <c>liveinsight demo</c> in this process, on a port of its own, for an hour or until the server stops.
/// </summary>
internal sealed class DemoLauncher(GeneralSettings general, Terminal terminal, Action<IServiceCollection>? adjust)
    : IDemoLauncher, IAsyncDisposable
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    private readonly CancellationTokenSource stop = new();
    private readonly Lock starting = new();
    private Task running = Task.CompletedTask;
    private TaskCompletionSource<string> address = new();

    public Task<string> StartAsync()
    {
        if (!general.IsLocalOnly)
        {
            throw new RefusalException(
                "The demo is not started on a shared server. Run 'liveinsight demo' on your own computer.");
        }

        lock (starting)
        {
            if (running.IsCompleted)
            {
                var started = address =
                    new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
                running = Task.Run(() => RunAsync(started));
            }

            return address.Task;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        stop.Dispose();
    }

    private async Task RunAsync(TaskCompletionSource<string> started)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        limit.CancelAfter(Lifetime);
        var cli = new Cli(terminal, services =>
        {
            adjust?.Invoke(services);
            services.AddHostedService(provider => new AddressReporter(provider, started));
        });
        await cli.RunAsync(["demo", "--port", "0"], limit.Token);
        started.TrySetException(new RefusalException("The demo did not start. The server's window has the cause."));
    }

    private sealed class AddressReporter(IServiceProvider services, TaskCompletionSource<string> started)
        : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken)
        {
            services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted
                .Register(() => started.TrySetResult(ServerHost.AddressOf(services)));
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Host;

/// <summary>Every module's services, workers and routes, built from one state of the settings.</summary>
internal sealed class Generation : IServer
{
    private readonly WebListener listener;
    private readonly WebApplication app;
    private readonly CancellationTokenSource ending;
    private readonly List<Task> commands = [];

    public Generation(WebListener listener, Action<IServiceCollection> compose)
    {
        this.listener = listener;
        var builder = ServerHost.NewBuilder();
        builder.Services.AddSingleton<IServer>(this);
        builder.Services.Configure<HostOptions>(host => host.ServicesStopConcurrently = true);
        compose(builder.Services);
        app = builder.Build();
        ending = CancellationTokenSource.CreateLinkedTokenSource(app.Lifetime.ApplicationStopping);
    }

    public IServiceProvider Services => app.Services;

    /// <summary>It was told to stop, and did not stop because a service failed.</summary>
    public bool IsRetired { get; private set; }

    /// <summary>Answers a request, and gives what is to be done once the response has ended.</summary>
    public Func<IFeatureCollection, Task<Action>> AnswerAsync { get; private set; } = null!;

    IFeatureCollection IServer.Features => listener.Features;

    public async Task StartAsync()
    {
        try
        {
            Services.GetRequiredService<IReferenceData>().ApplySettings();
            app.MapModules();
            await app.StartAsync(CancellationToken.None);
        }
        catch
        {
            await StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    /// <summary>
    /// Runs a command that has no end of its own. It is cancelled and waited for before the workers stop.
    /// </summary>
    public Task<int> RunAsync(ServerHost.Work work, CancellationToken cancel)
    {
        async Task<int> RunLinkedAsync()
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancel, ending.Token);
            await Task.Yield();
            return await work(Services, either.Token);
        }

        var running = RunLinkedAsync();
        lock (commands)
        {
            commands.RemoveAll(command => command.IsCompleted);
            commands.Add(running);
        }

        return running;
    }

    /// <summary>
    /// Drains and stops the workers, and throws what made one of them fail. A second call does nothing.
    /// </summary>
    public async Task StopAsync()
    {
        if (IsRetired)
        {
            return;
        }

        IsRetired = true;
        var hasStarted = app.Lifetime.ApplicationStarted.IsCancellationRequested;
        await ending.CancelAsync();
        await Task.WhenAll(RunningCommands()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await using (app)
        {
            await app.StopAsync(CancellationToken.None);
            var services = hasStarted ? Services.GetServices<IHostedService>().OfType<BackgroundService>() : [];
            await Task.WhenAll(
                services.Select(service => service.ExecuteTask).OfType<Task>().Where(task => task.IsFaulted));
        }
    }

    Task IServer.StartAsync<TContext>(IHttpApplication<TContext> application, CancellationToken cancellationToken)
    {
        AnswerAsync = async features =>
        {
            var context = application.CreateContext(features);
            try
            {
                await application.ProcessRequestAsync(context);
                return () => application.DisposeContext(context, exception: null);
            }
            catch (Exception error)
            {
                application.DisposeContext(context, error);
                throw;
            }
        };
        return listener.ListenAsync();
    }

    Task IServer.StopAsync(CancellationToken cancellationToken) => listener.Drained;

    void IDisposable.Dispose() => ending.Dispose();

    private Task[] RunningCommands()
    {
        lock (commands)
        {
            return [.. commands];
        }
    }
}

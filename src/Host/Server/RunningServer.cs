using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Host;

/// <summary>
/// Gives requests and commands to the current <see cref="Generation"/>, and replaces that when told to.
/// </summary>
internal sealed class RunningServer
{
    private const string EventStreamPath = "/api/v1/stream";

    private readonly Admission admission = new();
    private readonly WebListener listener;
    private Generation? current;

    public RunningServer(IServiceProvider process) => listener = new WebListener(
        process.GetRequiredService<IServer>(), process.GetRequiredService<GeneralSettings>(), AnswerAsync);

    public IServiceProvider Services => current!.Services;

    /// <summary>Makes the modules without starting them, which checks most settings.</summary>
    public Generation Build(Action<IServiceCollection> compose) => new(listener, compose);

    /// <summary>
    /// Waits for a moment with nothing under way. From then on requests wait for <see cref="Resume"/>.
    /// </summary>
    public Task PauseAsync(CancellationToken cancel) => admission.CloseAsync(cancel);

    public void Resume() => admission.Open();

    /// <summary>Call these two while paused.</summary>
    public Task StopModulesAsync() => current?.StopAsync() ?? Task.CompletedTask;

    public async Task StartModulesAsync(Generation next)
    {
        await next.StartAsync();
        current = next;
    }

    /// <summary>Runs a command that ends by itself. A change of settings waits for it.</summary>
    public async Task<int> RunAsync(ServerHost.Work work, CancellationToken cancel)
    {
        using var pass = await admission.EnterAsync(cancel);
        return await work(Services, cancel);
    }

    /// <summary>
    /// Runs a command that goes on until it is stopped, and runs it again after each change of settings.
    /// </summary>
    public async Task<int> RunThroughoutAsync(ServerHost.Work first, ServerHost.Work again, CancellationToken cancel)
    {
        for (var work = first; ; work = again)
        {
            Generation generation;
            Task<int> running;
            using (await admission.EnterAsync(cancel))
            {
                generation = current!;
                running = generation.RunAsync(work, cancel);
            }

            await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (cancel.IsCancellationRequested || !generation.IsRetired)
            {
                return await running;
            }
        }
    }

    public async Task StopAsync()
    {
        listener.Close();
        var stopping = StopModulesAsync();
        Resume();
        await Task.WhenAll(stopping, listener.Drained);
    }

    private async Task<Action?> AnswerAsync(IFeatureCollection request)
    {
        using var pass = await admission.EnterAsync(CancellationToken.None);
        if (current is not { IsRetired: false } generation)
        {
            request.GetRequiredFeature<IHttpResponseFeature>().StatusCode = StatusCodes.Status503ServiceUnavailable;
            return null;
        }

        request.Set(pass);
        var answering = generation.AnswerAsync(request);

        // The stream ends only when its modules stop, so they cannot wait for it.
        var path = request.GetRequiredFeature<IHttpRequestFeature>().Path;
        if (path.StartsWith(EventStreamPath, StringComparison.OrdinalIgnoreCase))
        {
            pass.Dispose();
        }

        return await answering;
    }
}

using System.Text;
using System.Text.Json;
using LiveInsight.Host;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Tests.Support;

/// <summary>The real server, on a loopback port, inside the test process.</summary>
internal sealed class TestServer : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly SharedText log = new();

    public HttpClient Http { get; } = new() { Timeout = TimeSpan.FromMinutes(2) };

    public IServiceProvider Services { get; private set; } = null!;

    public Uri Address => Http.BaseAddress!;

    /// <summary>All that it has printed.</summary>
    public string Log => log.ToString();

    public Task<int> Exit { get; private set; } = null!;

    /// <param name="args">A command that serves, with <c>--port 0</c>.</param>
    public static async Task<TestServer> StartAsync(Sandbox sandbox, string[] args)
    {
        var server = new TestServer();
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        server.Exit = sandbox.Start(
            args, server.log, server.log, [],
            services => services.AddHostedService(provider => new StartSignal(provider, server, started)),
            server.stop.Token);
        Assert.True(await Task.WhenAny(started.Task, server.Exit).WaitAsync(TimeSpan.FromMinutes(2)) == started.Task,
            $"The server did not start: {server.Log}");
        server.Http.BaseAddress = new Uri(ServerHost.AddressOf(server.Services));
        return server;
    }

    public T Get<T>()
        where T : notnull => Services.GetRequiredService<T>();

    public async Task<JsonElement> Json(string path) => await Succeeded(await Http.GetAsync(path));

    public async Task<JsonElement[]> Rows(string path) => [.. (await Json(path)).EnumerateArray()];

    /// <summary>Posts a body that must be taken, and gives the reply.</summary>
    public async Task<JsonElement> Post(string path, string body, string mediaType = "application/json") =>
        await Succeeded(await Http.PostAsync(path, new StringContent(body, Encoding.UTF8, mediaType)));

    /// <summary>Hands events straight to the pipeline, and waits for their commit.</summary>
    public async Task<Receipt> Submit(Submission submission) =>
        await await Get<IPipeline>().SubmitAsync(submission, stop.Token);

    /// <summary>Stops it as Ctrl-C does, and gives the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await stop.CancelAsync();
        return await Exit.WaitAsync(TimeSpan.FromMinutes(2));
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Http.Dispose();
    }

    private async Task<JsonElement> Succeeded(HttpResponseMessage response)
    {
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode,
            $"{response.RequestMessage?.RequestUri}: {(int)response.StatusCode} {body}\n{Log}");
        return JsonElement.Parse(body.Length > 0 ? body : "null");
    }

    private sealed class StartSignal(IServiceProvider services, TestServer server, TaskCompletionSource started)
        : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken)
        {
            // The modules start again after each change of settings.
            server.Services = services;
            services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted.Register(
                () => started.TrySetResult());
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

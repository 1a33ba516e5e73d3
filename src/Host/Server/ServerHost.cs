using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Host;

/// <summary>Runs the web server and every module's workers around a command.</summary>
internal static class ServerHost
{
    public delegate Task<int> Work(IServiceProvider services, CancellationToken cancel);

    public static string AddressOf(IServiceProvider services) =>
        services.GetRequiredService<IServer>().Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First();

    public static async Task<int> RunAsync(GeneralSettings general, Action<IServiceCollection> compose, Work work, CancellationToken cancel)
    {
        var address = general.Bind == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(general.Bind, out var parsed) ? parsed
            : throw new UsageException(
                $"bind '{general.Bind}' is not an IP address. Use 127.0.0.1 for this machine alone, or 0.0.0.0 for every network.");

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrel();
        builder.Services.AddRouting().AddSingleton<IHostLifetime, QuietLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ServicesStopConcurrently = true);
        compose(builder.Services);

        // After the modules, whose endpoint defaults (TLS) must be in place first.
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(address, general.Port);
        });
        if (general.Database is null)
        {
            builder.Services.AddHostedService<CommandListener>();
        }

        await using var app = builder.Build();
        app.MapModules();
        try
        {
            await app.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (error.GetBaseException() is SocketException socket && error is not RefusalException)
        {
            await app.StopAsync(CancellationToken.None);
            throw new RefusalException(
                $"Cannot listen on {general.Bind}:{general.Port}: {socket.Message}. Choose another with --port or --bind.", error);
        }

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancel, app.Lifetime.ApplicationStopping);
        int exit;
        try
        {
            exit = await work(app.Services, stopping.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            exit = 0;
        }
        finally
        {
            await app.StopAsync(CancellationToken.None);
        }

        // A service that threw is why the server stopped; awaiting it reports the cause.
        await Task.WhenAll(app.Services.GetServices<IHostedService>().OfType<BackgroundService>()
            .Select(service => service.ExecuteTask).OfType<Task>().Where(task => task.IsFaulted));
        return exit;
    }

    /// <summary>Signals reach the server through the command's token.</summary>
    internal sealed class QuietLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

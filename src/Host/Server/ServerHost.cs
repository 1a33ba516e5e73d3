using System.Net;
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

    public static IPAddress BindAddress(GeneralSettings general) => general.Bind == "localhost" ? IPAddress.Loopback
        : IPAddress.TryParse(general.Bind, out var parsed) ? parsed
        : throw new UsageException(
            $"bind '{general.Bind}' is not an IP address. Use 127.0.0.1 for this machine alone, "
            + "or 0.0.0.0 for every network.");

    public static WebApplicationBuilder NewBuilder()
    {
        var builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRouting().AddSingleton<IHostLifetime, QuietLifetime>();
        return builder;
    }

    /// <param name="again">The same work, for when a change of settings has interrupted it.</param>
    public static async Task<int> RunAsync(
        GeneralSettings general, Composer composer, Work work, Work again, CancellationToken cancel)
    {
        await using var process = BuildProcessServices(general, composer);
        var server = new RunningServer(process.Services);
        using var reloader = new SettingsReloader(server, composer, process.Services);
        using var commands = general.Database is null ? new CommandListener(general, server) : null;
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var following = Task.CompletedTask;
        try
        {
            await reloader.StartAsync();
            await (commands?.StartAsync(CancellationToken.None) ?? Task.CompletedTask);
            following = reloader.FollowAsync(stopping.Token);
            var working = server.RunThroughoutAsync(work, again, stopping.Token);
            await await Task.WhenAny(reloader.Failure, following, working);
            return await working;
        }
        catch (OperationCanceledException)
        {
            // Either the user stopped it, or a service failed, which stopping the modules reports.
            return 0;
        }
        finally
        {
            await stopping.CancelAsync();
            await (commands?.StopAsync(CancellationToken.None) ?? Task.CompletedTask);
            await following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await server.StopAsync();
        }
    }

    /// <summary>
    /// This host is never started. Only its Kestrel and its <see cref="ProcessWide"/> services are used.
    /// </summary>
    private static WebApplication BuildProcessServices(GeneralSettings general, Composer composer)
    {
        var address = BindAddress(general);
        var builder = NewBuilder();
        builder.WebHost.UseKestrel();
        composer.ComposeFirst(builder.Services);

        // After the modules, whose endpoint defaults (TLS) must be in place first.
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(address, general.Port);
        });
        return builder.Build();
    }

    /// <summary>Signals reach the server through the command's token.</summary>
    internal sealed class QuietLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

using System.Net;
using System.Security.Cryptography.X509Certificates;
using LiveInsight.Host;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Tests.Support;

/// <summary>A web server for a stand-in. It can go away and come back on the same port.</summary>
/// <param name="certificate">Makes it speak TLS.</param>
internal sealed class LoopbackServer(RequestDelegate answer, X509Certificate2? certificate = null) : IAsyncDisposable
{
    private readonly int port = Machine.FreePort();
    private WebApplication? app;

    public string Url => $"{(certificate is null ? "http" : "https")}://127.0.0.1:{port}";

    public Task UpAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port, listen =>
        {
            if (certificate is not null)
            {
                listen.UseHttps(
                    new Microsoft.AspNetCore.Server.Kestrel.Https.HttpsConnectionAdapterOptions
                    {
                        ServerCertificate = certificate,
                    });
            }
        }));
        builder.WebHost.UseKestrelHttpsConfiguration();
        builder.Services.AddSingleton<IHostLifetime, ServerHost.QuietLifetime>();
        app = builder.Build();
        app.Run(answer);
        return app.StartAsync();
    }

    /// <summary>Drops every connection at once, and refuses new ones.</summary>
    public async Task DownAsync()
    {
        if (Interlocked.Exchange(ref app, null) is { } running)
        {
            await running.StopAsync(new CancellationToken(canceled: true));
            await running.DisposeAsync();
        }
    }

    public async ValueTask DisposeAsync() => await DownAsync();
}

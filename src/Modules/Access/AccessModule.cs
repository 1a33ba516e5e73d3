using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Access;

public static class AccessModule
{
    public static Command[] Commands() => [new KeysCommand()];

    public static IServiceCollection AddAccess(this IServiceCollection services)
    {
        services.AddSettings<AccessSettings>("access");
        var tls = services.AddSettings<TlsSettings>("tls");
        if (tls.IsSet)
        {
            var general = services.Instance<GeneralSettings>();
            services.Configure<KestrelServerOptions>(kestrel => tls.Apply(kestrel, general));
        }

        return services
            .AddSingleton(KeyStore.Tables)
            .AddSingleton<AccessPolicy>()
            .AddSingleton<KeyStore>()
            .AddSingleton<IKeys>(provider => provider.GetRequiredService<KeyStore>())
            .AddSingleton<KeyRing>()
            .AddSingleton<RateLimits>()
            .AddSingleton<Credentials>()
            .AddWorker<RestoredKeys>()
            .AddSingleton<RouteCheck>()
            .AddHostedService(provider => provider.GetRequiredService<RouteCheck>());
    }

    /// <summary>Call it right after routing, and before any other module's routes.</summary>
    public static IEndpointRouteBuilder MapAccess(this WebApplication app)
    {
        app.Services.GetRequiredService<AccessPolicy>()
            .CheckBeforeListening(() => app.Services.GetRequiredService<KeyRing>().HasKeys);
        app.Services.GetRequiredService<RouteCheck>().Routes = app;
        app.UseMiddleware<BrowserGuard>().UseMiddleware<Gate>();
        SessionRoutes.Map(app);
        KeyRoutes.Map(app);
        return app;
    }
}

using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Health;

public static class HealthModule
{
    public static IServiceCollection AddHealth(this IServiceCollection services)
    {
        if (services.AddSettings<HealthSettings>("health").Interval > TimeSpan.Zero)
        {
            services.AddWorker(provider => provider.GetRequiredService<HealthWatch>());
        }

        foreach (var rule in HealthRules.All)
        {
            services.AddSingleton(rule);
        }

        return services
            .AddSingleton(HostHistory.Migrations)
            .AddSingleton<HostHistory>()
            .AddSingleton<IDataset, HostDataset>()
            .AddSingleton(HostDataset.View)
            .AddSingleton<Thermometers>()
            .AddSingleton<MeterReader>()
            .AddSingleton<Sampler>()
            .AddSingleton<IntakeGuard>()
            .AddSingleton<HealthWatch>()
            .AddHostedService<HealthMeter>();
    }

    public static IEndpointRouteBuilder MapHealth(this IEndpointRouteBuilder routes)
    {
        HealthRoutes.Map(routes);
        return routes;
    }
}

using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Ingestion;

public static class IngestionModule
{
    public static IServiceCollection AddIngestion(this IServiceCollection services)
    {
        services.AddSettings<LimitSettings>("limits");
        var saved = services.Instance<SettingsTree>().Get<Dictionary<string, LayoutSettings>>("layouts");
        return services
            .AddSingleton(new Layouts(saved ?? []))
            .AddSingleton<Readers>()
            .AddSingleton<IFileInspector, Inspector>()
            .AddSingleton<IFileReader>(provider => provider.GetRequiredService<Readers>())
            .AddSingleton<IStreamDecoders>(provider => provider.GetRequiredService<Readers>());
    }

    public static IEndpointRouteBuilder MapIngestion(this IEndpointRouteBuilder routes)
    {
        UploadRoutes.Map(routes);
        return routes;
    }
}

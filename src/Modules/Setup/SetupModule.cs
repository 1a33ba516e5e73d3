using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Setup;

public static class SetupModule
{
    public static IServiceCollection AddSetup(this IServiceCollection services)
    {
        if (services.AddSettings<BackupSettings>("backups").Folder is not null)
        {
            services.AddWorker<DailyBackups>();
        }

        return services
            .AddSingleton(SettingsStore.Tables)
            .AddSingleton<SettingsStore>()
            .AddSingleton<IStoredSettings>(provider => provider.GetRequiredService<SettingsStore>())
            .AddSingleton<ChangeLog>()
            .AddSingleton<IChangeLog>(provider => provider.GetRequiredService<ChangeLog>())
            .AddSingleton<SettingsView>()
            .AddSingleton<SettingsEditor>()
            .AddSingleton<ConnectionTests>()
            .AddSingleton<ReferenceEditor>()
            .AddSingleton<Proposals>()
            .AddSingleton<VenuePictures>()
            .AddSingleton<BackupDownload>();
    }

    public static IEndpointRouteBuilder MapSetup(this IEndpointRouteBuilder routes)
    {
        SetupRoutes.Map(routes);
        return routes;
    }
}

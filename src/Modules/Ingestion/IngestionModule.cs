using System.CommandLine;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Ingestion;

public static class IngestionModule
{
    public static Command[] Commands() =>
    [
        new IngestCommand(),
        new InspectCommand(),
        new LayoutsCommand(),
        new ReadingsCommand(),
        new WaitingCommand(),
    ];

    public static IServiceCollection AddIngestion(this IServiceCollection services)
    {
        services.AddSettings<LimitSettings>("limits");
        var saved = services.Instance<SettingsTree>().Get<Dictionary<string, LayoutSettings>>("layouts");
        var statuses = services.AddSettings<StatusSettings>("statuses");

        // Without fields of the user's own, a wrong layout is reported at once, and inspecting a file needs no store.
        if (services.Instance<SettingsTree>().Get<Dictionary<string, List<string>>>("fields") is null)
        {
            services.AddSingleton(new Layouts(saved ?? []) { Statuses = statuses });
        }
        else
        {
            services.AddSingleton(provider =>
                new Layouts(
                    saved ?? [], new OwnFields(new(provider.GetRequiredService<ISaleModel>)))
                { Statuses = statuses });
        }

        return services
            .AddSingleton(ReadingMemory.Tables)
            .AddSingleton<ReadingMemory>()
            .AddSingleton(OrderHalfStore.Tables)
            .AddSingleton<OrderHalfStore>()
            .AddSingleton<IEraser, OrderHalfStore>()
            .AddSingleton<IHistoryObserver, OrderHalfRetention>()
            .AddSingleton<Readers>()
            .AddSingleton<IColumnMeanings, ColumnMeanings>()
            .AddSingleton<Rehearsal>()
            .AddSingleton<Inspector>()
            .AddSingleton<IFileReader>(provider => provider.GetRequiredService<Readers>())
            .AddSingleton<IStreamDecoders>(provider => provider.GetRequiredService<Readers>());
    }

    public static IEndpointRouteBuilder MapIngestion(this IEndpointRouteBuilder routes)
    {
        UploadRoutes.Map(routes);
        ReadingRoutes.Map(routes);
        return routes;
    }
}

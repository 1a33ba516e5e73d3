using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Pipeline;

public static class PipelineModule
{
    public static Command[] Commands() =>
    [
        new DeliveriesCommand(),
        new RejectsCommand(),
        new UndoCommand(),
        new ReconcileCommand(),
        new EraseCommand(),
    ];

    public static IServiceCollection AddPipeline(this IServiceCollection services)
    {
        services.AddSettings<PipelineSettings>("pipeline");
        return services
            .AddSingleton(PipelineTables.Migrations)
            .AddSingleton(FileEdges.Migrations)
            .AddSingleton<EarlierEvents>()
            .AddSingleton<Bookkeeper>()
            .AddSingleton<EventWriter>()
            .AddSingleton<HistoryEditor>()
            .AddSingleton<Format1Lines>()
            .AddSingleton<SaleWriter>()
            .AddSingleton<AbsentSales>()
            .AddSingleton<FileEnds>()
            .AddSingleton<ISaleVersions, SaleVersions>()
            .AddSingleton<IEraser, SaleVersions>()
            .AddSingleton<IHistoryObserver, SaleVersions>()
            .AddSingleton<Restater>()
            .AddSingleton<IReferenceObserver>(provider => provider.GetRequiredService<Restater>())
            .AddSingleton<CoarserReports>()
            .AddSingleton<GrainKeeper>()
            .AddSingleton<IReconciliation, Reconciliation>()
            .AddSingleton<IEraser, CoarserRowUpkeep>()
            .AddSingleton<IHistoryObserver, CoarserRowUpkeep>()
            .AddSingleton<IHistoryObserver, RepeatRetention>()
            .AddSingleton<Sink>()
            .AddSingleton<EventPipeline>()
            .AddSingleton<IPipeline>(provider => provider.GetRequiredService<EventPipeline>())
            .AddSingleton<Undoer>()
            .AddSingleton<PersonEraser>()
            .AddSingleton<IDeliveries, Deliveries>()
            .AddSingleton<ILatestArrivals, LatestArrivals>()
            .AddSingleton<IEraser, RejectEraser>()
            .AddHostedService<PipelineWatch>();
    }
}

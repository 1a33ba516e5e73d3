using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Mall;

public static class MallModule
{
    public static IServiceCollection AddMall(this IServiceCollection services)
    {
        services.AddSettings<MallSettings>("mall").Visits.Check();
        foreach (var view in MallViews.All)
        {
            services.AddSingleton(view);
        }

        return services
            .AddSingleton(MallTables.Migrations)
            .AddLazy<IStore>()
            .AddLazy<IQueries>()
            .AddLazy<IAlerts>()
            .AddShared<IDeviceHasher, DeviceHasher>()
            .AddSingleton<NetworkNames>()
            .AddSingleton<DeviceLists>()
            .AddSingleton<IEraser, DeviceEraser>()
            .AddSingleton<IEraser, RecipientEraser>()
            .AddSingleton<Venues>()
            .AddSingleton<VenueList>()
            .AddSingleton<IFloorPlans, AreaCentres>()
            .AddSingleton<IEventHandler, SightingsHandler>()
            .AddSingleton<IEventHandler, CountsHandler>()
            .AddSingleton<CountBooks>()
            .AddSingleton<CountedNow>()
            .AddSingleton<SightingTallies>()
            .AddSingleton<Calibration>()
            .AddSingleton<IDataset, CalibrationDataset>()
            .AddShared<IHistoryObserver, TraceFolder>()
            .AddSingleton<TraceHistory>()
            .AddShared<IDataset, TrafficDataset>()
            .AddSingleton<IDataset, ConversionDataset>()
            .AddSingleton<IDataset, FlowsDataset>()
            .AddSingleton<IDataset, PathsDataset>()
            .AddSingleton<IDataset, OccupancyDataset>()
            .AddSingleton<Presence>()
            .AddSingleton<Occupancy>()
            .AddSingleton(Occupancy.Crowding)
            .AddSingleton<Campaigns>()
            .AddSingleton<MerakiReceiver>()
            .AddWorker<CrowdWatch>()
            .AddWorker<SightingsUpkeep>();
    }

    public static IEndpointRouteBuilder MapMall(this IEndpointRouteBuilder routes)
    {
        routes
            .MapGet("/api/v1/venues",
                (VenueList venues, CancellationToken cancel) => Results.Json(venues.All(cancel), ResultFormats.Json))
            .WithSummary("The venues, with their days of history and their floor plans.")
            .Needs(Permission.Read);
        routes.MapGet("/api/v1/meraki", (MerakiReceiver receiver) => receiver.Validate())
            .WithSummary("The validator that Meraki's dashboard asks for.")
            .Needs(Permission.None);
        routes.MapPost("/api/v1/meraki", (MerakiReceiver receiver, HttpContext http) => receiver.ReceiveAsync(http))
            .WithSummary("Takes a Meraki Scanning API v3 message, and replies with its ledger.")
            .Needs(Permission.None);
        return routes;
    }

    private static IServiceCollection AddLazy<T>(this IServiceCollection services)
        where T : notnull =>
        services.AddSingleton(provider =>
            new Lazy<T>(provider.GetRequiredService<T>, LazyThreadSafetyMode.PublicationOnly));

    private static IServiceCollection AddShared<TPort, T>(this IServiceCollection services)
        where TPort : class
        where T : class, TPort =>
        services.AddSingleton<T>().AddSingleton<TPort>(provider => provider.GetRequiredService<T>());
}

using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Inventory;

public static class InventoryModule
{
    public static IServiceCollection AddInventory(this IServiceCollection services)
    {
        services.AddSettings<StockSettings>("stock").Check();
        Array.ForEach(StockDataset.Views, view => services.AddSingleton(view));
        Array.ForEach(StockRules.All, rule => services.AddSingleton(rule));
        return services
            .AddSingleton(StockSource.Migrations)
            .AddSingleton<IEventHandler, StockHandler>()
            .AddSingleton<StockObserver>()
            .AddSingleton<IHistoryObserver>(provider => provider.GetRequiredService<StockObserver>())
            .AddSingleton<StockLevels>()
            .AddSingleton<IStockLevels>(provider => provider.GetRequiredService<StockLevels>())
            .AddSingleton<IDataset, StockDataset>()
            .AddSingleton<Outlook>()
            .AddWorker<StockRules>()
            .AddWorker<StockRetention>();
    }

    public static IEndpointRouteBuilder MapInventory(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/v1/stock/reorder", ToReorder)
            .WithSummary("What to reorder, most urgent first")
            .Produces<Dictionary<string, object?>[]>()
            .Needs(Permission.Read, honoursStoreLimit: true);
        return routes;
    }

    private static IResult ToReorder(HttpContext http, StockLevels levels, Outlook outlook, string? store, int? top, string? format)
    {
        var asked = new Query(StockDataset.Topic) { Where = store is null ? [] : [new Filter("store", [store])] };
        var items = StockDataset.Facts.Where(levels.Current(cancel: http.RequestAborted).Items, Caller.Of(http).Limit(asked).Where);
        var most = top is null or > 0 ? top ?? int.MaxValue : throw new UsageException($"top is {top}. Give a whole number from 1.");
        return TableResults.Of(outlook.ToReorder(items, most), format, "reorder");
    }
}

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
            .AddSingleton(StockTables.Migrations)
            .AddSingleton<IEventHandler, StockHandler>()
            .AddSingleton<StockObserver>()
            .AddSingleton<IHistoryObserver>(provider => provider.GetRequiredService<StockObserver>())
            .AddSingleton<StockLevels>()
            .AddSingleton<IStockLevels>(provider => provider.GetRequiredService<StockLevels>())
            .AddSingleton<IStockHistory, StockHistory>()
            .AddSingleton<IDataset, StockDataset>()
            .AddSingleton<Outlook>()
            .AddSingleton<IAlertHistory, StockBacktest>()
            .AddWorker<StockRules>()
            .AddWorker<StockRetention>();
    }
}

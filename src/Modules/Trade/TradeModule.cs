using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Trade;

public static class TradeModule
{
    public static IServiceCollection AddTrade(this IServiceCollection services) => services
        .AddSingleton(SavedViews.Migrations)
        .AddSingleton<ISavedViews, SavedViews>()
        .AddSingleton<ITargets, StatedTargets>()
        .AddSingleton<IDatasetExtension, TargetMeasure>()
        .AddSingleton<ISpreadsheets, Spreadsheets>()
        .AddSingleton<ITrade, TradeAnswers>();
}

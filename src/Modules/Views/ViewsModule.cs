using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Views;

public static class ViewsModule
{
    public static Command[] Commands() => [new QueryCommand(), new ViewsCommand()];

    public static IServiceCollection AddViews(this IServiceCollection services)
    {
        foreach (var (name, view) in services.AddSettings<Dictionary<string, ViewSettings>>("views"))
        {
            services.AddSingleton(view.Define(name));
        }

        return services
            .AddSingleton(ViewBlock.Migrations)
            .AddSingleton<ViewEngine>()
            .AddSingleton<IViewEngine>(provider => provider.GetRequiredService<ViewEngine>())
            .AddSingleton<ComparisonPlanner>()
            .AddSingleton<IQueries, Queries>()
            .AddWorker<ViewUpkeep>();
    }
}

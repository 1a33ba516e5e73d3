using System.CommandLine;
using LiveInsight.Forecasting.Customers;
using LiveInsight.Forecasting.Forecasts;
using LiveInsight.Forecasting.Holidays;
using LiveInsight.Forecasting.Ordering;
using LiveInsight.Forecasting.Promotions;
using LiveInsight.Forecasting.Serving;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Forecasting;

public static class ForecastingModule
{
    public static Command[] Commands() =>
    [
        new ForecastCommand(),
        new PromotionsCommand(),
        new RecommendCommand(),
        new ReorderCommand(),
        new SegmentsCommand(),
    ];

    public static IServiceCollection AddForecasting(this IServiceCollection services)
    {
        var settings = services.AddSettings<ForecastingSettings>("forecasting");
        services.AddSettings<HolidaySettings>("holidays").Check();
        var plans = settings.Plans.ToDictionary(plan => plan.Key, plan => plan.Value.Request(plan.Key));
        if (settings.Enabled)
        {
            services.AddWorker<Trainer>().AddSingleton<IDemandForecast, KeptDemand>();
        }

        foreach (var (name, plan) in plans)
        {
            var description = $"The latest forecast of {plan.Measure}, with its 80% interval";
            services.AddSingleton(new ViewDefinition($"forecast-{name}", KeptResults.Forecasts, description)
            {
                By = ["plan", .. plan.By],
                Window = plan.Window,
                Where = [new Filter("plan", [name])],
            });
        }

        void AddKept(string name, IEnumerable<string> dimensions, string[] splitBy,
            params (string Name, bool AddsUp)[] measures) =>
            services.AddSingleton<IDataset>(provider =>
                new KeptDataset(name, provider.GetRequiredService<KeptResults>(), dimensions, splitBy, measures));

        var planned = plans.Values.SelectMany(plan => plan.By).Append("store");
        AddKept(
            KeptResults.Forecasts, planned, ["plan", "currency"], ("forecast", true), ("low", false), ("high", false));
        AddKept(KeptResults.Recommendations, ["customer", "sku", "product", "reason"], [], ("score", true),
            ("rank", false));
        AddKept(
            KeptResults.Segments, ["segment", .. Segments.Splits], ["currency"], ("revenue", true), ("units", true));
        return services
            .AddSingleton(new ViewDefinition(
                "customer-recommendations", KeptResults.Recommendations, "Five items to offer each customer")
            {
                By = ["customer", "sku", "product", "reason"],
            })
            .AddSingleton(new ViewDefinition("segment-sales", KeptResults.Segments, "What each customer segment buys")
            {
                By = ["segment", .. Segments.Splits],
            })
            .AddSingleton(KeptResults.Migrations)
            .AddSingleton<KeptResults>()
            .AddSingleton<IEraser>(provider => provider.GetRequiredService<KeptResults>())
            .AddSingleton<DataVersions>()
            .AddSingleton<SalesHistory>()
            .AddSingleton<StockOuts>()
            .AddSingleton<PanelReader>()
            .AddSingleton<ForecastService>()
            .AddSingleton<Today>()
            .AddSingleton<Reordering>()
            .AddSingleton<DemandPlanner>()
            .AddSingleton<FreshSheet>()
            .AddSingleton<PromotionReport>()
            .AddSingleton<IHolidays, HolidayCalendar>()
            .AddSingleton<IForecasts, Adviser>()
            .AddSingleton<IRecommendations, Recommendations>()
            .AddSingleton<Segments>()
            .AddSingleton<ISegments>(provider => provider.GetRequiredService<Segments>());
    }

    public static IEndpointRouteBuilder MapForecasting(this IEndpointRouteBuilder routes)
    {
        AdviceRoutes.Map(routes.MapGroup("/api/v1"));
        return routes;
    }
}

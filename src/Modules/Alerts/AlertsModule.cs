using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Alerts;

public static class AlertsModule
{
    private const int UsualRows = 1_000;

    public static Command[] Commands() => [new AlertsCommand()];

    public static IServiceCollection AddAlerts(this IServiceCollection services)
    {
        var settings = services.AddSettings<AlertSettings>("alerts");
        foreach (var rule in SalesJudge.Declarations.Concat(
            settings.Thresholds.Select(entry => Threshold.RuleOf(entry.Key, entry.Value))))
        {
            services.AddSingleton(rule);
        }

        if (settings.Thresholds.Count > 0)
        {
            services.AddWorker<ThresholdRules>();
        }

        Array.ForEach(AlertsDataset.Views, view => services.AddSingleton(view));
        return services
            .AddSingleton(AlertTable.Migrations)
            .AddSingleton(SalesRewrites.Migrations)
            .AddSingleton<RuleBook>()
            .AddSingleton<LifeCycle>()
            .AddSingleton<IAlerts>(provider => provider.GetRequiredService<LifeCycle>())
            .AddSingleton<AlertDesk>()
            .AddSingleton<IDataset, AlertsDataset>()
            .AddSingleton<IHistoryObserver, SalesRewrites>()
            .AddSingleton<TradeReader>()
            .AddSingleton<Explainer>()
            .AddSingleton<Arrivals>()
            .AddSingleton<RuleList>()
            .AddSingleton<AlertBacktest>()
            .AddSingleton<IAlertBacktest>(provider => provider.GetRequiredService<AlertBacktest>())
            .AddWorker<SalesRules>()
            .AddWorker<AlertUpkeep>()
            .AddDelivery(settings);
    }

    public static IEndpointRouteBuilder MapAlerts(this IEndpointRouteBuilder routes)
    {
        var alerts = routes.MapGroup("/api/v1/alerts");
        alerts.MapGet("", List)
            .WithSummary("Alerts, the open ones first")
            .Produces<Dictionary<string, object?>[]>()
            .Needs(Permission.Read, honoursStoreLimit: true);
        alerts.MapGet("/rules", (AlertDesk desk, int? days, string? format, CancellationToken cancel) =>
                TableResults.Of(desk.Rules(days, cancel), format, "rules"))
            .WithSummary("Each rule with its limits; with days, how often it would have spoken in the last so many")
            .Produces<Dictionary<string, object?>[]>()
            .Needs(Permission.Read);
        alerts.MapGet("/backtest", Backtest)
            .WithSummary("The alerts that stored history would have raised")
            .Produces<Dictionary<string, object?>[]>()
            .Needs(Permission.Read);
        alerts.MapPost("/{id:long}/acknowledge",
            (AlertDesk desk, HttpContext http, long id) => One(desk.Acknowledge(id, Caller.Of(http))))
            .WithSummary("Says that someone is dealing with an alert")
            .Needs(Permission.Read, honoursStoreLimit: true);
        alerts.MapPost(
            "/{id:long}/resolve", (AlertDesk desk, HttpContext http, long id) => One(desk.Resolve(id, Caller.Of(http))))
            .WithSummary("Closes an alert by hand")
            .Needs(Permission.Admin);
        return routes;
    }

    private static IResult List(AlertDesk desk, HttpContext http, string[]? where, int? top, string? format)
    {
        var asked = Caller.Of(http).Limit(new Query(AlertTable.Topic) { Where = Query.ParseFilters(where ?? []) });
        var limit = top is null or > 0
            ? top ?? UsualRows
            : throw new UsageException($"top is {top}. Give a whole number from 1.");
        return TableResults.Of(desk.List(asked.Where, limit), format, "alerts");
    }

    private static IResult Backtest(IAlertBacktest backtest, string? from, string? to, int? days, string[]? where,
        string? format, CancellationToken cancel)
    {
        var request = new BacktestRequest
        {
            From = BacktestRequest.ParseDate(from, "from"),
            To = BacktestRequest.ParseDate(to, "to"),
            Days = days,
            Where = Query.ParseFilters(where ?? []),
        };
        return TableResults.Of(backtest.Run(request, cancel), format, "backtest");
    }

    private static Dictionary<string, object?> One(ResultTable table) =>
        table.Columns.Zip(table.Rows[0]).ToDictionary();
}

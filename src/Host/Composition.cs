using System.CommandLine;
using LiveInsight.Access;
using LiveInsight.Alerts;
using LiveInsight.Api;
using LiveInsight.Dashboard;
using LiveInsight.Forecasting;
using LiveInsight.Health;
using LiveInsight.Ingestion;
using LiveInsight.Inventory;
using LiveInsight.Kafka;
using LiveInsight.Mall;
using LiveInsight.Pipeline;
using LiveInsight.Publishing;
using LiveInsight.Reference;
using LiveInsight.Reports;
using LiveInsight.Sales;
using LiveInsight.Setup;
using LiveInsight.Simulation;
using LiveInsight.Sources;
using LiveInsight.Storage;
using LiveInsight.Trade;
using LiveInsight.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Host;

/// <summary>The one place that knows every module.</summary>
internal static class Composition
{
    public static Command[] Commands() =>
    [
        .. AccessModule.Commands(),
        .. AlertsModule.Commands(),
        .. ForecastingModule.Commands(),
        .. IngestionModule.Commands(),
        .. PipelineModule.Commands(),
        .. PublishingModule.Commands(),
        .. ReportsModule.Commands(),
        .. SalesModule.Commands(),
        .. SimulationModule.Commands(),
        .. StorageModule.Commands(),
        .. ViewsModule.Commands(),
    ];

    public static IServiceCollection AddModules(this IServiceCollection services) => services
        .AddStorage()
        .AddPipeline()
        .AddReference()
        .AddSales()
        .AddInventory()
        .AddMall()
        .AddHealth()
        .AddForecasting()
        .AddViews()
        .AddTrade()
        .AddAlerts()
        .AddIngestion()
        .AddSources()
        .AddKafka()
        .AddPublishing()
        .AddSimulation()
        .AddReports()
        .AddSetup()
        .AddApi()
        .AddDashboard()
        .AddAccess();

    public static void MapModules(this WebApplication app)
    {
        app.UseProblems();
        app.UseRouting();
        app.MapAccess()
            .MapApi()
            .MapIngestion()
            .MapSources()
            .MapDashboard()
            .MapSetup()
            .MapReports()
            .MapAlerts()
            .MapHealth()
            .MapMall()
            .MapForecasting()
            .MapPublishing();
    }
}

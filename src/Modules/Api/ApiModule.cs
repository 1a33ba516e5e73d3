using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Api;

public static class ApiModule
{
    public static IServiceCollection AddApi(this IServiceCollection services)
    {
        services.AddSettings<QuerySettings>("queries");
        return services
            .AddSingleton<QueryRunner>()
            .ConfigureHttpJsonOptions(json => ResultFormats.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .AddProblemDetails()
            .AddOpenApi(api => api.AddDocumentTransformer((document, _, _) =>
            {
                document.Info.Title = "LiveInsight";
                return Task.CompletedTask;
            }));
    }

    /// <summary>Turns every failure after this point into RFC 9457 problem details.</summary>
    public static IApplicationBuilder UseProblems(this IApplicationBuilder app) =>
        app.UseStatusCodePages().UseMiddleware<Problems>();

    public static IEndpointRouteBuilder MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api/v1");
        QueryRoutes.Map(api);
        TradeRoutes.Map(api);
        SavedViewRoutes.Map(api);
        LedgerRoutes.Map(api);
        ReconcileRoutes.Map(api);
        ChangeStream.Map(api);
        Probes.Map(routes);
        routes.MapOpenApi().Needs(Permission.Read, honoursStoreLimit: true);
        return routes;
    }
}

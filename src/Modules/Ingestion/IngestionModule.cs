using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Ingestion;

public static class IngestionModule
{
    public static IServiceCollection AddIngestion(this IServiceCollection services) => services;

    public static IEndpointRouteBuilder MapIngestion(this IEndpointRouteBuilder routes) => routes;
}

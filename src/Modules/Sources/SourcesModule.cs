using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Sources;

public static class SourcesModule
{
    public static IServiceCollection AddSources(this IServiceCollection services) => services;

    public static IEndpointRouteBuilder MapSources(this IEndpointRouteBuilder routes) => routes;
}

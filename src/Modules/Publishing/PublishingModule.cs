using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Publishing;

public static class PublishingModule
{
    public static IServiceCollection AddPublishing(this IServiceCollection services) => services;

    public static IEndpointRouteBuilder MapPublishing(this IEndpointRouteBuilder routes) => routes;
}

using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Access;

public static class AccessModule
{
    public static IServiceCollection AddAccess(this IServiceCollection services) => services;

    public static IEndpointRouteBuilder MapAccess(this IEndpointRouteBuilder routes) => routes;
}

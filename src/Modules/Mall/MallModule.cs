using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Mall;

public static class MallModule
{
    public static IServiceCollection AddMall(this IServiceCollection services) => services;

    public static IEndpointRouteBuilder MapMall(this IEndpointRouteBuilder routes) => routes;
}

using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Forecasting;

public static class ForecastingModule
{
    public static IServiceCollection AddForecasting(this IServiceCollection services) => services;

    public static IEndpointRouteBuilder MapForecasting(this IEndpointRouteBuilder routes) => routes;
}

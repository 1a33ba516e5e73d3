using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Alerts;

public static class AlertsModule
{
    public static IServiceCollection AddAlerts(this IServiceCollection services) => services;

    public static IEndpointRouteBuilder MapAlerts(this IEndpointRouteBuilder routes) => routes;
}

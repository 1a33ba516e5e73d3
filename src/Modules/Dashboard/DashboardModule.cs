using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Dashboard;

public static class DashboardModule
{
    public static IServiceCollection AddDashboard(this IServiceCollection services) =>
        services.AddSingleton<WebFiles>();

    /// <summary>These files hold no data, so they are open to all; the page signs in when the API asks it to.</summary>
    public static IEndpointRouteBuilder MapDashboard(this IEndpointRouteBuilder routes)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        routes.MapMethods("/", methods, (WebFiles files, HttpContext http) => files.Index.Send(http))
            .ExcludeFromDescription()
            .Needs(Permission.None);
        routes.MapMethods("/assets/{**path}", methods, (string? path, WebFiles files, HttpContext http) =>
                files.Find(path)?.Send(http) ?? Results.NotFound())
            .ExcludeFromDescription()
            .Needs(Permission.None);
        return routes;
    }
}

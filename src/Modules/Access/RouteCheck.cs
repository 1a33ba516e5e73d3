using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Access;

/// <summary>
/// Stops a server with a route that does not say who may use it. It runs beside the start, since building every route
/// takes a while.
/// </summary>
internal sealed class RouteCheck : BackgroundService
{
    public IEndpointRouteBuilder? Routes { get; set; }

    public IEnumerable<RouteEndpoint> All =>
        Routes?.DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>() ?? [];

    public static RouteAccess NeedsOf(RouteEndpoint route) => route.Metadata.GetMetadata<RouteAccess>()
        ?? throw new InvalidOperationException(
            $"The route {route.RoutePattern.RawText} does not say who may use it. Give it .Needs(Permission…).");

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        // A composite keeps what it has built, so the router takes these routes and does not build them a second time.
        if (Routes is not null)
        {
            var built = new CompositeEndpointDataSource([.. Routes.DataSources]);
            Routes.DataSources.Clear();
            Routes.DataSources.Add(built);
        }

        return base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        foreach (var route in All)
        {
            NeedsOf(route);
        }

        return Task.CompletedTask;
    }
}

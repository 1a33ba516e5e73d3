using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Api;

internal static class Probes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/healthz", () => "ok\n").WithSummary("The process is alive").Needs(Permission.None);
        routes.MapGet("/readyz", Ready).WithSummary("The server can take events and answer queries")
            .Needs(Permission.None);
        routes.MapGet("/api/v1/status", (StatusBoard status) => status.All)
            .WithSummary("How each part of this process is doing")
            .Needs(Permission.Read);
    }

    // Anyone may ask, so the details stay behind /api/v1/status.
    private static IResult Ready(StatusBoard status)
    {
        var parts = status.All;
        var down = parts.Where(part => part.Condition == Condition.Down).Select(part => part.Component).ToList();
        return down.Count > 0
            ? Results.Problem(
                $"Not ready: {string.Join(", ", down)}. /api/v1/status has the cause.",
                statusCode: StatusCodes.Status503ServiceUnavailable)
            : Results.Ok(
                new { Status = parts.Any(part => part.Condition == Condition.Degraded) ? "degraded" : "ready" });
    }
}

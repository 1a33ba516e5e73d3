using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Health;

internal static class HealthRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/metrics", (MeterReader meters) =>
            Results.Text(PrometheusText.Write(meters.Collect()), PrometheusText.MediaType))
            .WithSummary("This process's figures, for Prometheus")
            .Needs(Permission.Read);
        routes.MapGet("/api/v1/system", Describe)
            .WithSummary("This process's readings of the last 15 minutes, its temperature sensors and their limits")
            .Needs(Permission.Read);
    }

    private static IResult Describe(HealthWatch watch, GeneralSettings general, IAlerts alerts)
    {
        var recent = watch.Recent;
        return Results.Ok(new
        {
            general.Node,
            Readings = new ResultTable(
                ["time", .. HostMeasure.All.Select(measure => measure.Name)],
                [.. recent.Select(reading =>
                    (object?[])[reading.At, .. HostMeasure.All.Select(measure =>
                        (object?)Rounded(reading[measure]))])]),
            Sensors = recent is [.., var newest] ? newest.Sensors : [],
            Limits = HealthRules.Machine.ToDictionary(
                rule => rule.Measure.Name,
                rule => new { alerts.Tuned(rule.Rule).Warning, alerts.Tuned(rule.Rule).Critical }),
        });
    }

    private static double? Rounded(double? figure) => figure is { } value ? Math.Round(value, 2) : null;
}

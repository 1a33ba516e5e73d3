using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Ingestion;

internal static class ReadingRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/v1/readings", (ReadingMemory readings) => readings.All())
            .WithSummary("Lists how each header that was loaded is read").Needs(Permission.Admin);
        routes.MapPut("/api/v1/readings/{id}", Correct).WithSummary("Replaces the corrections of a reading")
            .Needs(Permission.Admin);
        routes.MapDelete("/api/v1/readings/{id}", Forget).WithSummary("Forgets a reading").Needs(Permission.Admin);
    }

    private static RememberedReading Correct(
        string id, ReadingChoices corrections, ReadingMemory readings, IChangeLog log,
        HttpContext http)
    {
        var reading = readings.Correct(id, corrections);
        log.Record(Caller.Of(http), $"Reading of {reading.File}", "corrected");
        return reading;
    }

    private static void Forget(string id, ReadingMemory readings, IChangeLog log, HttpContext http) =>
        log.Record(Caller.Of(http), $"Reading of {readings.Forget(id).File}", "forgotten");
}

using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Api;

internal static class LedgerRoutes
{
    private const int UsualRows = 1_000;
    private const int MostRows = 100_000;

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/ledger", (IDeliveries deliveries) => deliveries.Overall())
            .WithSummary("What was received, accepted, duplicate and rejected, overall")
            .Needs(Permission.Read);
        api.MapGet("/deliveries", (IDeliveries deliveries, int? top, string? format) =>
                TableResults.Of(deliveries.List(Rows(top)), format, "deliveries"))
            .WithSummary("What was loaded, newest first")
            .Needs(Permission.Read);
        api.MapGet("/rejects", (IDeliveries deliveries, long? delivery, int? top, string? format) =>
                TableResults.Of(deliveries.Rejects(Rows(top), delivery), format, "rejects"))
            .WithSummary("The records that were refused, and why")
            .Needs(Permission.Read);
        api.MapPost("/deliveries/{id:long}/undo", (IDeliveries deliveries, long id) => deliveries.Undo(id))
            .WithSummary("Takes a delivery out of every total")
            .Needs(Permission.Admin);
    }

    private static int Rows(int? top) =>
        top is null or (> 0 and <= MostRows)
            ? top ?? UsualRows
            : throw new UsageException($"top is {top}. It must be from 1 to {MostRows}.");
}

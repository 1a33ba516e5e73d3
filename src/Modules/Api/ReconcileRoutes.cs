using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Api;

internal static class ReconcileRoutes
{
    public static void Map(IEndpointRouteBuilder api) => api.MapGet("/reconcile", Compare)
        .WithSummary("By store and day, what a coarser report states beside what was counted")
        .Needs(Permission.Read, honoursStoreLimit: true);

    private static IResult Compare(
        HttpContext http, IReconciliation reconciliation, string? from, string? to, string[] store, bool? differing,
            string? format)
    {
        var allowed = Caller.Of(http).Stores;
        var stores = store.Length == 0
            ? allowed : [.. store.Where(name => allowed?.Contains(name, StringComparer.OrdinalIgnoreCase) != false)];
        return TableResults.Of(new ReconcileRequest(from, to, stores, differing == true)
            .Run(reconciliation), format, "reconcile");
    }
}

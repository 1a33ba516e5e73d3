using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Access;

/// <summary>What <c>liveinsight keys</c> does, for the People page.</summary>
internal static class KeyRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        var keys = routes.MapGroup("/api/v1/keys").Needs(Permission.Admin);
        keys.MapGet("", (KeyStore store) => Results.Json(store.List(), ResultFormats.Json))
            .WithSummary("The keys, without their secrets");
        keys.MapPost("", Add).WithSummary("Makes a key, and gives its secret this once");
        keys.MapDelete("/{name}", Revoke).WithSummary("Revokes a key, and ends its sessions");
    }

    private static MadeKey Add(NewKey request, KeyStore store, IChangeLog log, HttpContext http)
    {
        var (name, role, stores) = (request.Name ?? "", request.Role ?? "", request.Stores ?? []);
        var secret = store.Add(name, role, stores);
        log.Record(Caller.Of(http), $"Sign-in {name}",
            $"added: {role}, {(stores.Count > 0 ? string.Join(", ", stores) : "all stores")}");
        return new MadeKey(name, secret);
    }

    private static void Revoke(string name, KeyStore store, AccessPolicy policy, IChangeLog log, HttpContext http)
    {
        if (policy.RequiresKey && store.Admins() is [var only]
            && only.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        {
            throw new RefusalException(
                $"'{name}' is the only sign-in that can open the settings. Add another admin first.");
        }

        store.Revoke(name);
        log.Record(Caller.Of(http), $"Sign-in {name}", "revoked");
    }

    private sealed record NewKey(string? Name, string? Role, List<string>? Stores);

    private sealed record MadeKey(string Name, string Key);
}

using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Core;

internal enum Permission
{
    /// <summary>Open to all: probes, the sign-in page, a receiver that checks a secret of its own.</summary>
    None,
    Read,
    Ingest,
    Admin,
}

/// <summary>What a route needs. Every route states it.</summary>
/// <param name="HonoursStoreLimit">
/// The route keeps a caller to their stores. Other routes are closed to a caller with a limit.
/// </param>
internal sealed record RouteAccess(Permission Permission, bool HonoursStoreLimit);

/// <summary>Who made a request.</summary>
/// <param name="Stores">The only stores that they may see or post for; null for all.</param>
internal sealed record Caller(string Name, IReadOnlyList<string>? Stores)
{
    public bool IsAdmin { get; init; }

    /// <summary>When posting, the keys of every name of their stores: a till goes on sending the old one.</summary>
    public IEnumerable<long> StoreSpellings { get; init; } = [];

    public static Caller Of(HttpContext http) =>
        http.Features.Get<Caller>() ?? new Caller("local", null) { IsAdmin = true };

    public Query Limit(Query query) =>
        Stores is null ? query : query with { Where = [.. query.Where, new Filter("store", Stores)] };
}

internal static class RouteAccessExtensions
{
    public static TBuilder Needs<TBuilder>(this TBuilder route, Permission permission, bool honoursStoreLimit = false)
        where TBuilder : IEndpointConventionBuilder =>
        route.WithMetadata(new RouteAccess(permission, honoursStoreLimit));
}

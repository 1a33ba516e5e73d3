using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Access;

/// <summary>
/// The dashboard's sign-in. The browser keeps a random token that scripts cannot read, and never the key.
/// </summary>
internal static class SessionRoutes
{
    private const string Path = "/api/v1/session";
    private const long MostBytes = 4096;

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(Path, WhoIsAsking)
            .WithSummary("Whose key this is, and what it may do")
            .Needs(Permission.Read, honoursStoreLimit: true);
        routes.MapPost(Path, SignIn)
            .WithSummary("Exchanges a key for a session cookie")
            .WithMetadata(new RequestSizeLimitAttribute(MostBytes))
            .Needs(Permission.None);
        routes.MapDelete(Path, SignOut).WithSummary("Ends the session").Needs(Permission.None);
    }

    private static Session WhoIsAsking(HttpContext http) =>
        Describe(http.Features.Get<Key>()) with { Stores = Caller.Of(http).Stores };

    private static Session Describe(Key? key) => new(key?.Name, key?.Role ?? Role.Admin, key?.Stores);

    private static Session SignIn(
        SignInRequest request, HttpContext http, Credentials credentials, KeyStore store, AccessSettings settings,
        TimeProvider time)
    {
        var key = credentials.Verify(request.Key?.Trim() ?? "", http);
        if (!key.Allows(Permission.Read))
        {
            throw new BadHttpRequestException(
                "This key can only post events. Sign in with a read or admin key.", StatusCodes.Status403Forbidden);
        }

        var token = Secrets.New();
        store.AddSession(KeyRing.SessionHash(key, token), key, time.GetUtcNow() + settings.Session);
        http.Response.Cookies.Append(Credentials.CookieName(http.Request), $"{key.Name}~{token}", new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            Secure = http.Request.IsHttps || http.Request.Headers["X-Forwarded-Proto"] == "https",
            MaxAge = settings.Session,
        });
        return Describe(key);
    }

    private static IResult SignOut(HttpContext http, KeyRing ring, KeyStore store)
    {
        if (Credentials.SessionOf(http.Request) is var (name, token) && ring.OfSession(name, token) is { } key)
        {
            store.EndSession(KeyRing.SessionHash(key, token));
        }

        http.Response.Cookies.Delete(Credentials.CookieName(http.Request));
        return Results.NoContent();
    }

    private sealed record SignInRequest(string? Key);

    /// <param name="Name">Null where no key is needed.</param>
    private sealed record Session(string? Name, Role Role, IReadOnlyList<string>? Stores);
}

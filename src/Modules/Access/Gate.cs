using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Access;

/// <summary>Holds each request to its route's <see cref="RouteAccess"/> and to its caller's rate.</summary>
internal sealed class Gate(
    RequestDelegate next, AccessPolicy policy, Credentials credentials, RateLimits limits, IReferenceData reference)
{
    private static readonly TimeSpan RecheckEvery = TimeSpan.FromSeconds(1);

    public Task InvokeAsync(HttpContext http)
    {
        // What is no route only ever gets 404 or 405.
        var needs = http.GetEndpoint() is RouteEndpoint route
            ? RouteCheck.NeedsOf(route)
            : new RouteAccess(Permission.None, HonoursStoreLimit: true);
        Key? key = null;
        try
        {
            key = needs.Permission == Permission.None ? null : credentials.KeyOf(http);
        }
        finally
        {
            // Refused requests count too, against their address.
            limits.Count(http, key,
                isPosting: needs.Permission == Permission.Ingest && (key is not null || !policy.RequiresKey));
        }

        if (key is null)
        {
            return needs.Permission == Permission.None || !policy.RequiresKey
                ? next(http)
                : throw Credentials.Unauthorized(
                    http, "This server needs a key. Send it as 'Authorization: Bearer KEY', or sign in.");
        }

        Authorize(key, needs);
        http.Features.Set(key);
        http.Features.Set(CallerOf(key, needs));
        return HttpMethods.IsGet(http.Request.Method) ? RunWhileValidAsync(http, key) : next(http);
    }

    private static void Authorize(Key key, RouteAccess needs)
    {
        var complaint = !key.Allows(needs.Permission)
            ? $"has the role {key.RoleName}, and this needs {needs.Permission.ToString().ToLowerInvariant()}"
            : key.Stores is not null && !needs.HonoursStoreLimit
                ? "is limited to some stores, and this concerns all of them"
            : null;
        if (complaint is not null)
        {
            throw new BadHttpRequestException($"The key '{key.Name}' {complaint}.", StatusCodes.Status403Forbidden);
        }
    }

    /// <summary>A key's stores stay its own when they are renamed or merged.</summary>
    private Caller CallerOf(Key key, RouteAccess needs)
    {
        if (key.Stores is not { } stores)
        {
            return new Caller(key.Name, null) { IsAdmin = key.Allows(Permission.Admin) };
        }

        // A sale that names no store gets the key's, which is part of its identity and so must not change.
        return needs.Permission == Permission.Ingest
            ? new Caller(key.Name, stores) { StoreSpellings = reference.Current.Spellings(stores) }
            : new Caller(key.Name, reference.Current.CurrentNames(stores));
    }

    /// <summary>A stream of events may stay open for weeks, so revoking its key has to end it.</summary>
    private async Task RunWhileValidAsync(HttpContext http, Key key)
    {
        var running = next(http);
        while (true)
        {
            await running.WaitAsync(RecheckEvery, TimeProvider.System)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (running.IsCompleted)
            {
                break;
            }

            if (!IsStillValid(http, key))
            {
                http.Abort();
                break;
            }
        }

        await running;
    }

    private bool IsStillValid(HttpContext http, Key key)
    {
        try
        {
            return credentials.IsStillValid(http.Request, key);
        }
        catch (StoreUnavailableException)
        {
            // The keys have changed, and there is no telling how.
            return false;
        }
    }
}

using Microsoft.AspNetCore.Http;

namespace LiveInsight.Access;

/// <summary>
/// Keeps other web pages in the user's browser from reading or posting, whether or not the server asks for keys.
/// </summary>
internal sealed class BrowserGuard(RequestDelegate next, AccessPolicy policy)
{
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    public Task InvokeAsync(HttpContext http)
    {
        var (request, headers) = (http.Request, http.Response.Headers);
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // A page whose own name was made to resolve to this machine counts as our origin, but still sends that name.
        if (!policy.RequiresKey && request.Host.HasValue && !AccessPolicy.IsLoopback(request.Host.Host))
        {
            throw Forbidden(
                "With no keys this server answers only as localhost. To reach it by another name, "
                + "add a key and set access.require_key.");
        }

        // A link from elsewhere may open the dashboard, whose files hold no data.
        var isHarmless = request.Method is "GET" or "HEAD"
            && http.GetEndpoint()?.Metadata.GetMetadata<RouteAccess>() is { Permission: Permission.None };
        return isHarmless || !IsFromAnotherPage(request)
            ? next(http)
            : throw Forbidden("Requests from other web pages are refused.");
    }

    /// <summary>
    /// Programs send neither header. Browsers leave out the first over plain HTTP, except on loopback.
    /// </summary>
    private static bool IsFromAnotherPage(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"] is [var site])
        {
            return site is not ("same-origin" or "none");
        }

        return request.Headers.Origin is { Count: > 0 } origin
            && !(origin.ToString().Split("://") is ["http" or "https", var host]
                && host.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
    }

    private static BadHttpRequestException Forbidden(string message) => new(message, StatusCodes.Status403Forbidden);
}

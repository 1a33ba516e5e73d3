using System.Text;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Access;

/// <summary>
/// Finds the key behind a request: in its <c>Authorization</c> header, or through its session cookie.
/// </summary>
internal sealed class Credentials(KeyRing ring, RateLimits limits, AccessPolicy policy)
{
    /// <summary>Browsers share a host's cookies between its ports, so each server's has a name of its own.</summary>
    public static string CookieName(HttpRequest request) =>
        FormattableString.Invariant($"liveinsight_session{request.Host.Port}");

    public static (string KeyName, string Token)? SessionOf(HttpRequest request) =>
        request.Cookies[CookieName(request)]?.Split('~') is [var name, var token] ? (name, token) : null;

    /// <summary>Null when it shows none, or its session is over.</summary>
    /// <exception cref="BadHttpRequestException">It shows a wrong key.</exception>
    public Key? KeyOf(HttpContext http)
    {
        if (SecretOf(http.Request) is { } secret)
        {
            return Verify(secret, http);
        }

        if (!policy.RequiresKey || SessionOf(http.Request) is not var (name, token))
        {
            return null;
        }

        if (ring.OfSession(name, token) is null && limits.MayGuess(http))
        {
            ring.Reload();
        }

        return ring.OfSession(name, token) ?? Miss(http, Secrets.Hash(token));
    }

    /// <exception cref="BadHttpRequestException">The key is wrong, or its sender has tried too many.</exception>
    public Key Verify(string secret, HttpContext http)
    {
        var hash = Secrets.Hash(secret);
        var key = ring.WithHash(hash);

        // Generated keys cannot be guessed, so someone who tries cannot lock out the tills at the same address.
        if (key is null or { IsConfigured: true } && !limits.MayGuess(http))
        {
            throw RateLimits.Refusal(
                http, "Too many wrong keys have come from this address. Try again in a few minutes.",
                RateLimits.GuessWindow);
        }

        if (key is null)
        {
            ring.Reload();
        }

        return ring.WithHash(hash) ?? Miss(http, hash)
            ?? throw Unauthorized(http, "This key is not known here, or has been revoked.");
    }

    public bool IsStillValid(HttpRequest request, Key key) =>
        SecretOf(request) is null && SessionOf(request) is var (name, token)
        ? ring.OfSession(name, token) is not null
        : ring.WithHash(key.Hash) is not null;

    public static BadHttpRequestException Unauthorized(HttpContext http, string message)
    {
        http.Response.Headers.WWWAuthenticate = "Bearer";
        return new BadHttpRequestException(message, StatusCodes.Status401Unauthorized);
    }

    /// <summary>
    /// Basic is for senders that know nothing else: the key is the password, and the user's name is passed over.
    /// </summary>
    private static string? SecretOf(HttpRequest request)
    {
        if (request.Headers.Authorization.ToString()
            .Split(' ', 2, StringSplitOptions.TrimEntries) is not [var scheme, var value])
        {
            return null;
        }

        if (!scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase))
        {
            return scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? value : null;
        }

        var bytes = new byte[value.Length];
        return Convert.TryFromBase64String(value, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2)[^1]
            : value;
    }

    private Key? Miss(HttpContext http, string hash)
    {
        limits.CountGuess(http, hash);
        return null;
    }
}

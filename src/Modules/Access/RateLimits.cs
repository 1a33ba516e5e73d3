using System.Collections.Concurrent;
using System.Globalization;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Access;

/// <summary>Bounds each caller's requests, and each address's wrong keys. Every process counts for itself.</summary>
internal sealed class RateLimits(AccessSettings settings) : IDisposable
{
    public const int MostGuesses = 30;

    private const int BurstSeconds = 5;
    private const int MostRememberedGuesses = 10_000;

    public static readonly TimeSpan GuessWindow = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, bool> wrongKeys = new();

    private readonly PartitionedRateLimiter<Sender> requests = PartitionedRateLimiter.Create<Sender, Sender>(
        sender => RateLimitPartition.GetTokenBucketLimiter(
            sender, _ => Bucket(sender.IsPosting ? settings.PostsPerSecond : settings.RequestsPerSecond)));

    private readonly PartitionedRateLimiter<string> guesses = PartitionedRateLimiter.Create<string, string>(
        address => RateLimitPartition.GetFixedWindowLimiter(
            address, _ => new() { PermitLimit = MostGuesses, Window = GuessWindow }));

    public static BadHttpRequestException Refusal(HttpContext http, string message, TimeSpan wait)
    {
        http.Response.Headers.RetryAfter = wait.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        return new BadHttpRequestException(message, StatusCodes.Status429TooManyRequests);
    }

    /// <exception cref="BadHttpRequestException">The caller is past its rate.</exception>
    public void Count(HttpContext http, Key? key, bool isPosting)
    {
        using var lease = requests.AttemptAcquire(new Sender(key?.Hash ?? AddressOf(http), isPosting));
        if (!lease.IsAcquired)
        {
            var (setting, rate) = isPosting
                ? ("posts_per_second", settings.PostsPerSecond)
                : ("requests_per_second", settings.RequestsPerSecond);
            throw Refusal(http, $"More than {rate} requests a second. Slow down, or raise access.{setting}.",
                TimeSpan.FromSeconds(1));
        }
    }

    public bool MayGuess(HttpContext http)
    {
        using var lease = guesses.AttemptAcquire(AddressOf(http), permitCount: 0);
        return lease.IsAcquired;
    }

    /// <summary>The same wrong key again, as from a till whose key was revoked, is no new guess.</summary>
    public void CountGuess(HttpContext http, string hash)
    {
        if (wrongKeys.Count >= MostRememberedGuesses)
        {
            wrongKeys.Clear();
        }

        if (wrongKeys.TryAdd(hash, true))
        {
            guesses.AttemptAcquire(AddressOf(http)).Dispose();
        }
    }

    public void Dispose()
    {
        requests.Dispose();
        guesses.Dispose();
    }

    private static string AddressOf(HttpContext http) => http.Connection.RemoteIpAddress?.ToString() ?? "";

    private static TokenBucketRateLimiterOptions Bucket(int perSecond) =>
        new()
        {
            TokenLimit = perSecond * BurstSeconds,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };

    private readonly record struct Sender(string Who, bool IsPosting);
}

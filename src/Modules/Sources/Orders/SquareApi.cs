using System.Net;
using System.Net.Http.Headers;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Sources;

/// <summary>Fetches the orders that Square's notifications name.</summary>
internal sealed class SquareApi : IDisposable
{
    private const string ApiVersion = "2025-01-23";

    // Square waits ten seconds for our reply.
    private readonly HttpClient http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = TimeSpan.FromSeconds(8),
        MaxResponseContentBufferSize = 16 << 20,
    };

    /// <summary>The reply's body; null if Square has no such order, as for its test notifications.</summary>
    /// <exception cref="BadHttpRequestException">With 503, so that Square sends its notification again.</exception>
    public async Task<byte[]?> FetchAsync(WebhookSettings settings, string orderId, CancellationToken cancel)
    {
        using var request = new HttpRequestMessage(
            HttpMethod.Get, $"{settings.Api.TrimEnd('/')}/v2/orders/{Uri.EscapeDataString(orderId)}");
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", settings.AccessToken);
        request.Headers.Add("Square-Version", ApiVersion);
        try
        {
            using var reply = await http.SendAsync(request, cancel);
            return reply.StatusCode switch
            {
                HttpStatusCode.OK => await reply.Content.ReadAsByteArrayAsync(cancel),
                HttpStatusCode.NotFound => null,
                HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                    throw Failed("refuses the access_token. It needs ORDERS_READ"),
                var other => throw Failed($"answers {(int)other}"),
            };
        }
        catch (Exception error) when (error is HttpRequestException or { InnerException: TimeoutException })
        {
            throw Failed($"cannot be reached: {error.Message.TrimEnd('.')}");
        }
    }

    public void Dispose() => http.Dispose();

    private static BadHttpRequestException Failed(string how) =>
        new($"The order cannot be fetched: Square {how}.", StatusCodes.Status503ServiceUnavailable);
}

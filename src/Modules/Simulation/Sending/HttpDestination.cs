using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text.Json;

namespace LiveInsight.Simulation.Sending;

/// <summary>
/// Posts to a LiveInsight server. A request is safe to repeat, so it waits out a full pipeline or a restart.
/// </summary>
internal sealed class HttpDestination(Uri server, string? key, Action<string> tell) : LineDestination
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(2);

    // A redirect could take the key elsewhere.
    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false });
    private Ledger ledger;
    private bool hasAnswered;

    public override Ledger? Ledger => ledger;

    public override void Dispose() => http.Dispose();

    private static TimeSpan PauseAskedBy(HttpResponseMessage response)
    {
        var retry = response.Headers.RetryAfter;
        var asked = retry?.Delta ?? retry?.Date - TimeProvider.System.GetUtcNow() ?? Pause;
        return TimeSpan.FromTicks(Math.Clamp(asked.Ticks, Pause.Ticks / 10, LongestPause.Ticks));
    }

    protected override async Task WriteAsync(EventSchema kind, ReadOnlyMemory<byte> lines, CancellationToken cancel)
    {
        var route = server.AbsolutePath.Contains("/api/v1/", StringComparison.Ordinal)
            ? server
            : new Uri($"{server.GetLeftPart(UriPartial.Path).TrimEnd('/')}/api/v1/{kind.Kind}");

        // Made from the body, so that a second replay of a file repeats the first one's keys.
        var idempotencyKey = Convert.ToHexStringLower(SHA256.HashData(lines.Span));
        var clock = TimeProvider.System;
        long? downSince = null;
        while (true)
        {
            string problem;
            var pause = Pause;
            try
            {
                using var response = await PostAsync(route, lines, idempotencyKey, cancel);
                var body = await response.Content.ReadAsStringAsync(cancel);
                hasAnswered = true;
                if (response.IsSuccessStatusCode)
                {
                    ledger += Read<Ledger>(body);
                    return;
                }

                problem = $"{(int)response.StatusCode} {Read<Problem>(body)?.Detail ?? response.ReasonPhrase}";
                pause = PauseAskedBy(response);
                if (response.StatusCode == HttpStatusCode.TooManyRequests)
                {
                    downSince = null;
                    await Task.Delay(pause, clock, cancel);
                    continue;
                }

                if (response.StatusCode is not (HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable
                    or HttpStatusCode.GatewayTimeout))
                {
                    var mend = response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
                        ? " Give --key a key that may ingest."
                        : "";
                    throw new RefusalException(
                        $"{route.Authority}{route.AbsolutePath} answered {problem.TrimEnd('.')}.{mend}");
                }
            }
            catch (Exception error)
                when (error is HttpRequestException or TaskCanceledException && !cancel.IsCancellationRequested)
            {
                problem = error.GetBaseException().Message;
            }

            if (!hasAnswered || (downSince is { } since && clock.GetElapsedTime(since) > LongestOutage))
            {
                throw new RefusalException(
                    $"Cannot send to {server.Authority}: {problem.TrimEnd('.')}. "
                    + $"Check that 'liveinsight serve' runs there.");
            }

            if (downSince is null)
            {
                downSince = clock.GetTimestamp();
                tell($"warning: {server.Authority}: {problem.TrimEnd('.')}. Trying again…");
            }

            await Task.Delay(pause, clock, cancel);
        }
    }

    private static T? Read<T>(string body)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(body, ResultFormats.Json);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private async Task<HttpResponseMessage> PostAsync(
        Uri route, ReadOnlyMemory<byte> lines, string idempotencyKey, CancellationToken cancel)
    {
        using var request =
            new HttpRequestMessage(HttpMethod.Post, route) { Content = new ReadOnlyMemoryContent(lines) };
        request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/x-ndjson");
        request.Headers.Add("Idempotency-Key", idempotencyKey);
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        return await http.SendAsync(request, cancel);
    }

    private sealed record Problem(string? Detail);
}

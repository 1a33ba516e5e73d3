using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Api;

/// <summary>
/// Server-sent events that say which results have changed. Nothing is queued for a client:
/// a slow one gets a single event for all that it missed, and holds up nobody.
/// </summary>
internal static class ChangeStream
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    public static void Map(IEndpointRouteBuilder api) => api.MapGet("/stream", StreamAsync)
        .WithSummary("Server-sent events as results change")
        .Produces<string>(contentType: "text/event-stream")
        .Needs(Permission.Read, honoursStoreLimit: true);

    private static async Task StreamAsync(HttpContext http, IChangeFeed changes, IHostApplicationLifetime lifetime)
    {
        using var ending =
            CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, lifetime.ApplicationStopping);
        http.Response.ContentType = "text/event-stream";
        http.Response.Headers.CacheControl = "no-store";
        http.Response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            var change = new StoreChange(changes.Revision, []);
            await http.Response.WriteAsync($"retry: 1000\n{Event("ready", change)}", ending.Token);
            while (true)
            {
                var next = changes.WaitAsync(change.Revision, ending.Token);
                while (!next.IsCompleted)
                {
                    await ((Task)next.WaitAsync(Heartbeat, TimeProvider.System))
                        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    if (!next.IsCompleted)
                    {
                        await http.Response.WriteAsync(": still here\n\n", ending.Token);
                    }
                }

                change = await next;
                await http.Response.WriteAsync(Event("change", change), ending.Token);
            }
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The client or the server is leaving.
        }
    }

    private static string Event(string name, StoreChange change) =>
        $"event: {name}\nid: {change.Revision}\ndata: {JsonSerializer.Serialize(change, ResultFormats.Json)}\n\n";
}

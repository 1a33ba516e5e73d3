using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Tests.Alerts;

internal sealed record Posted(string Path, Dictionary<string, string> Headers, string Body, int Status)
{
    public JsonElement Json => JsonElement.Parse(Body);
}

/// <summary>A web server on loopback that keeps what is posted to it.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    private readonly ConcurrentQueue<Posted> posts = new();
    private WebApplication app = null!;

    public string Url => app.Urls.First();

    /// <summary>Gives the status for a path and a body.</summary>
    public Func<string, string, int> Answer { get; set; } = (_, _) => 200;

    public static async Task<WebhookReceiver> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var receiver = new WebhookReceiver { app = builder.Build() };
        receiver.app.Run(receiver.TakeAsync);
        await receiver.app.StartAsync();
        return receiver;
    }

    public List<Posted> Tried(string path) => [.. posts.Where(post => post.Path == path)];

    public List<Posted> Taken(string path) => Tried(path).FindAll(post => post.Status == 200);

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private async Task TakeAsync(HttpContext http)
    {
        var body = await new StreamReader(http.Request.Body).ReadToEndAsync();
        http.Response.StatusCode = Answer(http.Request.Path, body);
        if (HttpMethods.IsPost(http.Request.Method))
        {
            var headers = http.Request.Headers.ToDictionary(header => header.Key, header =>
                header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
            posts.Enqueue(new Posted(http.Request.Path, headers, body, http.Response.StatusCode));
        }
    }
}

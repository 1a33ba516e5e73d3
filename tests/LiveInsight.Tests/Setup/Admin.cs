using System.Net;
using System.Text;
using System.Text.Json;
using LiveInsight.Host;

namespace LiveInsight.Tests.Setup;

/// <summary>What the settings pages ask of a server.</summary>
internal static class Admin
{
    public const string Settings = "/api/v1/settings";

    /// <summary>Runs the program with no command, as a double-click does.</summary>
    public static Task<int> Launch(this Sandbox sandbox, Action<string> openBrowser, CancellationToken stop)
    {
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, () => Stream.Null, sandbox.Folder)
        {
            Variables = new Dictionary<string, string>(sandbox.Variables),
            IsAttended = true,
            OpenBrowser = address =>
            {
                openBrowser(address);
                return true;
            },
        };
        return Task.Run(() => new Cli(terminal).RunAsync([], stop), CancellationToken.None);
    }

    public static Task<JsonElement> Save(this TestServer server, string name, object? value) =>
        server.Post(Settings, JsonSerializer.Serialize(new Dictionary<string, object?> { [name] = value }));

    /// <summary>Tries a change that must be refused, and gives the reason.</summary>
    public static Task<string> Refusal(this TestServer server, string name, object? value) =>
        server.RefusalOf(Settings, JsonSerializer.Serialize(new Dictionary<string, object?> { [name] = value }));

    public static async Task<string> RefusalOf(this TestServer server, string path, string json)
    {
        using var response =
            await server.Http.PostAsync(path, new StringContent(json, Encoding.UTF8, "application/json"));
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity,
            $"{json}: {response.StatusCode} {body}");
        return JsonElement.Parse(body).Text("detail")!;
    }

    /// <summary>A setting as the browser reads it; null when it is not set.</summary>
    public static async Task<string?> Shown(this TestServer server, string name, string part = "values") =>
        (await server.Json(Settings)).GetProperty(part).TryGetProperty(name, out var value) ? value.ToString() : null;

    public static async Task<decimal> Revenue(this TestServer server, string filter = "") =>
        (await server.Rows($"/api/v1/query/sales?measures=revenue&{filter}")).Sum(row => row.Number("revenue"));

    public static async Task<JsonElement> Test(this TestServer server, string name) =>
        await server.Post($"{Settings}/test?name={Uri.EscapeDataString(name)}", "");
}

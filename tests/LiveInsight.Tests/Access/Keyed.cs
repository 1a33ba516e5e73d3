using System.Net;

namespace LiveInsight.Tests.Access;

internal static class Keyed
{
    public const string AdminKey = "an-admin-key-for-tests";

    /// <summary>A sandbox whose servers ask for keys, though they stay on loopback.</summary>
    public static Sandbox Sandbox(StoreKind store = StoreKind.Embedded)
    {
        var sandbox = Support.Sandbox.On(store);
        sandbox.Variables["LIVEINSIGHT_ACCESS__ADMIN_KEY"] = AdminKey;
        return sandbox;
    }

    public static async Task<string> AddKey(this Sandbox sandbox, string name, string role, params string[] stores) =>
        (await sandbox.Json(["keys", "add", name, "--role", role,
            .. stores.SelectMany(store => new[] { "--store", store })])).Text("key")!;

    /// <summary>Gives the reply as soon as its headers are there.</summary>
    public static Task<HttpResponseMessage> Ask(
        this TestServer server, string method, string path, string? key, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(new HttpMethod(method), path);
        foreach (var (name, value) in key is null ? headers : [.. headers, ("Authorization", $"Bearer {key}")])
        {
            request.Headers.Add(name, value);
        }

        return server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public static async Task<HttpStatusCode> Status(
        this TestServer server, string method, string path, string? key, params (string Name, string Value)[] headers)
    {
        using var response = await server.Ask(method, path, key, headers);
        return response.StatusCode;
    }
}

using System.Diagnostics;
using System.Net.Http.Json;

namespace LiveInsight.Tests.Publishing;

/// <summary>Runs <c>tests/tools/kibana.mjs</c>. Its spaces want the API key <c>a2V5</c>.</summary>
internal sealed class KibanaStandIn(Process process, int port) : IDisposable
{
    public string Url => $"http://127.0.0.1:{port}";

    public static async Task<KibanaStandIn> StartAsync()
    {
        var (tools, port) = (Path.Combine(Machine.Repository, "tests", "tools"), Machine.FreePort());
        Machine.Require(
            "package.json", "npm, and run 'npm ci --prefix tests/tools'",
            Path.Combine(tools, "node_modules", "@hapi", "hapi"));
        var start = new ProcessStartInfo(
            Machine.Require("node", "nodejs"), [Path.Combine(tools, "kibana.mjs"), $"{port}"]);
        start.RedirectStandardOutput = true;
        var process = Process.Start(start)!;
        Assert.Equal("Listening", await process.StandardOutput.ReadLineAsync());
        return new KibanaStandIn(process, port);
    }

    public async Task<List<string>> ImportedAsync()
    {
        using var http = new HttpClient();
        return (await http.GetFromJsonAsync<List<string>>($"{Url}/imported"))!;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}

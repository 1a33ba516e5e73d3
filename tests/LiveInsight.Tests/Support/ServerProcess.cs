using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace LiveInsight.Tests.Support;

/// <summary>The built program in a process of its own, for tests that kill or freeze it.</summary>
internal sealed partial class ServerProcess : IDisposable
{
    private readonly Process process;
    private readonly SharedText log = new();

    public ServerProcess(Sandbox sandbox, params string[] args)
    {
        var start = new ProcessStartInfo(Machine.Program, args)
        {
            WorkingDirectory = sandbox.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        };
        foreach (var (name, value) in sandbox.Variables)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => log.Write(line.Data + "\n");
        process.ErrorDataReceived += (_, line) => log.Write(line.Data + "\n");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public HttpClient Http { get; } = new() { Timeout = TimeSpan.FromMinutes(1) };

    public string Log => log.ToString();

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Starts <c>serve</c> on a free port, and waits until it listens.</summary>
    public static async Task<ServerProcess> Serve(Sandbox sandbox, params string[] args)
    {
        var server =
            new ServerProcess(sandbox, ["serve", .. args.Contains("--port") ? args : ["--port", "0", .. args]]);
        try
        {
            await Eventually.True(() => Address().IsMatch(server.Log) || server.HasExited);
            Assert.False(server.HasExited, server.Log);
            server.Http.BaseAddress = new Uri(Address().Match(server.Log).Groups[1].Value);
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    public async Task<JsonElement> Json(string path) => JsonElement.Parse(await Http.GetStringAsync(path));

    /// <summary><c>kill -9</c>.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <param name="name">TERM, INT, STOP or CONT.</param>
    public void Signal(string name) =>
        Machine.Run("sh", ["-c", $"kill -{name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]);

    public async Task<int> WaitForExit(TimeSpan? limit = null)
    {
        await process.WaitForExitAsync().WaitAsync(limit ?? TimeSpan.FromMinutes(2));
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        Http.Dispose();
    }

    [GeneratedRegex(@"is at (https?://\S+)")]
    private static partial Regex Address();
}

using System.Text;
using System.Text.Json;
using LiveInsight.Host;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Support;

/// <summary>A scratch working folder in which the real command line runs, inside the test process.</summary>
internal sealed class Sandbox : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("liveinsight-test-").FullName;

    public string DataFolder => PathOf("liveinsight-data");

    /// <summary>
    /// The host is not sampled unless a test asks: a busy machine would raise alerts in the middle of other tests.
    /// </summary>
    public Dictionary<string, string> Variables { get; } =
        new() { [TerminalLogger.DebugVariable] = "1", ["LIVEINSIGHT_HEALTH__INTERVAL"] = "0" };

    /// <summary>Replaces the system clock in commands and servers started after this is set.</summary>
    public TimeProvider? Clock { get; set; }

    public Action<IServiceCollection>? Adjust { get; set; }

    /// <summary>A sandbox on the embedded store, or on a new database of the shared test PostgreSQL.</summary>
    public static Sandbox On(StoreKind store)
    {
        var sandbox = new Sandbox();
        if (store == StoreKind.Postgres)
        {
            sandbox.Variables["LIVEINSIGHT_DATABASE"] = PostgresServer.Shared.NewDatabase();
        }

        return sandbox;
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    public void Configure(string yaml) => Write("liveinsight.yaml", yaml);

    public Task<Outcome> Run(params string[] args) => Run(args, input: []);

    public async Task<Outcome> Run(string[] args, byte[] input)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var (output, error) = (new SharedText(), new SharedText());
        return new Outcome(
            await Start(args, output, error, input, null, timeout.Token), output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed, with <c>--format json</c>.</summary>
    public async Task<JsonElement> Json(params string[] args)
    {
        var outcome = await Run([.. args, "--format", "json"]);
        Assert.True(outcome.Exit == 0, $"{string.Join(' ', args)}: exit {outcome.Exit}: {outcome.Error}");
        return JsonElement.Parse(outcome.Out);
    }

    public async Task<JsonElement[]> Rows(params string[] args) => [.. (await Json(args)).EnumerateArray()];

    /// <summary>Starts <c>serve</c> on a free port.</summary>
    public Task<TestServer> Serve(params string[] args) =>
        TestServer.StartAsync(this, ["serve", "--port", "0", .. args]);

    public Task<int> Start(
        string[] args, TextWriter output, TextWriter error, byte[] input, Action<IServiceCollection>? more,
        CancellationToken stop)
    {
        var terminal = new Terminal(output, error, () => new MemoryStream(input), Folder)
        {
            Variables = new Dictionary<string, string>(Variables)
        };
        var cli = new Cli(terminal, services =>
        {
            if (Clock is not null)
            {
                services.AddSingleton(Clock);
            }

            Adjust?.Invoke(services);
            more?.Invoke(services);
        });
        return Task.Run(() => cli.RunAsync(args, stop), CancellationToken.None);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

public enum StoreKind
{
    Embedded,
    Postgres,
}

internal sealed record Outcome(int Exit, string Out, string Error);

/// <summary>Text that one thread can read while others write.</summary>
internal sealed class SharedText : TextWriter
{
    private readonly StringBuilder text = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(string? value)
    {
        lock (text)
        {
            text.Append(value);
        }
    }

    public override string ToString()
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}

internal static class JsonRows
{
    public static decimal Number(this JsonElement row, string name) => row.GetProperty(name).GetDecimal();

    public static string? Text(this JsonElement row, string name) => row.GetProperty(name).GetString();

    public static Ledger AsLedger(this JsonElement json) => json.Deserialize<Ledger>(ResultFormats.Json);
}

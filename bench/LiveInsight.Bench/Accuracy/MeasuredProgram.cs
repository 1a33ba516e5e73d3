using System.Diagnostics;
using System.Text.Json;
using LiveInsight.Tests.Support;

namespace LiveInsight.Bench.Accuracy;

/// <summary>
/// Runs commands of the built program on one scratch data folder, and notes the longest and the largest of them.
/// </summary>
internal sealed class MeasuredProgram : IDisposable
{
    private readonly Sandbox sandbox = new();

    public double MostSeconds { get; private set; }

    public double MostMegabytes { get; private set; }

    public static string RealData(BenchRun run, string path) =>
        Path.Combine(run.Data
            ?? throw new UsageException("Accuracy is measured on real files. Name their folder with --data."), path);

    public async Task IngestAsync(params string[] args)
    {
        await RunAsync(["ingest", .. args]);
        (MostSeconds, MostMegabytes) = (0, 0);
    }

    public async Task<JsonElement[]> RowsAsync(params string[] args) =>
        [.. JsonElement.Parse(await RunAsync(args)).EnumerateArray()];

    public void Judge(BenchRun run, string what)
    {
        run.AtMost($"{what}: time", MostSeconds, "s", 60);
        run.AtMost($"{what}: peak memory", MostMegabytes, "MB", 2000);
    }

    public void Dispose() => sandbox.Dispose();

    private async Task<string> RunAsync(string[] args)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(Machine.Program, [.. args, "--format", "json"])
        {
            WorkingDirectory = sandbox.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(50)))
        {
            try
            {
                process.Refresh();
                MostMegabytes = Math.Max(MostMegabytes, process.PeakWorkingSet64 / 1e6);
            }
            catch (InvalidOperationException)
            {
                // It ended just now.
            }
        }

        MostSeconds = Math.Max(MostSeconds, clock.Elapsed.TotalSeconds);
        return process.ExitCode == 0
            ? await output
            : throw new RefusalException($"{string.Join(' ', args)}: {await error}");
    }
}

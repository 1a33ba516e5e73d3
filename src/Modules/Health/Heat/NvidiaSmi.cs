using System.Diagnostics;

namespace LiveInsight.Health;

/// <summary>NVIDIA's own driver has no hwmon entry, so its tool is asked.</summary>
internal sealed class NvidiaSmi(string program) : IThermometer
{
    public string Name => "nvidia-smi";

    public static string? OnPath() => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Where(Path.IsPathFullyQualified)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nvidia-smi.exe" : "nvidia-smi"))
        .FirstOrDefault(File.Exists);

    public async Task<List<Temperature>> ReadAsync(CancellationToken cancel)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, ["--query-gpu=index,name,temperature.gpu", "--format=csv,noheader,nounits"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        try
        {
            var output = await Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(cancel), process.StandardError.ReadToEndAsync(cancel));
            await process.WaitForExitAsync(cancel);

            // One lost card fails the run, and the others are still listed.
            var cards = output[0].Split('\n').Select(line => line.Split(',', StringSplitOptions.TrimEntries))
                .Where(fields => fields.Length >= 3).ToList();
            return process.ExitCode != 0 && cards.Count == 0
                ? throw new RefusalException(
                    $"It ended with code {process.ExitCode}: {string.Concat(output).Trim().Split('\n')[0]}")
                : [
                    .. from fields in cards
                       let celsius = KernelFiles.Number(fields[^1])
                       where celsius is not null
                       select new Temperature(
                           Chip.Gpu, $"{string.Join(", ", fields[1..^1])} #{fields[0]}", celsius.Value),
                ];
        }
        finally
        {
            process.Kill(entireProcessTree: !process.HasExited);
        }
    }
}

using System.Diagnostics;

namespace LiveInsight.Bench;

/// <summary>What one run of the program cost, from launch to exit.</summary>
internal sealed record Measured(double Seconds, double CpuSeconds, double PeakMb)
{
    public static async Task<Measured> Run(Sandbox sandbox, params string[] args)
    {
        var clock = Stopwatch.StartNew();
        using var program = new ServerProcess(sandbox, args);
        var exit = program.WaitForExit(TimeSpan.FromMinutes(30));
        var last = new Measured(0, 0, 0);
        while (await Task.WhenAny(exit, Task.Delay(20)) != exit)
        {
            last = Of(program.Id) is { PeakMb: > 0 } now ? now : last;
        }

        return await exit == 0
            ? last with { Seconds = clock.Elapsed.TotalSeconds }
            : throw new RefusalException($"{args[0]} failed: {program.Log}");
    }

    /// <summary>A process's costs so far; null once it has ended.</summary>
    public static Measured? Of(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return new Measured(0, process.TotalProcessorTime.TotalSeconds, process.PeakWorkingSet64 / 1e6);
        }
        catch (Exception error)
            when (error is ArgumentException or InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }
}

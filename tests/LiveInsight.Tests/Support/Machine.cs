using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace LiveInsight.Tests.Support;

/// <summary>What tests need of the machine they run on.</summary>
internal static class Machine
{
    private static int lastPort = 12_000 + (Environment.ProcessId % 200 * 100);

    /// <summary>The checkout, for tests of its files.</summary>
    public static string Repository { get; } = FindRepository();

    /// <summary>
    /// The built program, for tests that need a process of its own. The benchmarks name a published one.
    /// </summary>
    public static string Program => Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_PROGRAM")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "liveinsight.exe" : "liveinsight");

    /// <summary>
    /// Finds a program on the PATH or in the given folders. Without it the test is skipped; in CI it fails.
    /// </summary>
    public static string Require(string program, string debianPackage, params string[] folders)
    {
        Assert.SkipWhen(Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_QUICK") is not null,
            $"--quick does not start {program}.");
        var found = folders.Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        var missing = $"{program} is missing: install the Debian package {debianPackage}.";
        Assert.True(found is not null || Environment.GetEnvironmentVariable("CI") is null, missing);
        Assert.SkipWhen(found is null, missing);
        return found!;
    }

    /// <summary>
    /// A free port below the range that the system hands out by itself, so that it stays free while a server restarts.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref lastPort);
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, port);
                probe.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Try the next.
            }
        }
    }

    /// <summary>Runs a program that must succeed, and gives its output.</summary>
    public static string Run(string program, IEnumerable<string> args, string input = "", string? user = null)
    {
        var start = new ProcessStartInfo(program, args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
            UserName = user ?? "",
        };
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not end.");
        }

        Assert.True(
            process.ExitCode == 0,
            process.ExitCode == 0 ? "" : $"{program}: exit {process.ExitCode}: {output.Result}{error.Result}");
        return output.Result;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "LiveInsight.sln")))
        {
            folder = folder.Parent
                ?? throw new InvalidOperationException("The tests must run from inside the checkout.");
        }

        return folder.FullName;
    }
}

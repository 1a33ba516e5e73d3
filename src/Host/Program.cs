using System.Runtime.InteropServices;
using LiveInsight.Host;

NativeAllocators.KeepFreedMemory();

using var stopping = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var terminal = ProcessTerminal.Open();
var exit = await new Cli(terminal).RunAsync(args, stopping.Token);

// The window of a double-click closes with the program, and would take the error with it.
if (exit != 0 && args.Length == 0 && terminal.IsAttended && OperatingSystem.IsWindows())
{
    terminal.Tell("Press Enter to close this window.");
    Console.ReadLine();
}

return exit;

// The first signal drains the pipeline. A second one ends the process, which loses nothing that was acknowledged.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stopping.IsCancellationRequested;
    _ = stopping.CancelAsync();
}

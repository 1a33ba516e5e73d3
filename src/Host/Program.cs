using System.Runtime.InteropServices;
using LiveInsight.Host;

NativeAllocators.KeepFreedMemory();

using var stopping = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return await new Cli(Terminal.OfProcess()).RunAsync(args, stopping.Token);

// The first signal drains the pipeline. A second one ends the process, which loses nothing that was acknowledged.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stopping.IsCancellationRequested;
    _ = stopping.CancelAsync();
}

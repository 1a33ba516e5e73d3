using System.Runtime.InteropServices;
using System.Text;

namespace LiveInsight.Host;

/// <summary>
/// Standard output, which notices when its reader has gone, as <c>head</c> does. The console's stream hides that error,
/// and the runtime ignores the signal that would end another program.
/// </summary>
internal sealed class StandardOutput(Encoding encoding) : StreamWriter(Console.OpenStandardOutput(), encoding, 1 << 16)
{
    private const short Writable = 4, Failed = 8, HungUp = 16;

    private readonly CancellationTokenSource readerGone = new();

    /// <summary>Checked at each flush. Never cancelled on Windows.</summary>
    public CancellationToken ReaderGone => readerGone.Token;

    public override Task FlushAsync(CancellationToken cancellationToken)
    {
        Flush();
        return Task.CompletedTask;
    }

    public override Task FlushAsync() => FlushAsync(CancellationToken.None);

    public override void Flush()
    {
        base.Flush();
        var request = new PollRequest(Descriptor: 1, Writable, Found: 0);
        if (!OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.Found & (Failed | HungUp)) != 0)
        {
            _ = readerGone.CancelAsync();
        }
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest requests, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int Descriptor, short Wanted, short Found);
}

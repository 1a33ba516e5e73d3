namespace LiveInsight.Ingestion;

/// <summary>One line on standard error that is drawn over and over, when that is a screen.</summary>
internal sealed class ProgressBar(Terminal terminal) : IDisposable
{
    private const int Width = 30;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private long drawnAt;
    private int drawnLength;

    public void Show(double done, long records)
    {
        if (!terminal.IsInteractive || TimeProvider.System.GetElapsedTime(drawnAt) < Pause)
        {
            return;
        }

        var filled = (int)(Math.Clamp(done, 0, 1) * Width);
        var line =
            $"{new string('█', filled)}{new string('░', Width - filled)} {done * 100,3:0}%  {records:N0} records";
        terminal.Error.Write($"\r{line}");
        terminal.Error.Flush();
        (drawnAt, drawnLength) = (TimeProvider.System.GetTimestamp(), line.Length);
    }

    /// <summary>Makes room for a message.</summary>
    public void Clear()
    {
        if (drawnLength > 0)
        {
            terminal.Error.Write($"\r{new string(' ', drawnLength)}\r");
            drawnLength = 0;
        }
    }

    public void Dispose() => Clear();
}

namespace LiveInsight.Sources;

/// <summary>Cuts a stream into lines at LF, CRLF or CR, in bounded memory.</summary>
internal sealed class LineSplitter(int longestLine)
{
    private const int LeastRoom = 8 * 1024;

    private byte[] buffer = new byte[2 * LeastRoom];
    private int start;
    private int searched;
    private int end;
    private bool afterCarriageReturn;
    private bool overflowed;

    /// <summary>Of the line last given, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Where to read to, once every whole line has been taken. Follow with <see cref="Advance"/>.</summary>
    public Memory<byte> Room()
    {
        if (end - start > longestLine)
        {
            (overflowed, start) = (true, end);
        }

        if (start > 0)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (searched, end, start) = (searched - start, end - start, 0);
        }

        if (buffer.Length - end < LeastRoom)
        {
            Array.Resize(ref buffer, Math.Min(2 * buffer.Length, longestLine + (2 * LeastRoom)));
        }

        return buffer.AsMemory(end);
    }

    public void Advance(int count) => end += count;

    /// <param name="line">Good until the next call of <see cref="Room"/>.</param>
    /// <param name="isTooLong">The line was over the limit, and its bytes are dropped.</param>
    public bool TryTake(out ReadOnlySpan<byte> line, out bool isTooLong)
    {
        if (afterCarriageReturn && start < end)
        {
            afterCarriageReturn = false;
            searched = start += buffer[start] == '\n' ? 1 : 0;
        }

        var found = buffer.AsSpan(searched..end).IndexOfAny((byte)'\n', (byte)'\r');
        if (found < 0)
        {
            searched = end;
            line = default;
            return isTooLong = false;
        }

        afterCarriageReturn = buffer[searched + found] == '\r';
        line = Cut(searched + found, out isTooLong);
        searched = ++start;
        return true;
    }

    /// <summary>What followed the last line end.</summary>
    public ReadOnlySpan<byte> TakeRest(out bool isTooLong) => Cut(end, out isTooLong);

    private ReadOnlySpan<byte> Cut(int at, out bool isTooLong)
    {
        isTooLong = overflowed || at - start > longestLine;
        var line = isTooLong ? default : buffer.AsSpan(start..at);
        (overflowed, start) = (false, at);
        Number++;
        return line;
    }
}

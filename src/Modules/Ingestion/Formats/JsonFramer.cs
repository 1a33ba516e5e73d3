using System.Buffers;
using System.Text;

namespace LiveInsight.Ingestion;

/// <summary>
/// Cuts a stream of JSON into records without parsing them, so that a damaged one costs only itself. It takes one
/// record a line, indented records, a list of records, and a list inside a wrapper such as <c>{"orders": [...]}</c>.
/// </summary>
internal sealed class JsonFramer(Stream input, long linesBefore, bool growing, LimitSettings limits) : IDisposable
{
    private static readonly SearchValues<byte> Structure = SearchValues.Create("{}[]\"'\r\n"u8);

    private static readonly HashSet<string> Wrappers = Words.Set(
        "data records rows results result value events sales orders transactions receipts invoices purchases sightings "
            + "counts stock movements inventory stores customers features entries messages ventes ventas vendas "
            + "vendite verkaufe verkopen commandes bestellungen pedidos ordini");

    private byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
    private int start;
    private int end;
    private int length;
    private bool isDrained;
    private bool inList;
    private bool isLineByLine;
    private int openWrappers;

    /// <summary>The line that the reading has reached.</summary>
    public long Line { get; private set; } = linesBefore + 1;

    public ReadOnlySpan<byte> Current => buffer.AsSpan(start, length);

    public string? Problem { get; private set; }

    /// <summary>It stopped outside any list or record.</summary>
    public bool EndedCleanly { get; private set; }

    public bool Next()
    {
        Problem = null;
        Advance(length);
        length = 0;
        while (Has(0))
        {
            var first = buffer[start];
            if (first is <= (byte)' ' or (byte)',' or (byte)'[' or (byte)']' || (first == '}' && openWrappers > 0))
            {
                inList = first == '[' || (inList && first != ']');
                openWrappers -= first == '}' ? 1 : 0;
                Advance(1);
            }
            else if (first == 0xEF && Has(2) && buffer[start + 1] == 0xBB)
            {
                Advance(3);
            }
            else if (openWrappers > 0 && !inList)
            {
                // What follows the list in its wrapper, such as paging.
                Advance(Math.Max(1, Scan(depth: 1, out _) - 1));
            }
            else if (first is (byte)'/' or (byte)'#' or (byte)'`')
            {
                SkipLine();
            }
            else if (first != '{')
            {
                Problem = "It is not a JSON object. Write each record as {\"name\": value}.";
                return TakeLine();
            }
            else if (TakeObject() is { } taken)
            {
                return taken;
            }
        }

        EndedCleanly = !inList && openWrappers == 0;
        if (inList && !growing)
        {
            (inList, openWrappers, Problem) = (false, 0,
                "The list of records is never closed, so the file may be cut short. Export it again.");
            return true;
        }

        return false;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(buffer);

    /// <summary>Null when the object was a wrapper, and the reading is now at its list.</summary>
    private bool? TakeObject()
    {
        var size = Scan(depth: 0, out var stop);
        if (stop == Stop.Wrapper)
        {
            Advance(size);
            return null;
        }

        if (stop == Stop.Limit)
        {
            Problem = limits.LineTooLong;
            return TakeLine();
        }

        length = size;
        isLineByLine = !inList && !Current.Contains((byte)'\n');
        return stop != Stop.EndOfInput || !growing;
    }

    /// <summary>Measures the object at the start of the buffer.</summary>
    private int Scan(int depth, out Stop stop)
    {
        var (key, keyLength, lists, mayWrap) = (0, 0, 0, depth == 0 && !inList);
        for (var at = 0; Find(ref at, Structure) && at <= limits.LineLength; at++)
        {
            switch (buffer[start + at])
            {
                case (byte)'"' or (byte)'\'':
                    key = at + 1;
                    SkipString(ref at);
                    keyLength = at - key;
                    break;
                case (byte)'[' when mayWrap && lists == 0 && depth <= 2 && IsWrapper(key, keyLength):
                    (openWrappers, stop) = (depth, Stop.Wrapper);
                    return at;
                case (byte)'{' or (byte)'[':
                    lists += buffer[start + at] == '[' ? 1 : 0;
                    depth++;
                    break;
                case (byte)'}' or (byte)']':
                    lists -= buffer[start + at] == ']' ? 1 : 0;
                    if (--depth == 0)
                    {
                        stop = Stop.Closed;
                        return at + 1;
                    }

                    break;
                default:
                    // An unindented brace starts the next record, unless records span lines and a list waits for an
                    // item.
                    if (Has(at + 1) && buffer[start + at + 1] == '{' && (isLineByLine || lists <= 0 || !IsOpenList(at)))
                    {
                        stop = Stop.Closed;
                        return at;
                    }

                    break;
            }
        }

        stop = end - start > limits.LineLength ? Stop.Limit : Stop.EndOfInput;
        return end - start;
    }

    private bool IsOpenList(int at) =>
        buffer.AsSpan(start, at).TrimEnd(" \t\r\n"u8) is [.., (byte)'['] or [.., (byte)'}', (byte)','];

    /// <summary>A list under a name for records, with nothing before it that they share, such as their store.</summary>
    private bool IsWrapper(int key, int keyLength) =>
        Wrappers.Contains(Letters.Key(Encoding.UTF8.GetString(buffer, start + key, Math.Clamp(keyLength, 0, 40))))
        && !Encoding.UTF8.GetString(buffer, start, key).Split('"').Any(Vocabulary.IsShared);

    private void SkipString(ref int at)
    {
        var quote = buffer[start + at];
        for (at++; Has(at) && at <= limits.LineLength; at++)
        {
            var found = buffer.AsSpan((start + at)..end).IndexOfAny(quote, (byte)'\\', (byte)'\n');
            at = found < 0 ? end - start - 1 : at + found;
            if (found >= 0 && buffer[start + at] != '\\')
            {
                // A line end inside a string means that the record was cut off; it is looked at again as a line end.
                at -= buffer[start + at] == '\n' ? 1 : 0;
                return;
            }

            at += found >= 0 && Has(at + 1) && buffer[start + at + 1] != '\n' ? 1 : 0;
        }

        at = Math.Min(at, end - start - 1);
    }

    private bool Find(ref int at, SearchValues<byte> wanted)
    {
        for (; at <= limits.LineLength && Has(at); at = end - start)
        {
            if (buffer.AsSpan((start + at)..end).IndexOfAny(wanted) is >= 0 and var found)
            {
                at += found;
                return true;
            }
        }

        return false;
    }

    private bool TakeLine()
    {
        SkipLine();
        return !growing || Has(0);
    }

    private void SkipLine()
    {
        while (Has(0))
        {
            var found = buffer.AsSpan(start..end).IndexOfAny((byte)'\r', (byte)'\n');
            start = found < 0 ? end : start + found;
            if (found >= 0)
            {
                return;
            }
        }
    }

    private void Advance(int count)
    {
        Line += buffer.AsSpan(start, count).Count((byte)'\n');
        start += count;
    }

    /// <summary>Reads on until the byte at that distance is in the buffer.</summary>
    private bool Has(int at)
    {
        while (start + at >= end && !isDrained)
        {
            if (end == buffer.Length)
            {
                var target = start > buffer.Length / 2
                    ? buffer
                    : ArrayPool<byte>.Shared.Rent(Math.Max(buffer.Length, (end - start) * 2));
                buffer.AsSpan(start..end).CopyTo(target);
                if (target != buffer)
                {
                    ArrayPool<byte>.Shared.Return(buffer);
                }

                (buffer, start, end) = (target, 0, end - start);
            }

            var read = input.Read(buffer.AsSpan(end));
            (end, isDrained) = (end + read, read == 0);
        }

        return start + at < end;
    }

    private enum Stop
    {
        Closed,
        Wrapper,
        Limit,
        EndOfInput,
    }
}

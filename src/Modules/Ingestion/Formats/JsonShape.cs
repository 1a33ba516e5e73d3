using System.Buffers;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Ingestion;

/// <summary>
/// A plan for JSON records that differ only in their values, as those of one producer do. It compares the text between
/// the values with that of a record that was parsed in full, so that no key has to be read or looked up.
/// </summary>
internal sealed class JsonShape
{
    private static readonly SearchValues<char> EndsPlainText =
        SearchValues.Create([.. Enumerable.Range(0, ' ').Select(control => (char)control), '"', '\\']);

    private readonly Header header;

    /// <summary>The text before each value, and after the last.</summary>
    private readonly string[] between;

    /// <param name="record">Valid JSON that holds no list.</param>
    /// <param name="values">Where its values stand: one for each column of the header.</param>
    public JsonShape(ReadOnlySpan<byte> record, List<Range> values, Header header)
    {
        (this.header, between) = (header, new string[values.Count + 1]);
        Index from = 0;
        foreach (var (column, value) in values.Index())
        {
            between[column] = Encoding.UTF8.GetString(record[from..value.Start]);
            from = value.End;
        }

        between[^1] = Encoding.UTF8.GetString(record[from..]);
    }

    /// <summary>
    /// Cuts a row's text into cells. False for another shape, and for anything that is not valid JSON.
    /// </summary>
    public bool TryCut(ReadOnlySpan<char> text, Row row)
    {
        row.Resize(0);
        row.Header = header;
        var at = 0;
        foreach (var before in between.AsSpan(..^1))
        {
            if (!text[at..].StartsWith(before))
            {
                return false;
            }

            at += before.Length;
            var length = CutValue(text[at..], at, row);
            if (length == 0)
            {
                return false;
            }

            at += length;
        }

        return text[at..].SequenceEqual(between[^1]);
    }

    /// <summary>Adds the value that a text starts with, and gives its length; 0 when there is none.</summary>
    private static int CutValue(ReadOnlySpan<char> text, int at, Row row)
    {
        if (text is ['"', ..])
        {
            return CutString(text, at, row);
        }

        if (NumberLength(text) is > 0 and var length)
        {
            row.Cut(at, length, isNumber: true);
            return length;
        }

        var isNull = text.StartsWith("null");
        var word = isNull || text.StartsWith("true") ? 4 : text.StartsWith("false") ? 5 : 0;
        row.Cut(at, isNull ? 0 : word);
        return word;
    }

    private static int CutString(ReadOnlySpan<char> text, int at, Row row)
    {
        var (end, isEscaped) = (1, false);
        while (end < text.Length && text[end..].IndexOfAny(EndsPlainText) is >= 0 and var plain)
        {
            end += plain;
            if (text[end] == '"' && !isEscaped)
            {
                row.Cut(at + 1, end - 1);
                return end + 1;
            }

            if (text[end] != '\\')
            {
                return text[end] == '"' && TryAddEscaped(text[..(end + 1)], row) ? end + 1 : 0;
            }

            (end, isEscaped) = (end + 2, true);
        }

        return 0;
    }

    private static bool TryAddEscaped(ReadOnlySpan<char> quoted, Row row)
    {
        var bytes = new byte[Encoding.UTF8.GetByteCount(quoted)];
        Encoding.UTF8.GetBytes(quoted, bytes);
        var json = new Utf8JsonReader(bytes);
        try
        {
            json.Read();
            row.Keep(json.CopyString(row.Reserve(bytes.Length)));
            return true;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>By JSON's grammar, less exponents, which are left to the full parser.</summary>
    private static int NumberLength(ReadOnlySpan<char> text)
    {
        var first = text is ['-', ..] ? 1 : 0;
        var end = SkipDigits(text, first);
        if (end == first || (text[first] == '0' && end > first + 1))
        {
            return 0;
        }

        if (text[end..] is not ['.', ..])
        {
            return end;
        }

        var fractionEnd = SkipDigits(text, end + 1);
        return fractionEnd > end + 1 ? fractionEnd : 0;
    }

    private static int SkipDigits(ReadOnlySpan<char> text, int from)
    {
        while (from < text.Length && char.IsAsciiDigit(text[from]))
        {
            from++;
        }

        return from;
    }
}

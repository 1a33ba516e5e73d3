using System.Text;

namespace LiveInsight.Ingestion;

/// <summary>A file of JSON records or Python dicts.</summary>
internal sealed class JsonTable(string name, TextContent text, LimitSettings limits)
    : Table(name, $"JSON, {text.EncodingName}")
{
    private readonly JsonRecords records = new(limits);

    public override string Unit => "line";

    public override long ExpectedRows => 1 + (text.Content.Length / 100);

    /// <summary>Its first line that is no comment starts an object or a list of them.</summary>
    public static bool Recognises(ReadOnlySpan<char> head)
    {
        var strays = 0;
        foreach (var line in head.EnumerateLines())
        {
            var trimmed = line.Trim();
            if (trimmed is ['{', ..] or "[" || (trimmed is ['[', .. var list] && list.TrimStart() is ['{' or ']', ..]))
            {
                return true;
            }

            // One damaged line may come first.
            if (trimmed is not ([] or ['/' or '#' or '`', ..]) && ++strays > 1)
            {
                break;
            }
        }

        return false;
    }

    public static bool IsCutShort(TextContent text) =>
        text.Head.AsSpan().TrimStart() is ['[', ..]
        && text.Content.Slice(Math.Max(0, text.Content.Length - 4_096), 4_096).AsSpan()
        .TrimEnd(" \t\r\n\0`\u001A"u8) is not [.., (byte)']'];

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        using var bytes = text.OpenBytes(from.Offset);
        using var utf8 = text.Encoding == Encodings.Utf8Text
            ? bytes
            : Encoding.CreateTranscodingStream(bytes, text.Encoding, Encoding.UTF8);
        using var framer = new JsonFramer(utf8, from.Lines, text.IsGrowing, limits);
        var record = new Record();
        while (framer.Next())
        {
            record.Start(framer.Line);
            if (framer.Problem is { } problem)
            {
                record.Fail(problem);
            }
            else
            {
                records.Read(framer.Current, record);
            }

            Progress = (double)bytes.Position / text.Content.Length;
            yield return record;
        }

        End = framer.EndedCleanly ? new TextPlace(text.Content.Length, framer.Line - 1) : null;
    }
}

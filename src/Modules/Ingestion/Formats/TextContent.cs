using System.Buffers;
using System.Text;

namespace LiveInsight.Ingestion;

/// <summary>Content with its encoding.</summary>
internal sealed class TextContent
{
    private const int HeadBytes = 16 << 10;

    private readonly int start;

    public TextContent(Content content, string? encoding, bool growing)
    {
        var head = content.Slice(0, HeadBytes);
        (Content, IsGrowing) = (content, growing);
        (Encoding, start) = Encodings.Detect(head, encoding);
        Head = Encoding.GetString(head.AsSpan(start));
    }

    public Content Content { get; }

    public Encoding Encoding { get; }

    public bool IsGrowing { get; }

    /// <summary>The first few thousand characters.</summary>
    public string Head { get; }

    public string EncodingName => Encoding != Encodings.Utf8Text ? Encoding.WebName : "utf-8 or windows-1252";

    /// <summary>Where the last whole line ends.</summary>
    public long LastLineEnd()
    {
        byte[] feed = Encoding.GetBytes("\n"), carriage = Encoding.GetBytes("\r");
        for (var end = Content.Length - ((Content.Length - start) % feed.Length); end > start; end -= HeadBytes)
        {
            var from = Math.Max(start, end - HeadBytes);
            var block = Content.Slice(from, (int)(end - from));
            for (var index = block.Length - feed.Length; index >= 0; index -= feed.Length)
            {
                if (block.AsSpan(index).StartsWith(feed) || block.AsSpan(index).StartsWith(carriage))
                {
                    return from + index + feed.Length;
                }
            }
        }

        return start;
    }

    public Stream OpenBytes(long offset) => Content.Open(Math.Max(start, offset));

    /// <summary>
    /// Cuts each line off just past the limit, so that an endless one is seen to be too long and takes no more memory.
    /// </summary>
    public TextReader OpenText(Stream bytes, int longestLine) =>
        new BoundedReader(bytes, Encoding.GetDecoder(), longestLine + 1);

    private sealed class BoundedReader(Stream bytes, Decoder decoder, int longest) : TextReader
    {
        private byte[]? block = ArrayPool<byte>.Shared.Rent(1 << 15);
        private int next;
        private int filled;
        private long lineLength;

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            var total = 0;
            while (buffer.Length - total >= 8 || (total == 0 && !buffer.IsEmpty))
            {
                if (next == filled && ((next, filled) = (0, bytes.Read(block))).filled == 0)
                {
                    break;
                }

                var target = buffer.Slice(total, Math.Min(buffer.Length - total, longest));
                decoder.Convert(block.AsSpan(next..filled), target, flush: false, out var used, out var made, out _);
                next += used;
                total += Bound(target[..made]);
            }

            return total;
        }

        protected override void Dispose(bool disposing)
        {
            if (block is not null)
            {
                ArrayPool<byte>.Shared.Return(block);
                block = null;
            }

            base.Dispose(disposing);
        }

        private int Bound(Span<char> text)
        {
            var end = text.IndexOfAny('\r', '\n');
            var open = end < 0 ? text.Length : end;
            var kept = (int)Math.Clamp(longest - lineLength, 0, open);
            lineLength = end < 0 ? lineLength + open : text.Length - text.LastIndexOfAny('\r', '\n') - 1;
            if (kept < open)
            {
                text[open..].CopyTo(text[kept..]);
            }

            return text.Length - open + kept;
        }
    }
}

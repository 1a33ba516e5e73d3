using Microsoft.Win32.SafeHandles;

namespace LiveInsight.Ingestion;

/// <summary>
/// Bytes that can be read more than once, in memory or in a file. Their length is fixed when they are opened.
/// </summary>
internal sealed class Content : IDisposable
{
    private readonly ReadOnlyMemory<byte> memory;
    private readonly SafeFileHandle? file;
    private readonly long start;
    private IDisposable? owned;

    public Content(ReadOnlyMemory<byte> memory) => (this.memory, Length) = (memory, memory.Length);

    /// <summary>A stretch of a file that stays its owner's.</summary>
    public Content(SafeFileHandle file, long start, long length) =>
        (this.file, this.start, Length) = (file, start, length);

    public long Length { get; private set; }

    public static Content OfFile(string path, LimitSettings limits)
    {
        var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        try
        {
            return new Content(file, 0, RandomAccess.GetLength(file)) { owned = file };
        }
        catch (NotSupportedException)
        {
            using var pipe = new FileStream(file, FileAccess.Read);
            return OfStream(pipe, limits);
        }
    }

    public static Content OfStream(Stream stream, LimitSettings limits)
    {
        var spool = new Spool(limits);
        try
        {
            var content = spool.Add(stream.CopyTo);
            content.owned = spool;
            return content;
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    public int Read(Span<byte> target, long offset)
    {
        target = target[..(int)Math.Clamp(Length - offset, 0, target.Length)];
        if (file is not null)
        {
            return RandomAccess.Read(file, target, start + offset);
        }

        memory.Span.Slice((int)Math.Min(offset, Length), target.Length).CopyTo(target);
        return target.Length;
    }

    public byte[] Slice(long offset, int most)
    {
        var bytes = new byte[Math.Clamp(Length - offset, 0, most)];
        return Read(bytes, offset) is var read && read < bytes.Length ? bytes[..read] : bytes;
    }

    public void Shorten(long length) => Length = length;

    public Stream Open(long offset = 0) => new Reader(this) { Position = offset };

    public void Dispose() => owned?.Dispose();

    private sealed class Reader(Content content) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => content.Length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            var read = content.Read(buffer, Position);
            Position += read;
            return read;
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));

        public override Task<int> ReadAsync(
            byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            Task.FromResult(Read(buffer, offset, count));

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.Current ? Position : Length);

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}

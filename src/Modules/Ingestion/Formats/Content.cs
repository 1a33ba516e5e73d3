using Microsoft.Win32.SafeHandles;

namespace LiveInsight.Ingestion;

/// <summary>Bytes that can be read more than once, in memory or in a file. Their length is fixed when they are opened.</summary>
internal sealed class Content : IDisposable
{
    private const int LargestInMemory = 1 << 20;

    private readonly ReadOnlyMemory<byte> memory;
    private readonly SafeFileHandle? file;

    public Content(ReadOnlyMemory<byte> memory) => (this.memory, Length) = (memory, memory.Length);

    private Content(SafeFileHandle file) => (this.file, Length) = (file, RandomAccess.GetLength(file));

    public long Length { get; private set; }

    public static Content OfFile(string path, LimitSettings limits)
    {
        var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        try
        {
            return new Content(file);
        }
        catch (NotSupportedException)
        {
            // A named pipe.
            using var pipe = new FileStream(file, FileAccess.Read);
            return Spool(pipe, LimitSettings.Bytes(limits.UnpackedMb), limits);
        }
    }

    /// <summary>Keeps a stream that can be read only once; a large one in a private temporary file.</summary>
    public static Content Spool(Stream stream, long room, LimitSettings limits)
    {
        var small = new MemoryStream();
        var block = new byte[1 << 16];
        SafeFileHandle? file = null;
        try
        {
            long length = 0;
            for (int read; (read = stream.Read(block)) > 0; length += read)
            {
                if (length + read > room)
                {
                    throw TooLarge(limits);
                }

                if (file is null && length + read > LargestInMemory)
                {
                    file = TemporaryFile();
                    RandomAccess.Write(file, small.GetBuffer().AsSpan(0, (int)length), 0);
                }

                if (file is null)
                {
                    small.Write(block, 0, read);
                }
                else
                {
                    RandomAccess.Write(file, block.AsSpan(0, read), length);
                }
            }

            return file is null ? new Content(small.ToArray()) : new Content(file);
        }
        catch
        {
            file?.Dispose();
            throw;
        }
    }

    public static RefusalException TooLarge(LimitSettings limits) =>
        new($"It comes to more than {limits.UnpackedMb:N0} MB. If that is right, raise limits.unpacked_mb.");

    public int Read(Span<byte> target, long offset)
    {
        target = target[..(int)Math.Clamp(Length - offset, 0, target.Length)];
        if (file is not null)
        {
            return RandomAccess.Read(file, target, offset);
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

    public void Dispose() => file?.Dispose();

    private static SafeFileHandle TemporaryFile()
    {
        var path = Path.GetTempFileName();
        var file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

        // It has no name from here on, so not even a crash leaves it behind.
        File.Delete(path);
        return file;
    }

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

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

        public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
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
